import type { FileReport } from '#book/intake';
import type { LossImport } from '#book/losses';
import { grouped, plural, titleOf, type Warning } from '#core';
import { indent } from './print.js';
import { table } from './table.js';

export function showWarnings(warnings: readonly Warning[]): string[] {
  return warnings.flatMap(({ message, count, examples }) => [
    `Warning${count > 1 ? ` (${grouped(String(count))} times)` : ''}: ${message}`,
    ...indent(examples),
  ]);
}

export function showFile(file: FileReport): string[] {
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
    `${file.name}: ${plural(file.rows, 'row')}; ${habits.filter(Boolean).join(', ')}`,
    ...indent([
      `Used: ${used.join(', ')}`,
      ...(file.ignored.length > 0 ? [`Ignored: ${file.ignored.join(', ')}`] : []),
      ...(file.totalRows > 0 ? [`Checked against the claims: ${plural(file.totalRows, 'total row')}`] : []),
      ...table(['Valuation', 'Currency', 'Rows#', 'Paid$', 'Incurred$', 'ALAE$', 'Recovered$', ''], totals),
    ]),
  ];
}

export function showMovements({ largest, ...groups }: LossImport['movements']): string[] {
  const rows = Object.entries(groups).flatMap(([name, { count, examples }]) => {
    const named = examples
      .slice(0, 3)
      .map(({ contract, claim, note }) => `${claim} (${[contract, note].filter(Boolean).join(', ')})`);
    return count > 0 ? [[titleOf(name), String(count), named.join(', ') + (count > 3 ? ', ...' : '')]] : [];
  });
  if (rows.length === 0) return [];
  const changes = largest
    .slice(0, 5)
    .map((each) => [each.claim, each.contract, each.valuation, each.before, each.now, each.change, each.currency]);
  return [
    'Claims since the valuation before:',
    ...indent(table(['', '$', ''], rows)),
    ...indent(table(['Largest changes', 'Contract', 'Valuation', 'Before$', 'Now$', 'Change$', ''], changes)),
  ];
}
