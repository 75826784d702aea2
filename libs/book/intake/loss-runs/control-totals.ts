import { Ratio } from '#core';
import type { Values } from '../columns/layout.js';

export interface TotalRow {
  row: number;
  values: Values;
  grand: boolean;
  /** It has no label, and so may be a claim that lacks its number. */
  unlabelled?: boolean;
}

export interface TotalMismatch {
  row: number;
  column: number;
  stated: Ratio;
  sum: Ratio;
  unlabelled?: boolean;
}

// Sums are compared in cents, which is below any real mistake and above floating-point noise.
const DIGITS = 2;

/** Checks total and subtotal rows against the claims, wherever they stand and however they nest. */
export class ControlTotals {
  private readonly running: Ratio[];
  private readonly totals: (TotalRow & { boundary: number })[] = [];
  /** The running sums at the start and at each total row that follows claims. */
  private readonly boundaries: Ratio[][];
  private claimsSinceBoundary = 0;
  claims = 0;

  constructor(columns: number) {
    this.running = Array.from({ length: columns }, () => Ratio.ZERO);
    this.boundaries = [[...this.running]];
  }

  get count(): number {
    return this.totals.length;
  }

  /** `values` are the sums of so many claims. */
  addClaims(values: Values, count = 1): void {
    for (let i = 0; i < values.length; i++) {
      const value = values[i];
      if (value) this.running[i] = this.running[i]!.plus(value);
    }
    this.claimsSinceBoundary += count;
    this.claims += count;
  }

  /** Whether a row repeats the sums of the claims above it: of several, or of as many as its `id` says. */
  sumsUp(values: Values, id: string): boolean {
    const since = (start: Ratio[], count: number): boolean =>
      (count > 1 || id === String(count)) &&
      values.every((value, i) => (value?.scaled(DIGITS) ?? 0n) === this.running[i]!.minus(start[i]!).scaled(DIGITS));
    return (
      values.some((value) => value?.sign) &&
      (since(this.boundaries.at(-1)!, this.claimsSinceBoundary) || since(this.boundaries[0]!, this.claims))
    );
  }

  addTotal(total: TotalRow): void {
    this.markBoundary();
    this.totals.push({ ...total, boundary: this.boundaries.length - 1 });
  }

  mismatches(): TotalMismatch[] {
    this.markBoundary();
    const found = this.running.flatMap((whole, column) => {
      const at = this.boundaries.map((sums) => sums[column]!);
      const cents = new Set(at.map((sum) => sum.scaled(DIGITS)));
      return this.totals.flatMap(({ row, values, grand, unlabelled, boundary }) => {
        const stated = values[column];
        const here = at[boundary]!;
        if (!stated) return [];
        const equals = (sum: Ratio | undefined): boolean => sum?.scaled(DIGITS) === stated.scaled(DIGITS);
        const above = at[boundary - 1];
        const below = at[boundary + 1];
        const group = above ? here.minus(above) : whole;
        // A subtotal covers the claims back to an earlier total row, or those below it up to the next.
        const nested = stated.sign !== 0 && cents.has(here.minus(stated).scaled(DIGITS));
        const fits = grand ? equals(here) : equals(group) || nested || equals(below?.minus(here));
        const last = boundary === at.length - 1 && row === this.totals.at(-1)?.row;
        return fits || equals(whole) ? [] : [{ row, column, stated, unlabelled, sum: grand || last ? whole : group }];
      });
    });
    return found.sort((a, b) => a.row - b.row);
  }

  private markBoundary(): void {
    if (this.claimsSinceBoundary) this.boundaries.push([...this.running]);
    this.claimsSinceBoundary = 0;
  }
}
