import type { Reconciled } from '#book/adjustments';
import { isZero, plural } from '#core';
import { indent, table } from '#platform/terminal';
import { rowsOfLines } from './worksheet.js';

function showOne({
  contract,
  adjustment,
  valuation,
  currency,
  worksheet = [],
  billed,
  difference,
}: Reconciled): string[] {
  const rows = [
    ...rowsOfLines(worksheet),
    ['The old system billed', billed, ''],
    ['Difference', difference, isZero(difference!) ? 'they agree' : 'the first adjustment here bills it'],
  ];
  return [
    `${contract}, adjustment ${adjustment}, valued ${valuation}, in ${currency}`,
    ...indent(table(['', '$', ''], rows)),
  ];
}

export function showReconciliation(rows: Reconciled[]): string[] {
  const rated = rows.filter(({ difference }) => difference !== undefined);
  if (rows.length === 0) return ['No opening has its losses recorded.'];
  if (rows.length === 1 && rated.length === 1) return showOne(rows[0]!);
  const differing = rated.filter(({ difference }) => !isZero(difference!));
  const cure = differing.length > 0 ? ` For a worksheet: retro reconcile ${differing[0]!.contract}` : '';
  return [
    ...table(
      ['Contract', 'Adjustment#', 'Valuation', '', 'Billed$', 'Total$', 'Difference$', ''],
      rows.map((row) => [
        row.contract,
        row.adjustment,
        row.valuation,
        row.currency,
        row.billed,
        row.total,
        row.difference,
        row.why,
      ]),
    ),
    `Of ${plural(rated.length, 'opening')} rated, ${rated.length - differing.length} agree to the cent.${cure}`,
  ];
}
