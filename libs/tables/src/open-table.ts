import { plural, Refusal } from '#refusal';
import { decodeText, encodingOf } from './decode-text.js';
import { type Cell, type Grid, type Rows, textOf } from './grid.js';
import type { InspectedFile } from './inspect-file.js';
import { LIMITS, refuseFile } from './limits.js';
import { separatedGrids } from './separated-text.js';

export interface TableOptions {
  encoding?: string;
  separator?: string;
  sheet?: string;
}

/** How many of a row's cells the caller knows as headings. */
export type HeadingScore = (cells: string[]) => number;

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
export async function openTable(file: InspectedFile, options: TableOptions, score: HeadingScore): Promise<Table> {
  const candidates: Candidate[] = [];
  const failures: unknown[] = [];
  for (const grid of await gridsOf(file, options)) {
    try {
      const found = await findHeader(grid, score);
      if (found) candidates.push(found);
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      failures.push(error);
    }
  }
  const [best] = candidates.sort((a, b) => b.score - a.score || b.headings.length - a.headings.length);
  if (!best || (best.score < 2 && failures.length > 0))
    throw failures[0] ?? refuseFile('It has no rows. Export it again.');
  return best;
}

async function gridsOf(file: InspectedFile, options: TableOptions): Promise<Grid[]> {
  const encoding = encodingOf(file, options.encoding);
  return separatedGrids(file, encoding, await startOf(file, encoding), options.separator);
}

export async function startOf(file: InspectedFile, encoding: string): Promise<string> {
  let start = '';
  for await (const piece of decodeText(file, encoding)) {
    if ((start += piece).length > 10_000) break;
  }
  return start.trimStart();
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

async function findHeader(grid: Grid, score: HeadingScore): Promise<Candidate | undefined> {
  const top = (await topRows(grid)).map((each) => ({ ...each, score: score(each.cells) }));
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
