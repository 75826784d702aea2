import type { Ratio } from '#core';

/** The nearest float, for pricing. */
export function floatOf(value: Ratio): number {
  const denominator = Number(value.denominator);
  const quotient = Number(value.numerator) / denominator;
  // The parts of a long fraction overflow, though their quotient does not.
  return Number.isFinite(quotient) && Number.isFinite(denominator) ? quotient : Number(value.scaled(30)) / 1e30;
}
