import type { Ratio } from '#core';
import { BadCell, type Cell, detached, TELLING_LENGTH, textOf } from '#platform/tables';
import { measuresIn } from '../columns/amount-headings.js';
import { Figures } from '../columns/figures.js';
import { freeColumns } from '../columns/find-columns.js';
import { hints } from '../columns/hints.js';
import { type Opening, settled } from './opening.js';
import { sortedRows } from './sorted-rows.js';

const FIRST_CLAIMS = 1000;
/** How many amounts of each column the sample should have, however far down they stand. */
const OF_EACH_COLUMN = 20;

function shortened(cell: Cell): Cell {
  return typeof cell === 'string' ? detached(cell.slice(0, TELLING_LENGTH)) : cell;
}

function figuresOf(run: Opening, rows: Cell[][], isWhole: boolean): Figures {
  const amountIn = (cells: Cell[], column: number): Ratio | undefined =>
    run.scaled(run.habits.peekAmount(cells[column]), column);
  return new Figures(rows, isWhole, amountIn);
}

/** Whether a claim's amounts can be read. The others are reported when the file is read for good. */
async function isReadable(run: Opening, cells: Cell[]): Promise<boolean> {
  try {
    await settled(run, () => run.columns.amounts.forEach(({ index }) => run.amount(cells[index])));
    return !run.lengths.slipIn(cells, false);
  } catch (error) {
    if (error instanceof BadCell) return false;
    throw error;
  }
}

/** The first claims, and later ones with amounts in the columns where the first have few. */
export async function sampleClaims(run: Opening): Promise<Figures> {
  const { table, columns } = run;
  const mayCount = (column: number): boolean => {
    const heading = table.headings[column]!;
    return (
      !hints(heading, 'noAmount') &&
      (measuresIn(heading).length > 0 || hints(heading, 'recovery', 'expense', 'deductible'))
    );
  };
  const watched = [...columns.amounts.map(({ index }) => index), ...freeColumns(table, columns).filter(mayCount)];
  const wanted = new Map(watched.map((column) => [column, OF_EACH_COLUMN]));
  const sample: Cell[][] = [];
  let claims = 0;
  for await (const batch of sortedRows(table, columns)) {
    for (const { cells } of batch.filter(({ kind }) => kind === 'claim')) {
      const shown = [...wanted.keys()].filter((column) => /[1-9]/.test(textOf(cells[column])));
      if (++claims > FIRST_CLAIMS && shown.length === 0) continue;
      if (await isReadable(run, cells)) sample.push(cells.map(shortened));
      for (const column of shown) {
        if (wanted.get(column) === 1) wanted.delete(column);
        else wanted.set(column, wanted.get(column)! - 1);
      }
    }
    if (claims > FIRST_CLAIMS && wanted.size === 0) break;
  }
  return figuresOf(run, sample, claims <= FIRST_CLAIMS);
}

export async function* allClaims(run: Opening): AsyncGenerator<Figures> {
  for await (const batch of sortedRows(run.table, run.columns)) {
    const rows: Cell[][] = [];
    for (const { cells, kind } of batch) if (kind === 'claim' && (await isReadable(run, cells))) rows.push(cells);
    yield figuresOf(run, rows, false);
  }
}
