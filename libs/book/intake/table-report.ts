import { z } from 'zod';
import type { Habits, InspectedFile, Table } from '#platform/tables';

const text = z.string().optional();

/** How a file, or one sheet of it, was read. */
export const tableReportSchema = z.object({
  name: z.string(),
  sha256: z.string(),
  format: z.enum(['text', 'xlsx', 'json', 'json-lines']),
  encoding: text,
  separator: text,
  sheet: text,
  headerRow: z.number(),
  decimal: text,
  dates: text,
  columns: z.record(z.string(), z.array(z.string())).describe('What each used column was read as, with its headings'),
  ignored: z.array(z.string()),
  rows: z.number(),
});
export type TableReport = z.output<typeof tableReportSchema>;

/** `uses` has what each column was read as. */
export function reportOnTable(
  { file, table, habits }: { file: InspectedFile; table: Table; habits: Habits },
  uses: ReadonlyMap<number, string>,
  rows: number,
): TableReport {
  const used = new Map<string, string[]>();
  for (const [index, heading] of table.headings.entries()) {
    const use = uses.get(index);
    if (use !== undefined) used.set(use, [...(used.get(use) ?? []), heading]);
  }
  return {
    name: table.name,
    sha256: file.sha256,
    ...table.dialect,
    headerRow: table.headerRow,
    decimal: habits.decimal.chosen,
    dates: habits.dates.chosen,
    columns: Object.fromEntries(used),
    ignored: table.headings.filter((heading, index) => heading !== '' && !uses.has(index)),
    rows,
  };
}
