import { z } from 'zod';
import { Refusal } from '#core';
import { gridsOf, type TableOptions } from './formats.js';
import type { Source } from './grid.js';
import { inspectFile } from './inspect-file.js';
import { topRows } from './open-table.js';

const MOST = { sheets: 50, rows: 30, characters: 80 };

export const firstRowsSchema = z.object({
  file: z.string(),
  sheet: z.string().optional(),
  rows: z.array(z.object({ row: z.number(), cells: z.array(z.string()) })),
});
export type FirstRows = z.output<typeof firstRowsSchema>;

/** The top of each sheet, for a person to look at. What cannot be read is left out, as an import says why. */
export async function firstRowsOf(source: Source, options: TableOptions): Promise<FirstRows[]> {
  const unlessRefused = (error: unknown): never[] => {
    if (error instanceof Refusal) return [];
    throw error;
  };
  const grids = await inspectFile(source)
    .then((file) => gridsOf(file, options))
    .catch(unlessRefused);
  const all: FirstRows[] = [];
  for (const grid of grids.slice(0, MOST.sheets)) {
    const top = (await topRows(grid).catch(unlessRefused)).slice(0, MOST.rows);
    const rows = top.map(({ row, cells }) => ({ row, cells: cells.map((cell) => cell.slice(0, MOST.characters)) }));
    all.push({ file: source.name, sheet: grid.dialect.sheet, rows });
  }
  if (all.some(({ sheet }) => sheet !== undefined)) return all;
  // A text has a grid for each likely separator. The right one splits most rows.
  const split = ({ rows }: FirstRows): number => rows.reduce((sum, { cells }) => sum + cells.length, 0);
  return all.sort((a, b) => split(b) - split(a)).slice(0, 1);
}
