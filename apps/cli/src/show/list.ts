import type { List } from '#ledger';
import { titleOf } from '#core';
import { table } from './table.js';

export function showList<Row>({ columns }: List<Row>, rows: readonly Row[]): string[] {
  const shown = columns.filter(({ detail }) => !detail);
  const headings = shown.map(
    ({ name, type }) => titleOf(name) + { money: '$', count: '#', day: '', text: '' }[type ?? 'text'],
  );
  return rows.length > 0
    ? table(
        headings,
        rows.map((row) => shown.map((column) => column.value(row))),
      )
    : ['None.'];
}
