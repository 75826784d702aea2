import erfc from '@stdlib/math-base-special-erfc';
import erfcinv from '@stdlib/math-base-special-erfcinv';
import gammaln from '@stdlib/math-base-special-gammaln';

export const logGamma: (x: number) => number = gammaln;

/** P(Z > z). */
export function normalTail(z: number): number {
  return 0.5 * erfc(z * Math.SQRT1_2);
}

export function normalQuantile(p: number): number {
  return -Math.SQRT2 * erfcinv(2 * p);
}

/** P(G > x) for a gamma of scale 1. Written here, as @stdlib's gammainc 0.3.1 is off by 0.004 at a shape of 10,000. */
export function gammaTail(shape: number, x: number): number {
  if (x <= 0) return 1;
  if (x === Infinity) return 0;
  const front = Math.exp(shape * Math.log(x) - x - gammaln(shape));
  if (x < shape + 1) {
    let sum = 1 / shape;
    for (let term = sum, n = 1; term > sum * 1e-17; n++) {
      term *= x / (shape + n);
      sum += term;
    }
    return Math.max(0, 1 - front * sum);
  }
  // Legendre's continued fraction, by Lentz's method.
  let b = x + 1 - shape;
  let c = Infinity;
  let d = 1 / (x + 1 - shape);
  let fraction = d;
  for (let n = 1, change = 0; Math.abs(change - 1) > 1e-15 && n < 100_000; n++) {
    const a = -n * (n - shape);
    b += 2;
    d = 1 / (a * d + b);
    c = b + a / c;
    change = c * d;
    fraction *= change;
  }
  return front * fraction;
}
