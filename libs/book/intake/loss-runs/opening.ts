import { quote, type Ratio } from '#core';
import { type Cell, Habits, RowLengths, type Table, textOf, Undecided } from '#platform/tables';
import { isNotGiven } from '../columns/figures.js';
import type { Columns } from '../columns/find-columns.js';
import { scaleIn, SCALES } from '../columns/scale.js';
import { type Asked, asking } from '../questions/ask.js';
import { readNumber } from '../read-number.js';
import type { LossRunOptions } from './read-options.js';
import { rowClassifier } from './row-kinds.js';

/** A loss run whose columns are found, and whose cells can be read. */
export interface Opening {
  table: Table;
  columns: Columns;
  options: LossRunOptions;
  habits: Habits;
  lengths: RowLengths;
  /** What one unit in the file stands for. */
  scale: bigint;
  /** A cell's amount as it is written. "n/a" is a blank. */
  amount: (cell: Cell | undefined) => Ratio | undefined;
  /** An amount of a column in units of its currency. */
  scaled: (amount: Ratio | undefined, column: number) => Ratio | undefined;
  /** Settles the decimal mark and the day-month order, also by `more` columns of numbers. False when that has been tried. */
  survey: (more?: readonly number[], moreDays?: readonly number[]) => Promise<boolean>;
}

export function openCells(table: Table, columns: Columns, options: LossRunOptions): Opening {
  const habits = new Habits(table, options);
  const classify = rowClassifier(table, columns);
  const { lossDate, valuation, policyEffective, transactionDate, reportDate, amountType, ...others } = columns.text;
  const dateColumns = [lossDate, valuation, policyEffective, transactionDate].filter((column) => column !== undefined);
  const survey = (more: readonly number[] = [], moreDays: readonly number[] = []): Promise<boolean> =>
    habits.survey((cells, attempt) => {
      if (['note', 'header', 'blank'].includes(classify(cells))) return;
      if (!habits.decimal.chosen) for (const { index } of columns.amounts) attempt(() => habits.amount(cells[index]));
      if (!habits.decimal.chosen) for (const index of more) attempt(() => readNumber(cells[index] ?? '', habits));
      if (!habits.dates.chosen)
        for (const index of [...dateColumns, ...moreDays]) attempt(() => habits.day(cells[index]));
    });

  const scale = SCALES[options.amountsIn ?? 'units'];
  // Where only some headings state a scale, the other columns are in units.
  const stating = table.headings.map((heading) => scaleIn(heading) !== undefined);
  const isScaled = (column: number): boolean =>
    stating[column]! || !stating.includes(true) || table.titles.some(scaleIn);
  const used = [...columns.amounts.map(({ index }) => index), ...dateColumns, ...Object.values(others)];
  return {
    table,
    columns,
    options,
    habits,
    survey,
    scale,
    lengths: new RowLengths(
      table,
      used.filter((column) => column !== undefined),
      {
        shortRows: options.shortRows,
        needsLast: columns.amounts.some(({ index }) => index === table.headings.length - 1),
      },
    ),
    amount: (cell) => (isNotGiven(textOf(cell)) ? undefined : habits.amount(cell)),
    scaled: (amount, column) => (scale !== 1n && isScaled(column) ? amount?.times(scale) : amount),
  };
}

/** Reads a cell, after looking through the file if its reading is still open. */
export async function settled<T>({ survey }: Opening, read: () => T): Promise<T> {
  try {
    return read();
  } catch (error) {
    if (error instanceof Undecided && (await survey())) return read();
    throw error;
  }
}

/** The question that a title, heading or note raises by stating a scale, unless the user has answered it. */
export function askAboutScale({ table, options }: Opening, text: string, row?: number): Asked | undefined {
  const scale = options.amountsIn === undefined ? scaleIn(text) : undefined;
  if (!scale) return undefined;
  const proposals = [
    { label: `They are in ${scale}`, options: { amountsIn: scale } },
    { label: 'They are in full after all', options: { amountsIn: 'units' } },
  ];
  return asking({ file: table.name, row }, { text: `${quote(text)} says that amounts are not in units.`, proposals });
}
