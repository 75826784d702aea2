import type { Contracts } from '#book/contracts';
import { isClosed } from '#book/intake';
import { total } from '#core';
import { amountOf, growthOf, NODES, passageOf } from '#rules/forecast';
import {
  cessionColumnOf,
  hasRisks,
  inLayerByOccurrence,
  linksOf,
  type LossBasis,
  type Measured,
  type RatingCase,
  type Terms,
  type TreatyTerms,
} from '#rules/rating';
import type { Traced } from './carriers.js';
import { withoutAggregateTerms } from './spills.js';
import { BASES, type Valued } from './valued.js';

type Claim = Measured['members'][number];

const AMOUNTS = ['paid', 'incurred', 'alaePaid', 'alaeIncurred', 'recovered'] as const;
/** A treaty is rated at so many nodes first, and then between those where it bends. */
const FIRST_STEPS = 16;
/** How many claims may be rated for one curve, once the first steps are done. */
const BUDGET = 300_000;
/** New losses from a model are followed up to this logarithm of the known ones. */
const MOST_GROWTH = 4;

/** Whether what reaches its layer depends on more than the size of each occurrence. */
export function needsCurves(terms: Terms): boolean {
  return (
    terms.kind === 'treaty' &&
    !terms.lines &&
    (hasRisks(terms) || (terms.inuring ?? cessionColumnOf(terms)) !== undefined)
  );
}

/** The same treaty from its layer on. */
export function fromTheLayerOn(terms: Terms): Terms {
  const steps = ['inuring', 'cession', 'risk', 'riskRetention', 'riskLimit'];
  return Object.fromEntries(Object.entries(terms).filter(([name]) => !steps.includes(name))) as Terms;
}

function grownCase(
  subject: RatingCase,
  factorOf: (claim: Claim) => number,
  done = new Map<RatingCase, RatingCase>(),
): RatingCase {
  if (done.has(subject)) return done.get(subject)!;
  const claims = subject.claims.map((claim) => {
    const factor = factorOf(claim);
    const grown = { ...claim };
    for (const name of AMOUNTS)
      if (claim[name] !== undefined) grown[name] = BigInt(Math.round(Number(claim[name]) * factor));
    return grown;
  });
  const inuring =
    subject.inuring && new Map(Array.from(subject.inuring, ([id, below]) => [id, grownCase(below, factorOf, done)]));
  done.set(subject, { ...subject, claims, inuring });
  return done.get(subject)!;
}

function growthAtNodes(source: Traced, basis: LossBasis): Float64Array {
  const pattern = source.known[basis]!.pattern;
  if (pattern && !source.group.model) return growthOf(pattern, amountOf(source, basis), source.age, Infinity);
  return new Float64Array(NODES).map((_, k) => Math.exp((MOST_GROWTH * k) / (NODES - 1)));
}

/** Each source's factor, and what then reaches the layer from it. */
type Point = { factor: number; counted: number }[];

function isStraight(low: Point, middle: Point, high: Point): boolean {
  return middle.every(({ factor, counted }, i) => {
    const span = high[i]!.factor - low[i]!.factor;
    const part = span === 0 ? 0 : (factor - low[i]!.factor) / span;
    return (
      Math.abs(low[i]!.counted + part * (high[i]!.counted - low[i]!.counted) - counted) <=
      0.05 + 1e-6 * Math.abs(counted)
    );
  });
}

