import { plural } from '#core';
import { indent, table } from '#platform/terminal';
import type { FileReport } from './loss-runs/file-report.js';
import type { TableReport } from './table-report.js';

export function printTableReport(file: TableReport): string[] {
  const separator = file.separator && `separated by ${file.separator === '\t' ? 'tabs' : `"${file.separator}"`}`;
  const habits = [
    file.format,
    file.sheet && `sheet "${file.sheet}"`,
    file.encoding,
    separator,
    file.decimal && `decimal ${file.decimal}`,
    file.dates && `dates ${file.dates}`,
  ];
  const used = Object.entries(file.columns).map(([name, headings]) =>
    headings.join() === name ? name : `${name} = ${headings.join(' + ')}`,
  );
  return [
    `${file.name}: ${plural(file.rows, 'row')}; ${habits.filter(Boolean).join(', ')}`,
    ...indent([
      ...(used.length > 0 ? [`Used: ${used.join(', ')}`] : []),
      ...(file.ignored.length > 0 ? [`Ignored: ${file.ignored.join(', ')}`] : []),
    ]),
  ];
}

export function printFileReport(file: FileReport): string[] {
  const totals = file.totals.map((total) => [
    total.valuation,
    total.currency,
    total.rows,
    total.paid,
    total.incurred,
    total.alaeIncurred,
    total.recovered,
    total.matched ? '' : 'match no contract',
  ]);
  return [
    ...printTableReport(file),
    ...indent([
      ...(file.rowsAre ? [`The rows are ${file.rowsAre}`] : []),
      ...(file.amountsIn ? [`The amounts are in ${file.amountsIn}`] : []),
      ...(file.totalRows > 0 ? [`Checked against the claims: ${plural(file.totalRows, 'total row')}`] : []),
      ...table(['Valuation', 'Currency', 'Rows#', 'Paid$', 'Incurred$', 'ALAE$', 'Recovered$', ''], totals),
    ]),
  ];
}
