import type { Count } from './counts.js';
import { Discrete } from './discrete.js';
import type { Distribution } from './distribution.js';
import { RealTransform } from './real-transform.js';

export const MAX_POINTS = 2 ** 22;

export interface Grid {
  step: number;
  /** A power of two. */
  points: number;
  /** What wraps around the end is damped by e^−tilt, and rounding errors at that end grow by e^tilt. */
  tilt?: number;
}

/** The amount of one claim. */
type Severity = Pick<Distribution, 'mean' | 'variance' | 'excess' | 'heavy' | 'smoothFrom'>;

export interface Compound extends Grid {
  total: Discrete;
  /** The probability of a total beyond the grid. */
  beyond: number;
}

/**
 * Shares each claim between its two neighbouring points so that the mean stays.
 * The mass at zero has 1 taken off it, which is the form that `Count.generate` works in.
 */
function discretise(severity: Severity, { step, points }: Grid): Float64Array {
  const masses = new Float64Array(points);
  const smooth = severity.smoothFrom?.(step);
  const exactly = Math.min(points, Math.ceil((smooth?.from ?? Infinity) / step));
  let excess = severity.excess(0);
  let above = 0;
  let j = 0;
  for (; j < exactly && excess > 0; j++) {
    const next = severity.excess((j + 1) * step);
    const stillAbove = (excess - next) / step;
    masses[j] = above - stillAbove;
    excess = next;
    above = stillAbove;
  }
  if (excess === 0 && j < points) masses[j] = above;
  if (!smooth || excess === 0) return masses;
  // The same second difference, by Numerov's rule. Its error falls with the fifth power of the step.
  const { density } = smooth;
  let before = density((exactly - 1) * step);
  let here = density(exactly * step);
  for (; j < points; j++) {
    const after = density((j + 1) * step);
    masses[j] = (step / 12) * (before + 10 * here + after);
    before = here;
    here = after;
  }
  return masses;
}

function tiltBy(masses: Float64Array, by: number): void {
  const ratio = Math.exp(by / masses.length);
  for (let j = 0, factor = 1; j < masses.length; j++) {
    // Starting afresh now and then keeps the product from drifting.
    factor = (j & 63) === 0 ? Math.exp((by * j) / masses.length) : factor * ratio;
    masses[j]! *= factor;
  }
}

/**
 * The sum of a random number of claims, by FFT. What lies beyond the grid becomes one last point at its own mean,
 * which is known, so stop-loss premiums on the grid lose nothing by the cut.
 */
export function compound(count: Count, severity: Severity, grid: Grid): Compound {
  const { step, points, tilt = 12 } = grid;
  const transform = RealTransform.of(points);
  const masses = discretise(severity, grid);
  tiltBy(masses, -tilt);
  const spectrum = transform.forward(masses);
  for (let at = 0; at <= points; at += 2) count.generate(spectrum, at);
  transform.inverse(spectrum, masses);
  tiltBy(masses, tilt);

  const values = new Float64Array(points + 1);
  const weights = new Float64Array(points + 1);
  let held = 0;
  let firstMoment = 0;
  let secondMoment = 0;
  for (let j = 0; j < points; j++) {
    const x = j * step;
    // Rounding leaves some a little below zero. Cutting those off would add to the mean.
    const mass = masses[j]!;
    values[j] = x;
    weights[j] = mass;
    held += mass;
    firstMoment += x * mass;
    secondMoment += x * x * mass;
  }
  const mean = count.mean * severity.mean;
  const square = count.mean * severity.variance + count.variance * severity.mean ** 2 + mean ** 2;
  // Below this it is rounding noise, but a heavy tail can still hold some of the mean there.
  const beyond = Math.max(-held, -1e-14 * masses[0]!, 1e-300);
  weights[0]! += 1;
  const far = Math.max((mean - firstMoment) / beyond, points * step);
  values[points] = far;
  weights[points] = beyond;
  const tail = {
    variance: severity.heavy ? Math.max((square - secondMoment) / beyond - far ** 2, 0) : 0,
    heavy: severity.heavy,
  };
  return { ...grid, total: new Discrete(values, weights, tail), beyond };
}
