import { type Findings, type Place, quote } from '#core';
import { type Cell, textOf } from '#platform/tables';

const MONTH = '(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)';
// Scientific notation, a whole number with decimals, digits zeroed past the fifteenth, or a date.
const DAMAGED = new RegExp(
  String.raw`^(?:\d(?:[.,]\d+)?E\+\d\d|\d+\.0+|[1-9]\d{14}0+|\d\d?-${MONTH}|${MONTH}-\d\d|\d\d?/\d\d?/\d{4})$`,
  'i',
);

export function looksDamaged(cell: Cell | undefined): boolean {
  return (typeof cell === 'object' && cell.shownAs === 'date') || DAMAGED.test(textOf(cell));
}

export function warnOfDamage(cell: Cell | undefined, place: Place, findings: Findings): void {
  if (!looksDamaged(cell)) return;
  const message =
    'An identifier looks as if a spreadsheet has damaged it. Export the file again with that column as text.';
  findings.warn('damaged-id', message, { ...place, message: quote(textOf(cell)) });
}

export function withoutZeros(id: string): string {
  return id.replace(/^0+(?=\d+$)/, '');
}
