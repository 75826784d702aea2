import { groupBy, total } from '#core';
import { develop, type Pattern, valueAt } from './development.js';

/** One contract's losses to date at each of its valuations, by age in months. */
export interface Row {
  ages: number[];
  amounts: number[];
}

export interface Ladder {
  pattern: Pattern;
  /** From each age to the next. */
  factors: { age: number; factor: number; sigma: number; contracts: number }[];
  latest: number;
  ultimate: number;
  /** Mack's, of the sum over all rows. */
  standardError: number;
}

/** The ages of the triangle. They pass through the latest age of most rows, and other rows are interpolated. */
function agesOf(rows: readonly Row[], every: number): number[] {
  const latest = rows.map(({ ages }) => ages.at(-1)!);
  const [offset] = [...groupBy(latest, (age) => age % every)].sort(
    ([a, few], [b, many]) => many.length - few.length || a - b,
  )[0]!;
  const oldest = latest.reduce((a, b) => Math.max(a, b));
  return Array.from({ length: Math.floor((oldest - offset) / every) + 1 }, (_, i) => offset + i * every).filter(
    (age) => age > 0,
  );
}

/** How far the rows' own growth from one age to the next scatters around the factor. */
function observedSigma(pairs: readonly (readonly [before: number, after: number])[], factor: number): number {
  const squares = total(pairs, ([before, after]) => before * (after / before - factor) ** 2);
  return Math.sqrt(squares / (pairs.length - 1));
}

/** One row shows no scatter, so Mack lets sigma go on falling as it did over the two ages before. */
function extrapolatedSigma(factors: Ladder['factors']): number {
  const last = factors.at(-1)?.sigma ?? 0;
  const earlier = factors.at(-2)?.sigma ?? last;
  const continued = earlier === 0 ? 0 : last ** 2 / earlier;
  return Math.min(last, earlier, continued);
}

/** Mack (1993), with one row for each contract. Nothing if no two rows have been seen at two ages. */
export function chainLadder(rows: readonly Row[], every = 12, tail = 1): Ladder | undefined {
  const pattern = { ages: [] as number[], growth: [0], process: [0], estimation: [0], tail };
  const factors: Ladder['factors'] = [];
  for (const age of agesOf(rows, every)) {
    const pairs = rows
      .filter(({ ages }) => ages[0]! <= age && ages.at(-1)! >= age + every)
      .map(({ ages, amounts }) => [valueAt(ages, amounts, age), valueAt(ages, amounts, age + every)] as const);
    const volume = total(pairs, ([before]) => before);
    const withLosses = pairs.filter(([before]) => before > 0);
    if (factors.length > 0 && pairs.length === 0) break;
    if (factors.length === 0 && withLosses.length < 2) continue;
    const factor = volume > 0 ? Math.max(total(pairs, ([, after]) => after) / volume, 1e-6) : 1;
    const sigma = withLosses.length > 1 ? observedSigma(withLosses, factor) : extrapolatedSigma(factors);
    const relativeVariance = (sigma / factor) ** 2;
    const estimationVariance = volume === 0 ? 0 : relativeVariance / volume;
    const grown = pattern.growth.at(-1)!;
    if (factors.length === 0) pattern.ages.push(age);
    pattern.ages.push(age + every);
    pattern.process.push(pattern.process.at(-1)! + relativeVariance / Math.exp(grown));
    pattern.estimation.push(pattern.estimation.at(-1)! + estimationVariance);
    pattern.growth.push(grown + Math.log(factor));
    factors.push({ age, factor, sigma, contracts: pairs.length });
  }
  return factors.length === 0 ? undefined : { pattern, factors, ...totalsOf(rows, pattern) };
}

function totalsOf(rows: readonly Row[], pattern: Pattern): Pick<Ladder, 'latest' | 'ultimate' | 'standardError'> {
  const ends = rows
    .map(({ ages, amounts }) => ({ age: ages.at(-1)!, amount: amounts.at(-1)! }))
    .filter(({ age }) => age >= pattern.ages[0]!);
  let ultimate = 0;
  let variance = 0;
  // Two rows share the error of the factors that both still need: those of the older.
  for (const { age, amount } of ends.sort((a, b) => a.age - b.age)) {
    const { factor, cv } = develop(pattern, amount, age, Infinity);
    const shared = pattern.estimation!.at(-1)! - valueAt(pattern.ages, pattern.estimation!, age);
    variance += (amount * factor * cv) ** 2 + 2 * amount * factor * ultimate * shared;
    ultimate += amount * factor;
  }
  return { latest: total(ends, ({ amount }) => amount), ultimate, standardError: Math.sqrt(variance) };
}
