import type { Random } from './random.js';
import { firstWhere } from './solve.js';

/** An uncertain amount, as far as risk measures need it. */
export interface Risk {
  readonly mean: number;
  readonly variance: number;
  /** The smallest x with P(X ≤ x) ≥ p. */
  quantile(p: number): number;
  /** E[(X − x)₊]. */
  excess(x: number): number;
}

/** The mean of the worst 1 − p of outcomes, which stays defined where there is an atom. */
export function shortfall(risk: Risk, p: number): number {
  const threshold = risk.quantile(p);
  return threshold + risk.excess(threshold) / (1 - p);
}

export type Power = 0 | 1 | 2;

/** Sums of probabilities are not exact, and a quantile must not skip an atom over that. */
export const FUZZ = 1e-12;

/** Everything follows from the partial moments, which each family has in closed form. */
export abstract class Distribution implements Risk {
  /** Whether E[exp(tX)] is infinite for every t above 0. */
  readonly heavy: boolean = false;

  /** E[X^power; low < X ≤ high]. */
  abstract between(power: Power, low: number, high: number): number;
  abstract sampler(random: Random): () => number;

  get mean(): number {
    return this.between(1, -Infinity, Infinity);
  }

  get variance(): number {
    return Math.max(0, this.between(2, -Infinity, Infinity) - this.mean ** 2);
  }

  survival(x: number): number {
    return this.between(0, x, Infinity);
  }

  excess(x: number): number {
    return x === Infinity ? 0 : Math.max(0, this.between(1, x, Infinity) - x * this.survival(x));
  }

  quantile(p: number): number {
    const reached = (x: number): boolean => this.survival(x) <= (1 - p) * (1 + FUZZ);
    let high = 1;
    while (!reached(high) && high < 1e300) high *= 16;
    return firstWhere(reached, 0, high);
  }

  /** Given by a family whose density is smooth over a short step from some point on, and far cheaper than `excess`. */
  smoothFrom?(step: number): { from: number; density: (x: number) => number };
}

class Mixture extends Distribution {
  override readonly heavy: boolean;

  constructor(private readonly parts: readonly { weight: number; of: Distribution }[]) {
    super();
    this.heavy = parts.some(({ of }) => of.heavy);
  }

  between(power: Power, low: number, high: number): number {
    return this.parts.reduce((sum, { weight, of }) => sum + weight * of.between(power, low, high), 0);
  }

  sampler(random: Random): () => number {
    const samplers = this.parts.map(({ of }) => of.sampler(random));
    return () => {
      let i = 0;
      let left = random();
      for (; i < samplers.length - 1; i++) {
        left -= this.parts[i]!.weight;
        if (left < 0) break;
      }
      return samplers[i]!();
    };
  }
}

export function mixture(parts: readonly { weight: number; of: Distribution }[]): Distribution {
  const total = parts.reduce((sum, { weight }) => sum + weight, 0);
  return new Mixture(
    parts.filter(({ weight }) => weight > 0).map(({ weight, of }) => ({ weight: weight / total, of })),
  );
}

class Capped extends Distribution {
  constructor(
    private readonly whole: Distribution,
    private readonly cap: number,
  ) {
    super();
  }

  between(power: Power, low: number, high: number): number {
    const { whole, cap } = this;
    if (low >= cap) return 0;
    return whole.between(power, low, Math.min(high, cap)) + (high >= cap ? cap ** power * whole.survival(cap) : 0);
  }

  sampler(random: Random): () => number {
    const draw = this.whole.sampler(random);
    return () => Math.min(draw(), this.cap);
  }
}

export function capped(whole: Distribution, cap: number | undefined): Distribution {
  return cap === undefined ? whole : new Capped(whole, cap);
}
