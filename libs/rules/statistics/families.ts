import { randomGamma, randomLogNormal } from 'd3-random';
import { Distribution, type Power } from './distribution.js';
import type { Random } from './random.js';
import { gammaTail, normalQuantile, normalTail } from './special.js';

class Lognormal extends Distribution {
  override readonly heavy = true;

  constructor(
    private readonly mu: number,
    private readonly sigma: number,
  ) {
    super();
  }

  between(power: Power, low: number, high: number): number {
    const { mu, sigma } = this;
    const score = (x: number): number => (Math.log(Math.max(x, 0)) - mu) / sigma - power * sigma;
    const from = score(low);
    const to = score(high);
    // The difference of the two smaller tails keeps its digits.
    const part = to < 0 ? normalTail(-to) - normalTail(-from) : normalTail(from) - normalTail(to);
    return Math.exp(power * mu + (power * sigma) ** 2 / 2) * part;
  }

  override quantile(p: number): number {
    return Math.exp(this.mu + this.sigma * normalQuantile(p));
  }

  override smoothFrom(step: number): { from: number; density: (x: number) => number } {
    const { mu, sigma } = this;
    const spread = -0.5 / sigma ** 2;
    const front = 1 / (sigma * Math.sqrt(2 * Math.PI));
    return {
      from: 500 * step * Math.max(1, 1 / sigma),
      density: (x) => {
        const distance = Math.log(x) - mu;
        return (front * Math.exp(spread * distance * distance)) / x;
      },
    };
  }

  sampler(random: Random): () => number {
    return randomLogNormal.source(random)(this.mu, this.sigma);
  }
}

class Gamma extends Distribution {
  constructor(
    private readonly shape: number,
    private readonly scale: number,
  ) {
    super();
  }

  between(power: Power, low: number, high: number): number {
    const { shape, scale } = this;
    const moment = [1, shape * scale, shape * (shape + 1) * scale ** 2][power]!;
    return moment * (gammaTail(shape + power, low / scale) - gammaTail(shape + power, high / scale));
  }

  sampler(random: Random): () => number {
    return randomGamma.source(random)(this.shape, this.scale);
  }
}

/** A Pareto from `threshold` up, less `shift`. */
class Pareto extends Distribution {
  override readonly heavy = true;

  constructor(
    private readonly shape: number,
    private readonly threshold: number,
    private readonly shift: number,
  ) {
    super();
  }

  between(power: Power, low: number, high: number): number {
    const { shape, threshold, shift } = this;
    const log = (x: number): number => Math.log(Math.max((x + shift) / threshold, 1));
    const from = log(low);
    const to = log(high);
    if (from >= to) return 0;
    const moment = (k: number): number => {
      const rise = k - shape;
      const integral = rise === 0 ? to - from : (Math.exp(rise * from) * Math.expm1(rise * (to - from))) / rise;
      return shape * threshold ** k * integral;
    };
    const top = moment(power);
    if (power === 0 || top === Infinity) return top;
    return power === 1 ? top - shift * moment(0) : top - 2 * shift * moment(1) + shift ** 2 * moment(0);
  }

  override quantile(p: number): number {
    return this.threshold * (1 - p) ** (-1 / this.shape) - this.shift;
  }

  sampler(random: Random): () => number {
    return () => this.quantile(random());
  }
}

export function lognormal(mu: number, sigma: number): Distribution {
  return new Lognormal(mu, sigma);
}

export function lognormalWith(mean: number, cv: number): Distribution {
  const variance = Math.log1p(cv ** 2);
  return new Lognormal(Math.log(mean) - variance / 2, Math.sqrt(variance));
}

export function gamma(shape: number, scale: number): Distribution {
  return new Gamma(shape, scale);
}

export function pareto(shape: number, threshold: number): Distribution {
  return new Pareto(shape, threshold, 0);
}

export function lomax(shape: number, scale: number): Distribution {
  return new Pareto(shape, scale, scale);
}
