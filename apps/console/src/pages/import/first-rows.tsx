import { Checkbox, Group } from '@mantine/core';
import type { ReactNode } from 'react';
import type { Item } from '../../api';
import { Card } from '../../parts/page';
import { type Columns, Rows } from '../../parts/rows';

export type FirstRows = Item<'firstRows'>;
type Row = FirstRows['rows'][number];

const SAMPLES = 3;

/** Values below a heading, or in a column that is named by its place, as "#3". */
export function samplesUnder(
  name: string,
  heading: string,
  tables: readonly FirstRows[],
  headerRow?: number,
): string[] {
  const place = /^#(\d+)$/.exec(name)?.[1];
  for (const { rows } of tables) {
    const header = rows.find(
      ({ row, cells }) => (headerRow === undefined || row === headerRow) && cells.includes(heading),
    );
    const column = place ? Number(place) - 1 : header?.cells.indexOf(heading);
    if (column === undefined) continue;
    const below = rows.filter(({ row }) => row > (headerRow ?? header?.row ?? 0));
    return [...new Set(below.flatMap(({ cells }) => cells[column] || []))].slice(0, SAMPLES);
  }
  return [];
}

export function SheetPicker({
  tables,
  chosen,
  onChange,
}: {
  tables: FirstRows[];
  chosen: string[];
  onChange: (sheets: string[]) => void;
}): ReactNode {
  const sheets = [...new Set(tables.flatMap(({ sheet }) => sheet ?? []))];
  if (sheets.length < 2) return null;
  return (
    <Checkbox.Group
      label="Sheets"
      description="With none ticked, the one that looks like the table is read."
      size="xs"
      value={chosen}
      onChange={onChange}
    >
      <Group gap="md" mt={4}>
        {sheets.map((sheet) => (
          <Checkbox key={sheet} value={sheet} label={sheet} />
        ))}
      </Group>
    </Checkbox.Group>
  );
}

/** As a spreadsheet would show it. */
export function TopOfFile({ of: { file, sheet, rows } }: { of: FirstRows }): ReactNode {
  const shown = rows.slice(0, 6);
  const columns: Columns<Row> = { Row$: ({ row }) => row };
  const width = Math.max(0, ...shown.map(({ cells }) => cells.length));
  for (let i = 0; i < width; i++)
    columns[`#${i + 1}!`] = ({ cells }) => (/^[[{]/.test(cells[i] ?? '') ? '…' : cells[i]);
  return (
    <Card title={`The top of ${file}${sheet ? `, sheet ${sheet}` : ''}`}>
      <Rows rows={shown} columns={columns} empty="It is empty." />
    </Card>
  );
}
