import type { Distribution } from '#rules/statistics';

/** Table M of the unlimited totals, or Table L of the limited ones. Entry ratios are to the expected unlimited loss. */
export class ChargeTable {
  /** The loss elimination ratio. */
  readonly k: number;

  constructor(
    readonly totals: Distribution,
    readonly expected: number,
    limited: boolean,
  ) {
    this.k = limited ? Math.max(0, 1 - totals.mean / expected) : 0;
  }

  /** The charge without k. */
  excess(entryRatio: number): number {
    return this.totals.excess(entryRatio * this.expected) / this.expected;
  }

  charge(entryRatio: number): number {
    return this.excess(entryRatio) + this.k;
  }

  savings(entryRatio: number): number {
    const { totals, expected } = this;
    const bound = entryRatio * expected;
    return Math.max(
      0,
      entryRatio * totals.between(0, -Infinity, bound) - totals.between(1, -Infinity, bound) / expected,
    );
  }
}
