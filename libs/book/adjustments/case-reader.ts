import { type ContractState, type Reported, versionsAt } from '#book/contracts';
import type { Sql } from '#platform/database';
import { attachmentsAt, eventsAt, NOW } from '#platform/event-store';
import { readStoredClaims, SharedClaims, type ValuedClaim } from '#book/intake';
import { type Exclusion, markExcluded, readExclusions, type Valued } from '#book/losses';
import { atRates, billedElsewhere, byClaim, type RatingCase } from '#rules/rating';
import type { Inputs } from './adjustment-events.js';

export interface Case extends RatingCase<ValuedClaim> {
  contract: ContractState;
  previous?: Case;
}

/** These inputs, and those of every other adjustment that they lead to. */
function chainOf(inputs: Inputs): Inputs[] {
  const { previous, below = [], linked = [] } = inputs;
  return [inputs, ...below, ...(previous ? chainOf(previous) : []), ...linked.flatMap(chainOf)];
}

function lossPositions({ losses, subjects = [] }: Inputs): number[] {
  return losses === undefined ? subjects.map((subject) => subject.losses) : [losses];
}

/** Every event that an adjustment was rated from. */
export function positionsOf(inputs: Inputs): number[] {
  return chainOf(inputs).flatMap((each) => [
    each.terms,
    ...lossPositions(each),
    ...(each.exclusions ? [each.exclusions] : []),
    ...Object.values(each.facts ?? {}),
  ]);
}

function byId(
  places: readonly number[],
  cases: readonly RatingCase<ValuedClaim>[],
): Map<string, RatingCase<ValuedClaim>> {
  return new Map(places.map((place) => [cases[place]!.contract.terms.id, cases[place]!]));
}

/** Turns the positions of inputs back into terms and claims. A run, a recomputation and an explanation all use it. */
export class CaseReader {
  /** The linked adjustments that have been read. A run of many periods then works out each only once. */
  private readonly linked = new Map<string, { key: number; subject: RatingCase<ValuedClaim> }>();

  private constructor(
    private readonly versions: Map<number, ContractState>,
    private readonly stored: Map<number, string>,
    private readonly exclusions: Map<string, Exclusion[]>,
    private readonly valued: Map<number, { data: Valued }>,
    private readonly facts: Map<number, { data: Reported }>,
    private readonly shared?: SharedClaims,
  ) {}

  /** `known` are contracts that the caller has read already. */
  static async load(sql: Sql, wanted: readonly Inputs[], known: Iterable<ContractState> = []): Promise<CaseReader> {
    const all = wanted.flatMap(chainOf);
    const versions = new Map([...known].map((state) => [state.termsPosition, state]));
    const unknown = all.map(({ terms }) => terms).filter((position) => !versions.has(position));
    const excluding = all.filter(({ exclusions }) => exclusions).map(({ contract }) => contract);
    return new CaseReader(
      new Map([...versions, ...(await versionsAt(sql, unknown))]),
      await attachmentsAt(sql, [...new Set(all.flatMap(lossPositions))]),
      excluding.length > 0 ? await readExclusions({ sql, position: NOW }, excluding) : new Map<string, Exclusion[]>(),
      await eventsAt<Valued>(
        sql,
        all.flatMap(({ subjects = [] }) => subjects.map(({ losses }) => losses)),
      ),
      await eventsAt<Reported>(sql, [...new Set(all.flatMap(({ facts = {} }) => Object.values(facts)))]),
      all.some(({ inuring }) => inuring) ? new SharedClaims() : undefined,
    );
  }

  caseOf(inputs: Inputs, adjustment: number): Case {
    const linked = this.linkedCases(inputs.linked ?? []);
    return { ...this.withoutClaims(inputs, adjustment, linked), claims: this.claimsOf(inputs) };
  }

  /** A treaty as those above it read it: all that its recoveries rest on. The same inputs give the same case. */
  recoveriesOf({ below = [], previous, period, before, others, linked, ...own }: Inputs): RatingCase<ValuedClaim> {
    return this.linkedCases([...below, own]).at(-1)!;
  }

