import { Distribution, FUZZ, type Power } from './distribution.js';
import type { Random } from './random.js';

/** The first index at which a condition holds, given that it holds from there on. */
function search(length: number, holds: (index: number) => boolean): number {
  let low = 0;
  let high = length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (holds(middle)) high = middle;
    else low = middle + 1;
  }
  return low;
}

/** As `value ** power`, but by multiplying, for the loops over a whole grid. */
function raised(value: number, power: Power): number {
  if (power === 0) return 1;
  return power === 1 ? value : value * value;
}

/** Observed values, simulated ones, or the points of a grid. */
export class Discrete extends Distribution {
  /** For each power, its sum from each index to the end. Summing from the end keeps the tail's digits. */
  private readonly tails: (Float64Array | undefined)[] = [];

  /**
   * `values` rise. The last may stand for a whole tail, whose own variance is then given,
   * and which is `heavy` if it has no exponential moment.
   */
  constructor(
    readonly values: Float64Array,
    readonly weights?: Float64Array,
    private readonly tail = { variance: 0, heavy: false },
    override readonly heavy = tail.heavy,
  ) {
    super();
  }

  static of(values: ArrayLike<number>, weights?: readonly number[]): Discrete {
    if (!weights) return new Discrete(Float64Array.from(values).sort());
    const order = weights.map((_, i) => i).sort((a, b) => values[a]! - values[b]!);
    const total = weights.reduce((sum, weight) => sum + weight, 0);
    return new Discrete(
      Float64Array.from(order, (i) => values[i]!),
      Float64Array.from(order, (i) => weights[i]! / total),
    );
  }

  between(power: Power, low: number, high: number): number {
    const { values } = this;
    const after = (x: number): number => search(values.length, (i) => values[i]! > x);
    const from = after(low);
    const to = after(high);
    const sums = this.sums(power);
    const spread = power === 2 && from < to && to === values.length ? this.tail.variance * this.sums(0)[to - 1]! : 0;
    return sums[from]! - sums[to]! + (spread || 0);
  }

  override get variance(): number {
    const { values, weights, mean } = this;
    let sum = (this.tail.variance || 0) * (weights?.at(-1) ?? 0) || 0;
    for (let i = 0; i < values.length; i++) sum += (values[i]! - mean) ** 2 * (weights?.[i] ?? 1 / values.length);
    return sum;
  }

  override quantile(p: number): number {
    const beyond = this.sums(0);
    return this.values[search(this.values.length - 1, (i) => beyond[i + 1]! <= 1 - p + FUZZ)]!;
  }

  sampler(random: Random): () => number {
    const { values, weights } = this;
    return weights ? () => this.quantile(random()) : () => values[Math.floor(random() * values.length)]!;
  }

  private sums(power: Power): Float64Array {
    const { values, weights, tails } = this;
    if (tails[power]) return tails[power];
    const sums = new Float64Array(values.length + 1);
    for (let i = values.length - 1, sum = 0; i >= 0; i--) {
      const term = raised(values[i]!, power);
      sum += weights ? term * weights[i]! : term;
      sums[i] = weights ? sum : sum / values.length;
    }
    return (tails[power] = sums);
  }
}
