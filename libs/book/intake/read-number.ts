import { quote, Ratio } from '#core';
import { BadCell, type Cell, type Habits, textOf } from '#platform/tables';

/** A factor has no thousands, so its mark shows how the whole file writes decimals. */
export function readFactor(cell: Cell, habits: Habits): string {
  if (typeof cell === 'object' && cell.shownAs !== 'date') return cell.value;
  const [, digits = '', mark, percent] = /^(-?\d*(?:([.,])\d+)?)\s?(%)?$/.exec(textOf(cell)) ?? [];
  const value = Ratio.tryParse(digits.replace(',', '.'));
  if (!value) throw new BadCell(`${quote(textOf(cell))} is not a factor. Write it like 0.125 or 12.5%.`);
  if (mark) habits.decimal.resolve(textOf(cell), mark === '.' ? [value, undefined] : [undefined, value]);
  return (percent ? value.over(100n) : value).toString();
}

/** A cell that may be an amount or a percentage, as decimal text with all its digits. */
export function readNumber(cell: Cell, habits: Habits): string {
  const text = textOf(cell);
  if (!/\d/.test(text)) throw new BadCell(`${quote(text)} is not a number. Write it like 1250000.50 or 12.5%.`);
  return typeof cell === 'string' && text.endsWith('%') ? readFactor(cell, habits) : habits.amount(cell)!.toString();
}
