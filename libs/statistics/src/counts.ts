import { randomGamma, randomPoisson } from 'd3-random';
import type { Random } from './random.js';

/** A number of claims. */
export interface Count {
  mean: number;
  variance: number;
  /** Replaces the complex number at `at` and `at + 1` by the probability generating function's value there. */
  generate(z: Float64Array, at: number): void;
  sampler(random: Random): () => number;
}

function setPolar(z: Float64Array, at: number, logSize: number, angle: number): void {
  // Most of a spectrum is this small, and the sine is what takes the time.
  const size = logSize < -50 ? 0 : Math.exp(logSize);
  z[at] = size && size * Math.cos(angle);
  z[at + 1] = size && size * Math.sin(angle);
}

/** Fixed when the variance is 0, Poisson when it is the mean, and negative binomial above that. */
export function countOf(mean: number, variance: number): Count {
  if (variance === 0) {
    return {
      mean,
      variance,
      generate: (z, at) =>
        setPolar(z, at, mean && mean * Math.log(Math.hypot(z[at]!, z[at + 1]!)), mean * Math.atan2(z[at + 1]!, z[at]!)),
      sampler: () => () => mean,
    };
  }
  const beta = variance / mean - 1;
  if (beta < 1e-9) {
    return {
      mean,
      variance: mean,
      generate: (z, at) => setPolar(z, at, mean * (z[at]! - 1), mean * z[at + 1]!),
      sampler: (random) => randomPoisson.source(random)(mean),
    };
  }
  const size = mean / beta;
  return {
    mean,
    variance,
    generate(z, at) {
      const [x, y] = [beta * (1 - z[at]!), -beta * z[at + 1]!];
      setPolar(z, at, (-size / 2) * Math.log1p(x * (2 + x) + y * y), -size * Math.atan2(y, 1 + x));
    },
    sampler(random) {
      const [intensity, poisson] = [randomGamma.source(random)(size, beta), randomPoisson.source(random)];
      return () => poisson(intensity())();
    },
  };
}