  private withoutClaims(
    inputs: Inputs,
    adjustment: number,
    linked: readonly RatingCase<ValuedClaim>[],
  ): Omit<Case, 'claims'> {
    const { previous, settled, instalmentsBy, period, facts, before, others = [], inuring } = inputs;
    const contract = this.versions.get(inputs.terms)!;
    const subject: Omit<Case, 'claims'> = {
      contract,
      adjustment,
      previous: previous ? this.caseOf(previous, adjustment) : undefined,
      settled,
    };
    if (instalmentsBy) subject.instalments = { by: instalmentsBy, elsewhere: billedElsewhere(contract) };
    if (facts)
      subject.facts = Object.fromEntries(
        Object.entries(facts).map(([name, at]) => [name, this.facts.get(at)!.data.value]),
      );
    if (inuring) subject.inuring = byId(inuring, inputs.below ? this.linkedCases(inputs.below) : linked);
    if (!period) return subject;
    return {
      ...subject,
      days: period.days,
      before: before === undefined ? undefined : linked[before],
      others: byId(others, linked),
    };
  }

  private linkedCases(all: readonly Inputs[]): RatingCase<ValuedClaim>[] {
    const cases: RatingCase<ValuedClaim>[] = [];
    const keys: number[] = [];
    for (const inputs of all) {
      const { before = -1, others = [], inuring = [], below } = inputs;
      const keysOf = (places: number[]): number[] => places.map((place) => keys[place]!);
      const text = JSON.stringify({
        ...inputs,
        before: keys[before],
        others: keysOf(others),
        inuring: below ? inuring : keysOf(inuring),
      });
      if (!this.linked.has(text)) {
        // Its claims are unpacked when it is worked out, so that years of them are never in memory together.
        const claimsOf = (): ValuedClaim[] => this.claimsOf(inputs);
        const subject = {
          ...this.withoutClaims(inputs, inputs.period?.number ?? 1, cases),
          get claims() {
            return claimsOf();
          },
        };
        this.linked.set(text, { key: this.linked.size, subject });
      }
      const { key, subject } = this.linked.get(text)!;
      keys.push(key);
      cases.push(subject);
    }
    return cases;
  }

  private claimsOf(inputs: Inputs): ValuedClaim[] {
    const claims = inputs.losses === undefined ? this.subjectClaims(inputs) : this.unpack(inputs.losses);
    const history = this.exclusions
      .get(inputs.contract)
      ?.filter(({ position }) => position <= (inputs.exclusions ?? 0));
    return atRates(markExcluded(claims, history ?? []), this.versions.get(inputs.terms)!.terms);
  }

  private unpack(position: number): ValuedClaim[] {
    const text = this.stored.get(position)!;
    return this.shared?.read(text) ?? readStoredClaims(text);
  }

  /** One row can feed two of the policies, and is still one loss to the treaty. */
  private subjectClaims({ subjects = [] }: Inputs): ValuedClaim[] {
    const claims = new Map<string, ValuedClaim>();
    const outside = new Set<string>();
    for (const { contract, losses, effective, until } of subjects) {
      const { sources } = this.valued.get(losses)!.data;
      for (const claim of readStoredClaims(this.stored.get(losses)!)) {
        const row = claim.source === undefined ? contract : `${sources[claim.source]!.sha256} ${claim.row}`;
        const key = JSON.stringify([claim.claim, claim.policy ?? row]);
        if (claims.has(key) && !outside.delete(key)) continue;
        const ceded = {
          ...claim,
          policy: claim.policy ?? contract,
          policyEffective: claim.policyEffective ?? effective,
        };
        claims.set(key, ceded);
        const { lossDate } = claim;
        if (until === undefined || lossDate === undefined || (lossDate >= effective && lossDate < until)) continue;
        ceded.excluded ??= `${lossDate}, outside the time in force of ${contract}`;
        outside.add(key);
      }
    }
    return [...claims.values()].sort(byClaim);
  }
}
