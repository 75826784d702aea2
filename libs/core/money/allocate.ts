import { type Money, sum } from './currency.js';
import type { Ratio } from './ratio.js';

/** Splits an amount in proportion to weights by largest remainder, the earlier part first on a tie. */
export function allocate(amount: Money, weights: readonly Ratio[]): Money[] {
  let common = 1n;
  for (const { denominator } of weights) if (common % denominator !== 0n) common *= denominator;
  return apportion(
    amount,
    weights.map(({ numerator, denominator }) => numerator * (common / denominator)),
  );
}

/** The same for whole weights. A part that has reached its `most` is the last to be given an odd unit. */
export function apportion(amount: Money, weights: readonly bigint[], most?: readonly Money[]): Money[] {
  // Mirrored, so that reversing an amount reverses every part.
  if (amount < 0n) return apportion(-amount, weights).map((part) => -part);
  const whole = sum(weights);
  const parts = weights.map((weight) => (weight * amount) / whole);
  const left = Number(amount - sum(parts));
  if (left === 0) return parts;
  const remainders = weights.map((weight, i) => {
    if (weight === 0n) return -2n;
    return most && parts[i]! >= most[i]! ? -1n : (weight * amount) % whole;
  });
  const inTurn = [...parts.keys()].sort((a, b) => Number(remainders[b]! - remainders[a]!));
  for (const i of inTurn.slice(0, left)) parts[i]! += 1n;
  return parts;
}
