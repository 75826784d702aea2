import type { CellReader } from '#book/intake';
import { textOf } from '#platform/tables';

const TOTAL = /^(?:grand |sub ?-?)?totals?\b|\btotal:?$/i;

/** A row that adds up others has no day or reference, so a payer named Total is still read. */
export function isTotalRow({ cells }: CellReader, ...marks: (string | undefined)[]): boolean {
  return !/\d/.test(marks.join()) && cells.some((cell) => TOTAL.test(textOf(cell)));
}
