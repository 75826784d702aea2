import type { Contracts } from '#book/contracts';
import { total } from '#core';
import { amountOf, basisOf, type Exposure, type Source } from '#rules/forecast';
import { cessionColumnOf, hasRisks, linksOf, type Terms, type TreatyTerms } from '#rules/rating';

/** The terms by which a treaty takes less than its share of what reaches its layer. */
const AGGREGATE_TERMS = [
  'aggregateDeductible',
  'aggregateDeductibleRatio',
  'aggregateLimit',
  'aggregateLimitRatio',
  'reinstatements',
  'corridor',
  'lossRatioCap',
] as const;
const OF_REINSTATEMENTS = ['unlimitedReinstatements', 'reinstatementTime', 'reinstatementBasis'];

export function hasAggregateTerms(terms: Terms): boolean {
  return terms.kind === 'treaty' && AGGREGATE_TERMS.some((name) => terms[name] !== undefined);
}

export function withoutAggregateTerms(terms: Terms): Terms {
  const names: string[] = [...AGGREGATE_TERMS, ...OF_REINSTATEMENTS];
  return Object.fromEntries(Object.entries(terms).filter(([name]) => !names.includes(name))) as Terms;
}

/** Whether it takes the same part of each further unit of loss, whichever claim that is on. */
function isProportional(terms: TreatyTerms): boolean {
  const hasLayer = Number(terms.retention ?? 0) > 0 || terms.limit !== undefined;
  return !hasLayer && !hasRisks(terms) && cessionColumnOf(terms) === undefined;
}

/** By treaty below: the part of what its aggregate terms leave that reaches this one's layer. Nothing if that depends on the claim. */
function partsReaching(
  terms: TreatyTerms,
  contracts: Contracts,
  done: Map<string, Map<string, number> | undefined>,
): Map<string, number> | undefined {
  if (done.has(terms.id)) return done.get(terms.id);
  const parts = new Map<string, number>();
  const add = (id: string, part: number): unknown =>
    parts.set(id, (parts.get(id) ?? 0) + Number(terms.cession ?? 1) * part);
  for (const id of linksOf(terms).inuring) {
    const lower = contracts.get(id)!.terms as TreatyTerms;
    const deeper = partsReaching(lower, contracts, done);
    if (!deeper) return undefined;
    if (hasAggregateTerms(lower)) add(id, 1);
    for (const [other, part] of deeper) add(other, -Number(lower.share ?? 1) * part);
  }
  done.set(terms.id, parts.size === 0 || isProportional(terms) ? parts : undefined);
  return done.get(terms.id);
}

/** Whether all that the lower treaty reads is among the upper one's losses. */
function liesWithin(lower: Exposure, terms: TreatyTerms, sources: readonly Source[]): boolean {
  const knownOf = ({ known, group }: Source): number => amountOf({ known }, basisOf({ known, group }));
  const { effective, expiry } = lower.agreement.terms;
  const isRead = (source: Source): boolean =>
    knownOf(source) <=
      1 +
        total(
          sources.filter(({ agreement }) => agreement.terms.id === source.agreement.terms.id),
          knownOf,
        ) && sources.some(({ agreement }) => agreement.terms.id === source.agreement.terms.id);
  return effective >= terms.effective && expiry <= terms.expiry && (lower.sources ?? [lower]).every(isRead);
}

/** Nothing where the aggregate terms below cannot be followed through each scenario. `lower` are those that were forecast. */
export function spillsInto(
  terms: TreatyTerms,
  sources: readonly Source[],
  contracts: Contracts,
  lower: ReadonlyMap<string, Exposure>,
): Exposure['spills'] {
  const parts = partsReaching(terms, contracts, new Map());
  const spills = [...(parts ?? [])].flatMap(([id, part]) => {
    const from = lower.get(id);
    return from && liesWithin(from, terms, sources) ? { from, part } : [];
  });
  return spills.length === parts?.size ? spills : undefined;
}
