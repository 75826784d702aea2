import { total } from '#core';
import { normalQuantile, normalTail } from '#rules/statistics';
import { deviationOf, lognormalNodes, meanOf, MIDDLE, type Nodes, nodesOf, SPACING } from './nodes.js';

/** How losses grow with age. Each list holds a running sum, with one entry for each age in months. */
export interface Pattern {
  ages: number[];
  /** The logarithm of the growth since the first age. */
  growth: number[];
  /** From the last age to ultimate. */
  tail: number;
  /** Mack's two terms, for one unit of loss at the first age. */
  process?: number[];
  estimation?: number[];
  /** The same two for the tail alone. */
  tailErrors?: { process: number; estimation: number };
  /** The part of `estimation` that the next year's losses will reveal (Merz and Wüthrich). */
  revision?: number[];
  /** For stated factors: the coefficient of variation of what is still to develop. */
  cv?: number;
  /** Under credibility, for each step: the scatter of one unit of loss, and the error of its factor, on logarithms. */
  scatter?: { process: number[]; estimation: number[]; calibration: Calibration };
  /** What one unit of the contract's currency is in the triangle's. */
  rate?: number;
  /** The triangle that it was fitted to, and the correlation that its shared factors give its contracts. */
  triangle?: { name: string; correlation: number };
}

/** The constants of the method `credibility` that bench/calibrate.js tunes. */
export interface Calibration {
  /** The scatter of a link ratio falls with this power of the losses. */
  sizePower: number;
  /** Between the errors of one contract's steps. */
  persistence: number;
  /** Of Student's t with two degrees of freedom, in units of the scatter. */
  scale: number;
}

/** Linear between the ages, and flat past the last. */
export function valueAt(ages: readonly number[], values: readonly number[], age: number): number {
  const next = ages.findIndex((each) => each >= age);
  if (next <= 0) return values.at(next)!;
  return (
    values[next - 1]! +
    ((values[next]! - values[next - 1]!) * (age - ages[next - 1]!)) / (ages[next]! - ages[next - 1]!)
  );
}

export function statedPattern(factors: readonly (readonly [age: number, toUltimate: number])[], cv = 0): Pattern {
  return {
    ages: factors.map(([age]) => age),
    growth: factors.map(([, factor]) => Math.log(factors[0]![1] / factor)),
    tail: factors.at(-1)![1],
    cv,
  };
}

function gainOf({ ages }: Pattern, sums: readonly number[], from: number, to: number): number {
  return valueAt(ages, sums, Math.max(from, to)) - valueAt(ages, sums, from);
}

/** Nothing tells when the tail comes, so it is taken to come within a year. */
function partOfTail({ ages }: Pattern, from: number, to: number): number {
  return to === Infinity ? 1 : Math.min(1, Math.max(0, (to - Math.max(from, ages.at(-1)!)) / 12));
}

/** The factor from one age to another, or to ultimate at Infinity. Under credibility it is the median. */
export function factorOf(pattern: Pattern, from: number, to: number): number {
  return Math.exp(gainOf(pattern, pattern.growth, from, to)) * pattern.tail ** partOfTail(pattern, from, to);
}

/** The part of the ultimate that has emerged by an age. Before the first age it rises evenly from nothing. */
export function emerged(pattern: Pattern, age: number): number {
  return age === Infinity ? 1 : Math.min(1, age / pattern.ages[0]!) / factorOf(pattern, age, Infinity);
}

/** The squared relative error that the factors alone bring, which all rows of a triangle share. */
export function estimationOf(pattern: Pattern, from: number, to: number): number {
  const ofTail = (pattern.tailErrors?.estimation ?? 0) * partOfTail(pattern, from, to);
  return gainOf(pattern, pattern.estimation!, from, to) + ofTail;
}

