import { plural, quote, Refusal } from '#core';
import { gridsOf, type TableOptions } from './formats.js';
import { type Cell, type Grid, type Rows, textOf } from './grid.js';
import type { InspectedFile } from './inspect-file.js';
import { LIMITS, refuseFile } from './limits.js';

/** What the caller's table looks like. */
export interface Expected {
  /** How many of a row's cells it knows as headings. */
  score(cells: string[]): number;
  /** Whether these headings are enough to work with. */
  fits(headings: string[]): boolean;
}

export interface Table extends Pick<Grid, 'dialect' | 'epoch'> {
  headings: string[];
  headerRow: number;
  /** The text of each row above the header. */
  titles: string[];
  /** The rows below the header. */
  body(): AsyncIterable<Rows>;
}

interface Candidate extends Table {
  score: number;
}

/** Finds the table in a file: its separator or sheet, and its header below any titles. */
export async function openTable(file: InspectedFile, options: TableOptions, expected: Expected): Promise<Table> {
  const candidates: Candidate[] = [];
  const failures: Refusal[] = [];
  for (const grid of await gridsOf(file, options)) {
    try {
      const found = await findHeader(grid, expected);
      if (found) candidates.push(found);
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      failures.push(error);
    }
  }
  const fitting = candidates.filter(({ headings }) => expected.fits(headings));
  const sheets = fitting.flatMap(({ dialect }) => dialect.sheet ?? []);
  if (sheets.length > 1)
    throw refuseFile(`The sheets ${sheets.map(quote).join(' and ')} could each be the table. Choose one with --sheet.`);
  // A sheet that cannot be read may be the one that is meant.
  if (failures.length > 0 && candidates.some(({ dialect }) => dialect.sheet)) throw failures[0]!;
  const [best] = (fitting.length > 0 ? fitting : candidates).sort(
    (a, b) => b.score - a.score || b.headings.length - a.headings.length,
  );
  if (!best || (best.score < 2 && failures.length > 0))
    throw failures[0] ?? refuseFile('It has no rows. Export it again.');
  return best;
}

async function topRows(grid: Grid): Promise<{ row: number; cells: string[] }[]> {
  const top: { row: number; cells: string[] }[] = [];
  try {
    for await (const { first, rows } of grid.read()) {
      for (const [i, cells] of rows.entries()) {
        checkSize(cells, first + i);
        if (cells.some((cell) => textOf(cell) !== '')) top.push({ row: first + i, cells: cells.map(textOf) });
        if (top.length > LIMITS.rowsAboveHeader) return top;
      }
    }
  } catch (error) {
    // A fault below the header comes up again when the body is read, after the faults before it.
    if (top.length === 0 || !(error instanceof Refusal)) throw error;
  }
  return top;
}

async function findHeader(grid: Grid, expected: Expected): Promise<Candidate | undefined> {
  const top = (await topRows(grid)).map((each) => ({ ...each, score: expected.score(each.cells) }));
  const width = (cells: string[]): number => cells.filter(Boolean).length;
  const [header] = top.toSorted((a, b) => b.score - a.score || width(b.cells) - width(a.cells));
  if (!header) return undefined;
  return {
    dialect: grid.dialect,
    epoch: grid.epoch,
    score: header.score,
    headings: header.cells.slice(0, header.cells.findLastIndex(Boolean) + 1),
    headerRow: header.row,
    titles: top.filter(({ row }) => row < header.row).map(({ cells }) => cells.filter(Boolean).join(' ')),
    body: () => rowsBelow(grid, header.row),
  };
}

async function* rowsBelow(grid: Grid, headerRow: number): AsyncGenerator<Rows> {
  for await (const { first, rows } of grid.read()) {
    const skipped = Math.max(0, headerRow + 1 - first);
    rows.forEach((cells, i) => checkSize(cells, first + i));
    if (skipped < rows.length) yield { first: first + skipped, rows: skipped > 0 ? rows.slice(skipped) : rows };
  }
}

function checkSize(cells: Cell[], row: number): void {
  if (row > LIMITS.rows) throw refuseFile(`It has more than ${plural(LIMITS.rows, 'row')}. Split it.`);
  if (cells.length > LIMITS.columns) {
    throw refuseFile(`It has more than ${plural(LIMITS.columns, 'column')}. Remove those that are not needed.`, row);
  }
  for (const cell of cells) {
    if (typeof cell === 'string' && cell.length > LIMITS.cellLength) {
      throw refuseFile(`A cell is longer than ${plural(LIMITS.cellLength, 'character')}. Shorten it.`, row);
    }
  }
}
