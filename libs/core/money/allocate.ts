import { type Money, sum } from './currency.js';
import { Ratio } from './ratio.js';

/** Splits an amount in proportion to weights by largest remainder, the earlier part first on a tie. */
export function allocate(amount: Money, weights: readonly Ratio[]): Money[] {
  // Mirrored, so that reversing an amount reverses every part.
  if (amount < 0n) return allocate(-amount, weights).map((part) => -part);
  const whole = Ratio.sum(weights);
  const parts = weights.map((weight) => {
    const exact = weight.times(amount).over(whole);
    const floor = exact.numerator / exact.denominator;
    return { floor, remainder: exact.minus(floor) };
  });
  const left = Number(amount - sum(parts.map((part) => part.floor)));
  const raised = new Set(parts.toSorted((a, b) => b.remainder.compare(a.remainder)).slice(0, left));
  return parts.map((part) => part.floor + (raised.has(part) ? 1n : 0n));
}