function mackVariance(pattern: Pattern, amount: number, from: number, to: number): number {
  const { ages, growth, process, tailErrors, rate = 1 } = pattern;
  const perUnit = gainOf(pattern, process!, from, to) + (tailErrors?.process ?? 0) * partOfTail(pattern, from, to);
  const own = amount > 0 ? (perUnit * Math.exp(valueAt(ages, growth, from))) / (amount * rate) : 0;
  return Math.max(0, own + estimationOf(pattern, from, to));
}

/** Under credibility: the scatter of the logarithm of the growth. */
export function scatterOf(pattern: Pattern, amount: number, from: number, to: number): number {
  const { ages, tail, rate = 1 } = pattern;
  const { process, estimation, calibration } = pattern.scatter!;
  if (amount <= 0) return 0;
  const steps = process.map((ofUnit, i) => {
    const start = Math.max(from, ages[i]!);
    const part = Math.max(0, Math.min(to, ages[i + 1]!) - start) / (ages[i + 1]! - ages[i]!);
    const size = amount * rate * factorOf(pattern, from, start);
    return Math.sqrt(part) * Math.hypot(ofUnit * size ** -calibration.sizePower, estimation[i]!);
  });
  // No data lie behind a tail, so it is taken to be good to half of itself.
  steps.push((Math.abs(Math.log(tail)) / 2) * partOfTail(pattern, from, to));
  const { persistence } = calibration;
  return Math.sqrt(
    (1 - persistence) * total(steps, (each) => each ** 2) + persistence * total(steps, (each) => each) ** 2,
  );
}

const LAST_TESTED = normalQuantile(0.995);
/** Student's t with two degrees of freedom at each node. Past 99.5% nothing has tested it, and it runs on like a normal. */
const HEAVY = nodesOf((k) => {
  const z = SPACING * (k - MIDDLE);
  const p = normalTail(-Math.min(Math.abs(z), LAST_TESTED));
  return (Math.sign(z) * Math.max(1, Math.abs(z) / LAST_TESTED) * (2 * p - 1)) / Math.sqrt(2 * p * (1 - p));
});
/** Without a bound, such tails would have no mean. */
const MOST_ABOVE_MEDIAN = Math.log(30);

/** The factor by which an amount grows from one age to another, at each node. */
export function growthOf(pattern: Pattern, amount: number, from: number, to: number): Nodes {
  if (!pattern.scatter) {
    const { factor, cv } = develop(pattern, amount, from, to);
    return lognormalNodes(factor, cv);
  }
  const median = factorOf(pattern, from, to);
  const width = pattern.scatter.calibration.scale * scatterOf(pattern, amount, from, to);
  return HEAVY.map((t) => median * Math.exp(Math.min(MOST_ABOVE_MEDIAN, width * t)));
}

/** The mean of that factor, and its relative standard error. */
export function develop(pattern: Pattern, amount: number, from: number, to: number): { factor: number; cv: number } {
  if (pattern.scatter) {
    const nodes = growthOf(pattern, amount, from, to);
    return { factor: meanOf(nodes), cv: deviationOf(nodes) / meanOf(nodes) };
  }
  const factor = factorOf(pattern, from, to);
  if (!pattern.process) return { factor, cv: ((pattern.cv ?? 0) * Math.abs(factor - 1)) / factor };
  return { factor, cv: Math.sqrt(mackVariance(pattern, amount, from, to)) };
}

/** The part of the standard error that the next twelve months will bring. */
export function oneYearPart(pattern: Pattern, amount: number, age: number): number {
  const ratio = (next: number, all: number): number => (all > 0 ? Math.sqrt(Math.min(1, next / all)) : 1);
  if (amount > 0 && pattern.scatter)
    return ratio(scatterOf(pattern, amount, age, age + 12) ** 2, scatterOf(pattern, amount, age, Infinity) ** 2);
  if (amount > 0 && pattern.revision) {
    const next = mackVariance(pattern, amount, age, age + 12) + gainOf(pattern, pattern.revision, age + 12, Infinity);
    return ratio(next, mackVariance(pattern, amount, age, Infinity));
  }
  const now = emerged(pattern, age);
  return ratio(Math.abs(emerged(pattern, age + 12) - now), Math.abs(1 - now));
}