function pointsOn(
  basis: LossBasis,
  subject: RatingCase,
  sources: readonly Traced[],
  members: Valued['members'],
): Point[] {
  const keyOf = ({ claim, policy }: Claim): string => `${policy}\n${claim}`;
  const isShut = members.map((claims) => claims.every(({ status }) => isClosed(status)));
  const places = new Map(
    sources.flatMap(({ rows }, i) =>
      rows.flatMap((row) => members[row]!.map((claim) => [keyOf(claim), isShut[row] ? -1 : i])),
    ),
  );
  const rated = (factors: number[]): Point => {
    // A claim that only a treaty below has goes with the first source.
    const factorOf = (claim: Claim): number =>
      factors[places.get(keyOf(claim)) ?? (isClosed(claim.status) ? -1 : 0)] ?? 1;
    const counted = inLayerByOccurrence(grownCase(subject, factorOf), basis);
    return sources.map(({ rows }, i) => ({
      factor: factors[i]!,
      counted: total(rows, (row) => counted[row]! * (isShut[row] ? factors[i]! : 1)),
    }));
  };
  const growths = sources.map((source) => growthAtNodes(source, basis));
  const at = (k: number): Point => rated(growths.map((nodes) => nodes[k]!));

  // These serve today's losses and the next adjustment's.
  const onTheWay = [0, 0.25, 0.5, 0.75].map((power) => rated(growths.map((nodes) => nodes[NODES >> 1]! ** power)));
  const step = (NODES - 1) / FIRST_STEPS;
  const points = new Map(Array.from({ length: FIRST_STEPS + 1 }, (_, i) => [i * step, at(i * step)]));
  const spans = Array.from({ length: FIRST_STEPS }, (_, i): [number, number] => [i * step, (i + 1) * step]);
  // An array's loop also visits what is added during it.
  for (const [low, high] of spans) {
    if (points.size * (subject.claims.length + 100) > BUDGET) break;
    const middle = (low + high) / 2;
    points.set(middle, at(middle));
    if (middle - low > 1 && !isStraight(points.get(low)!, points.get(middle)!, points.get(high)!))
      spans.push([low, middle], [middle, high]);
  }
  return [...onTheWay, ...points.values()];
}

/** The programme as if the treaties below had no aggregate terms. */
export function withUnboundedBelow(subject: RatingCase, done = new Map<RatingCase, RatingCase>()): RatingCase {
  const unbounded = (below: RatingCase): RatingCase => {
    const contract = { ...below.contract, terms: withoutAggregateTerms(below.contract.terms) };
    if (!done.has(below)) done.set(below, { ...withUnboundedBelow(below, done), contract });
    return done.get(below)!;
  };
  return {
    ...subject,
    inuring: subject.inuring && new Map(Array.from(subject.inuring, ([id, below]) => [id, unbounded(below)])),
  };
}

/**
 * Rates the whole programme by the ledger's own rules, with the claims grown, and gives each source a curve of what it brings
 * to the layer. Any aggregate terms of the treaties below are thus met with every source at the same node.
 */
export function addCurves(
  subject: RatingCase | undefined,
  sources: readonly Traced[],
  members: Valued['members'],
): void {
  for (const basis of BASES.filter((each) => sources[0]!.known[each])) {
    const points = subject
      ? pointsOn(basis, subject, sources, members)
      : [sources.map(() => ({ factor: 1, counted: 0 }))];
    for (const [i, source] of sources.entries()) {
      const byFactor = new Map(points.toReversed().map((point) => [point[i]!.factor, point[i]!.counted]));
      const growth = [...byFactor.keys()].sort((a, b) => a - b);
      source.known[basis]!.curve = { growth, counted: growth.map((factor) => byFactor.get(factor)!) };
    }
  }
}

/** A treaty below that names its policies takes nothing of any other's losses. */
export function addPassages(terms: TreatyTerms, sources: readonly Traced[], contracts: Contracts): void {
  for (const { agreement, known } of sources) {
    const isPolicy = agreement.terms.kind !== 'treaty';
    const covers = ({ subjectContracts }: TreatyTerms): boolean =>
      !isPolicy || (subjectContracts?.includes(agreement.terms.id) ?? true);
    const below = (upper: Terms): TreatyTerms[] =>
      linksOf(upper)
        .inuring.map((id) => contracts.get(id)!.terms as TreatyTerms)
        .filter(covers);
    const passage = passageOf(terms, below);
    for (const basis of BASES) if (known[basis]) known[basis].passage = passage;
  }
}
