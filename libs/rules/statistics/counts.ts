import { randomGamma, randomPoisson } from 'd3-random';
import type { Random } from './random.js';

/** A number of claims. */
export interface Count {
  mean: number;
  variance: number;
  /**
   * Replaces the complex number z − 1, at `at` and `at + 1`, by the probability generating function at z, less 1.
   * Leaving the 1 out keeps the digits of claims that are rare.
   */
  generate(z: Float64Array, at: number): void;
  sampler(random: Random): () => number;
}

/** Writes exp(logSize + i × angle) − 1. */
function setPolar(z: Float64Array, at: number, logSize: number, angle: number): void {
  // Most of a spectrum is this small, and the sine is what takes the time.
  const size = logSize < -50 ? 0 : Math.exp(logSize);
  z[at] = size ? Math.expm1(logSize) - 2 * size * Math.sin(angle / 2) ** 2 : -1;
  z[at + 1] = size === 0 ? 0 : size * Math.sin(angle);
}

/** Writes (1 + x + iy)^power − 1. */
function setPower(z: Float64Array, at: number, x: number, y: number, power: number): void {
  setPolar(z, at, (power / 2) * Math.log1p(Math.max(-1, x * (2 + x) + y * y)), power * Math.atan2(y, 1 + x));
}

/** Fixed when the variance is 0, Poisson when it is the mean, and negative binomial above that. */
export function countOf(mean: number, variance: number): Count {
  if (variance === 0) {
    return {
      mean,
      variance,
      generate: (z, at) => setPower(z, at, z[at]!, z[at + 1]!, mean),
      sampler: () => () => mean,
    };
  }
  const beta = variance / mean - 1;
  if (beta < 1e-9) {
    return {
      mean,
      variance: mean,
      generate: (z, at) => setPolar(z, at, mean * z[at]!, mean * z[at + 1]!),
      sampler: (random) => randomPoisson.source(random)(mean),
    };
  }
  const size = mean / beta;
  return {
    mean,
    variance,
    generate: (z, at) => setPower(z, at, -beta * z[at]!, -beta * z[at + 1]!, -size),
    sampler(random) {
      const intensity = randomGamma.source(random)(size, beta);
      const poisson = randomPoisson.source(random);
      return () => poisson(intensity())();
    },
  };
}
