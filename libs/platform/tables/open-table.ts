import { plural, quote, Refusal } from '#core';
import { gridsOf, type TableOptions } from './formats.js';
import { type Cell, detached, type Grid, type Rows, textOf } from './grid.js';
import type { InspectedFile } from './inspect-file.js';
import { LIMITS, refuseFile } from './limits.js';
import { PackedRows } from './packed-rows.js';

const MAX_HEADING_LENGTH = 1000;

/** A row near the top of a file. */
export interface TopRow {
  row: number;
  cells: string[];
}

export interface Header {
  headings: string[];
  /** The first and the last row that it takes. A file without a header has `last` just before `first`. */
  first: number;
  last: number;
}

/** What the caller's table looks like. */
export interface Expected {
  /** How many of a row's cells it knows as headings. */
  score(cells: string[]): number;
  /** Whether these headings are enough to work with. */
  fits(headings: string[]): boolean;
  /** The header, where that is not just the row with the best score. */
  header?(best: TopRow, top: readonly TopRow[]): Header | undefined;
}

export interface Table extends Pick<Grid, 'dialect' | 'epoch'> {
  /** The file's name, with the sheet's if several are read. */
  name: string;
  headings: string[];
  headerRow: number;
  /** How many cells the header has, with its trailing blanks. */
  width: number;
  /** The text of each row above the header. */
  titles: string[];
  /** The first rows below the header. */
  top: string[][];
  /** The rows below the header. */
  body(whole?: boolean): AsyncIterable<Rows>;
}

interface Candidate extends Table {
  score: number;
}

/** Several sheets could be the table, and none was chosen. */
export class WhichSheet extends Refusal {
  readonly doubt: string;

  constructor(readonly sheets: string[]) {
    const doubt = `The sheets ${sheets.map(quote).join(' and ')} could each be the table.`;
    super('unreadable-file', `${doubt} Give --sheet for each that counts.`);
    this.doubt = doubt;
  }
}

/** Finds a file's table, with its separator and its header below any titles. There is one for each chosen sheet. */
export async function openTables(file: InspectedFile, options: TableOptions, expected: Expected): Promise<Table[]> {
  const grids = await gridsOf(file, options);
  if (options.sheet === undefined || grids.length === 1 || grids[0]?.dialect.sheet === undefined)
    return [await bestTable(file.name, grids, expected)];
  const tables: Table[] = [];
  for (const grid of grids) tables.push(await bestTable(`${file.name} [${grid.dialect.sheet}]`, [grid], expected));
  return tables;
}

async function bestTable(name: string, grids: Grid[], expected: Expected): Promise<Table> {
  const candidates: Candidate[] = [];
  const failures: Refusal[] = [];
  for (const grid of grids) {
    try {
      const found = await findHeader(name, grid, expected);
      if (found) candidates.push(found);
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      failures.push(error);
    }
  }
  const fitting = candidates.filter(({ headings }) => expected.fits(headings));
  const ranked = (fitting.length > 0 ? fitting : candidates).toSorted(
    (a, b) => b.score - a.score || b.headings.length - a.headings.length,
  );
  const [best] = ranked;
  // Sheets with the same headings are rivals even while those are not understood.
  const rivals = candidates.filter((each) => fitting.includes(each) || each.headings.join() === best!.headings.join());
  const sheets = rivals.flatMap(({ dialect }) => dialect.sheet ?? []);
  if (sheets.length > 1) throw new WhichSheet(sheets);
  // A sheet that cannot be read may be the one that is meant.
  if (failures.length > 0 && candidates.some(({ dialect }) => dialect.sheet)) throw failures[0]!;
  if (!best || (best.score < 2 && failures.length > 0))
    throw failures[0] ?? refuseFile('It has no rows. Export it again.');
  return best;
}

function shortText(cell: Cell): string {
  return detached(textOf(cell).slice(0, MAX_HEADING_LENGTH));
}

export async function topRows(grid: Grid): Promise<TopRow[]> {
  const top: TopRow[] = [];
  try {
    for await (const { first, rows } of grid.read()) {
      for (const [i, cells] of rows.entries()) {
        checkSize(cells, first + i);
        if (cells.some((cell) => textOf(cell) !== '')) top.push({ row: first + i, cells: cells.map(shortText) });
        if (top.length > LIMITS.rowsAboveHeader) return top;
      }
    }
  } catch (error) {
    // A fault below the header comes up again when the body is read, after the faults before it.
    if (top.length === 0 || !(error instanceof Refusal)) throw error;
  }
  return top;
}

async function findHeader(name: string, grid: Grid, expected: Expected): Promise<Candidate | undefined> {
  const top = (await topRows(grid)).map((each) => ({ ...each, score: expected.score(each.cells) }));
  const filled = (cells: string[]): number => cells.filter(Boolean).length;
  const [best] = top.toSorted((a, b) => b.score - a.score || filled(b.cells) - filled(a.cells));
  if (!best) return undefined;
  const { headings, first, last } = expected.header?.(best, top) ?? {
    headings: best.cells,
    first: best.row,
    last: best.row,
  };
  return {
    name,
    dialect: grid.dialect,
    epoch: grid.epoch,
    score: Math.max(best.score, expected.score(headings)),
    headings: headings.slice(0, headings.findLastIndex(Boolean) + 1),
    headerRow: last,
    width: headings.length,
    titles: top.filter(({ row }) => row < first).map(({ cells }) => cells.filter(Boolean).join(' ')),
    top: top.filter(({ row }) => row > last).map(({ cells }) => cells),
    body: (whole) => rowsBelow(grid.read(whole), last),
  };
}

async function* rowsBelow(batches: AsyncIterable<Rows>, headerRow: number): AsyncGenerator<Rows> {
  for await (const batch of batches) {
    if (batch instanceof PackedRows && batch.first > headerRow && batch.first + batch.count <= LIMITS.rows) {
      yield batch;
      continue;
    }
    const { first, rows } = batch;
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
