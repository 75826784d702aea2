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
  /** For stated factors: the coefficient of variation of what is still to develop. */
  cv?: number;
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

/** The factor that takes an amount from one age to another, or to ultimate at Infinity, and its relative standard error. */
export function develop(pattern: Pattern, amount: number, from: number, to: number): { factor: number; cv: number } {
  const { ages, growth, process, estimation } = pattern;
  const gain = (sums: readonly number[]): number => valueAt(ages, sums, Math.max(from, to)) - valueAt(ages, sums, from);
  // Nothing tells when the tail comes, so it is taken to come within a year.
  const ofTail = to === Infinity ? 1 : Math.min(1, Math.max(0, (to - Math.max(from, ages.at(-1)!)) / 12));
  const factor = Math.exp(gain(growth)) * pattern.tail ** ofTail;
  if (!process || !estimation) return { factor, cv: ((pattern.cv ?? 0) * Math.abs(factor - 1)) / factor };
  const own = amount > 0 ? (gain(process) * Math.exp(valueAt(ages, growth, from))) / amount : 0;
  return { factor, cv: Math.sqrt(Math.max(0, own + gain(estimation))) };
}
