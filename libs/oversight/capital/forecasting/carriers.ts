import { groupBy } from '#core';
import { amountOf, type Exposure, partBetween, type Source } from '#rules/forecast';
import { attachesBy, coverEnd, linksOf, type Measured, type Terms } from '#rules/rating';
import { BASES, type Valued } from './valued.js';

type Claim = Measured['members'][number];

/** A treaty's sources, with the occurrences of each. */
export type Traced = Source & { rows: number[] };

/** Two contracts that read one row of a loss run agree on all of this. */
const keyOf = ({ claim, lossDate, incurred, paid }: Claim): string => `${claim}\n${lossDate}\n${incurred ?? paid}`;

export function isExcess(terms: Terms): boolean {
  return terms.kind === 'treaty' && Number(terms.retention ?? 0) > 0;
}

/** The part of a policy's new losses that falls under a treaty. */
function partUnder({ agreement: treaty }: Exposure, { agreement }: Source): number {
  const { effective } = treaty.terms;
  const end = coverEnd(treaty);
  if (attachesBy(treaty.terms) !== 'policyEffective') return partBetween(agreement, effective, end);
  return Number(agreement.terms.effective >= effective && agreement.terms.effective < end);
}

/** Knows which contract carries each claim, so that a treaty's losses develop as that contract's do, in the same scenarios. */
export class Carriers {
  private readonly sources = new Map<string, Source>();
  private readonly claims = new Map<string, { terms: Terms; policy?: string }[]>();
  /** The contracts that some treaty may read. Nothing stands for all. */
  private readonly read?: Set<string>;

  constructor(all: readonly Terms[]) {
    const subjects = all.filter(({ kind }) => kind === 'treaty').map((terms) => linksOf(terms).subjects);
    this.read = subjects.some((ids) => ids.length === 0) ? undefined : new Set(subjects.flat());
  }

  /** It keeps the patterns and the sums, and no occurrences. */
  add(exposure: Exposure, members: Valued['members']): void {
    const { agreement, group, valuation, age, prior, sources = [exposure] } = exposure;
    const { terms } = agreement;
    const own = sources.find((source) => source.agreement.terms.id === terms.id);
    if (!own || (terms.kind !== 'treaty' && this.read?.has(terms.id) === false)) return;
    const bases = BASES.filter((basis) => own.known[basis]);
    const known = Object.fromEntries(
      bases.map((basis) => [basis, { occurrences: [], pattern: own.known[basis]!.pattern }]),
    );
    const amounts = Object.fromEntries(bases.map((basis) => [basis, amountOf(own, basis)]));
    this.sources.set(terms.id, { agreement, group, valuation, age, prior, known, amounts });
    for (const claim of members.flat()) {
      const key = keyOf(claim);
      this.claims.set(key, [...(this.claims.get(key) ?? []), { terms, policy: claim.policy }]);
    }
  }

  /** What no earlier contract carries is the treaty's own. */
  trace(exposure: Exposure, members: Valued['members']): Traced[] {
    const { terms } = exposure.agreement;
    const subjects = new Set(linksOf(terms).subjects.filter((id) => this.sources.has(id)));
    const rows = groupBy(members.keys(), (row) => this.carrierOf(members[row]![0]!, terms, subjects) ?? terms.id);
    const ids = new Set([...subjects, ...rows.keys()]);
    return [...(ids.size > 0 ? ids : [terms.id])].map((id) => {
      const carrier = this.sources.get(id);
      const { agreement, group, valuation, age, prior, known: patterns } = carrier ?? exposure;
      const amounts = carrier?.amounts;
      const own = rows.get(id) ?? [];
      const known = Object.fromEntries(
        BASES.filter((basis) => exposure.known[basis]).map((basis) => {
          const occurrences = own.map((row) => exposure.known[basis]!.occurrences[row]!);
          return [basis, { occurrences, pattern: patterns[basis]?.pattern }];
        }),
      );
      return {
        agreement,
        group,
        valuation,
        age,
        prior,
        amounts,
        known,
        rows: own,
        part: carrier ? partUnder(exposure, carrier) : 1,
      };
    });
  }

  private carrierOf(claim: Claim, treaty: Terms, subjects: ReadonlySet<string>): string | undefined {
    const all = this.claims.get(keyOf(claim)) ?? [];
    const isSamePolicy = ({ terms, policy = terms.id }: (typeof all)[number]): boolean => policy === claim.policy;
    const named = all.filter(({ terms }) => subjects.has(terms.id));
    if (named.length > 0) return (named.find(isSamePolicy) ?? named[0]!).terms.id;
    if (claim.policy !== undefined && subjects.has(claim.policy)) return claim.policy;
    // Two cedants may each have a claim 1 of the same amount. What we cede, on the other hand, is ours.
    const isCeded = treaty.kind === 'treaty' && treaty.side === 'ceded';
    const isSameTower = ({ terms }: (typeof all)[number]): boolean =>
      terms.counterparty === treaty.counterparty &&
      terms.effective === treaty.effective &&
      [terms, treaty].some(isExcess);
    return (all.find(isSamePolicy) ?? all.find((each) => isCeded || isSameTower(each)))?.terms.id;
  }
}
