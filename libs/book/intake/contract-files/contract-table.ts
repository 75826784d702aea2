import { type Findings, plural, quote } from '#core';
import {
  type Cell,
  currencySignOf,
  Habits,
  type InspectedFile,
  openTables,
  refuseFile,
  RowLengths,
  type Table,
  textOf,
} from '#platform/tables';
import { signFits } from '../currency-signs.js';
import { warnOfDamage } from '../damaged-ids.js';
import { CellReader } from '../loss-runs/cell-reader.js';
import type { FileOptions } from '../loss-runs/read-options.js';
import { reportOnTable, type TableReport } from '../table-report.js';
import { nest, readTerm, termOf } from './term-cells.js';

export const MAX_CONTRACTS = 500_000;

/** Terms as a file states them, before they are checked. */
export interface StatedContract {
  /** The row of a table, or the place in a JSON list. */
  row: number;
  terms: unknown;
  /** The heading that each term was read from. */
  headings?: Record<string, string>;
}

/** The contracts of a file, or of one sheet. */
export interface StatedContracts {
  report: TableReport;
  stated: StatedContract[];
}

/** Tables with one contract a row and one term a column. An empty cell leaves its term out. */
export async function readContractTables(
  file: InspectedFile,
  options: FileOptions,
  findings: Findings,
): Promise<StatedContracts[]> {
  const tables = await openTables(file, options, {
    score: (cells) => cells.filter(termOf).length,
    fits: (cells) => ['id', 'kind'].every((term) => cells.some((cell) => termOf(cell) === term)),
  });
  const read: StatedContracts[] = [];
  for (const table of tables) read.push(await readTable(file, table, options, findings));
  return read;
}

async function readTable(
  file: InspectedFile,
  table: Table,
  options: FileOptions,
  findings: Findings,
): Promise<StatedContracts> {
  if (!table.headings.some((heading) => termOf(heading) === 'id')) {
    throw refuseFile(
      `No column is headed "id". Its headings are ${table.headings.slice(0, 20).map(quote).join(', ')}. Head each column with its term.`,
    );
  }
  // An unknown heading passes as a term, and is refused with the nearest known name.
  const terms = table.headings.map((heading, i) => termOf(heading) ?? (heading || `column ${i + 1}`));
  const twice = terms.find((term, i) => terms.indexOf(term) !== i);
  if (twice) throw refuseFile(`More than one column gives ${twice}. Keep one.`, table.headerRow);

  const habits = new Habits(table, options);
  const reader = new CellReader(table, habits, new RowLengths(table, [...terms.keys()], options), findings);
  const headings = Object.fromEntries(terms.map((term, i) => [term, table.headings[i]!]));
  const isTotal = (cells: Cell[]): boolean =>
    !textOf(cells[terms.indexOf('kind')]) && /^(?:grand )?totals?:?$/i.test(cells.map(textOf).find(Boolean) ?? '');
  const isContract = (cells: Cell[]): boolean =>
    cells.filter((cell) => textOf(cell) !== '').length > 1 &&
    !isTotal(cells) &&
    !cells.every((cell, i) => textOf(cell) === (table.headings[i] ?? ''));
  await habits.survey((cells, attempt) => {
    if (isContract(cells))
      terms.forEach((term, i) => textOf(cells[i]) && attempt(() => readTerm(term, cells[i]!, habits)));
  });

  const stated: StatedContract[] = [];
  for await (const { first, rows } of table.body()) {
    for (const [i, cells] of rows.entries()) {
      reader.start(first + i, cells);
      const filled = cells.map(textOf).filter(Boolean);
      if (filled.length === 1 || isTotal(cells))
        findings.warn('row-skipped', 'A row with no contract was skipped.', {
          ...reader.place(),
          message: quote(filled[0]!),
        });
      const read = isContract(cells) && !reader.hasSlipped() ? readRow(terms, reader, findings) : undefined;
      reader.finish();
      if (read && !reader.failed) stated.push({ row: reader.row, terms: read, headings });
    }
    if (stated.length > MAX_CONTRACTS) throw refuseFile(`Import at most ${plural(MAX_CONTRACTS, 'contract')} at once.`);
  }
  return { stated, report: reportOnTable({ file, table, habits }, new Map(terms.entries()), stated.length) };
}

function readRow(terms: readonly string[], reader: CellReader, findings: Findings): Record<string, unknown> {
  const { cells, habits } = reader;
  const currency = textOf(cells[terms.indexOf('currency')]).toUpperCase();
  if (cells.slice(terms.length).some(textOf))
    reader.fault(undefined, 'A cell stands in a column with no heading. Head it with its term, or empty it.');
  const read = terms.flatMap((term, column): [string, unknown][] => {
    const text = textOf(cells[column]);
    if (text === '') return [];
    if (term === 'id') warnOfDamage(cells[column], reader.place(column), findings);
    try {
      const value = readTerm(term, cells[column]!, habits);
      const sign =
        value !== text && typeof value === 'string' && /^-?[\d.]+$/.test(value) ? currencySignOf(text) : undefined;
      if (sign && !signFits(sign, currency))
        reader.fault(column, `${quote(text)} is not in the contract's currency, ${currency}. Correct one of them.`);
      return [[term, value]];
    } catch (error) {
      return reader.note(error, column) ?? [];
    }
  });
  const whole = read.find(([term]) => read.some(([other]) => other.startsWith(`${term}.`)))?.[0];
  if (whole)
    reader.fault(terms.indexOf(whole), `Parts of ${whole} also stand in columns of their own. Give it in one way.`);
  return nest(read);
}
