import { type Findings, plural, quote } from '#core';
import { type Cell, Habits, inspectFile, openTable, refuseFile, type Source, textOf } from '#platform/tables';
import { keyOf } from './columns/headings.js';
import { checkFileCount } from './file-count.js';
import { CellReader } from './loss-runs/cell-reader.js';
import type { FileOptions } from './loss-runs/read-options.js';

const MAX_ROWS = 200_000;

export interface RowSource {
  name: string;
  sha256: string;
  row: number;
}

/** The column of each field that the file has. */
export type ColumnsOf<Field extends string> = Partial<Record<Field, number>>;

/** A kind of table with one record a row, such as facts or cash entries. */
export interface RecordKind<Field extends string, Read> {
  noun: string;
  /** Each is tried on a heading's letters and digits, in lower case. The first that fits wins. */
  headings: Record<Field, RegExp>;
  /** A file must have one field of each list. */
  needs: Field[][];
  days: Field[];
  numbers: Field[];
  /** The default reads an amount. */
  readNumber?(cell: Cell, habits: Habits): unknown;
  read(reader: CellReader, at: ColumnsOf<Field>): Read | undefined;
}

/** Reads every file. What is wrong with them goes into `findings`. */
export async function readRecords<Field extends string, Read>(
  kind: RecordKind<Field, Read>,
  sources: readonly Source[],
  options: FileOptions,
  findings: Findings,
): Promise<(Read & { source: RowSource })[]> {
  checkFileCount(sources);
  const records: (Read & { source: RowSource })[] = [];
  for (const source of sources) {
    try {
      for await (const record of recordsIn(kind, source, options, findings)) {
        if (records.push(record) > MAX_ROWS) throw refuseFile(`Import at most ${plural(MAX_ROWS, 'row')} at once.`);
      }
    } catch (error) {
      findings.absorb(error, source.name);
    }
  }
  return records;
}

async function* recordsIn<Field extends string, Read>(
  kind: RecordKind<Field, Read>,
  source: Source,
  options: FileOptions,
  findings: Findings,
): AsyncGenerator<Read & { source: RowSource }> {
  const fieldOf = (heading: string): Field | undefined =>
    (Object.keys(kind.headings) as Field[]).find((field) => kind.headings[field].test(keyOf(heading)));
  const fits = (headings: string[]): boolean =>
    kind.needs.every((some) => some.some((field) => headings.map(fieldOf).includes(field)));
  const file = await inspectFile(source);
  const table = await openTable(file, options, { score: (cells) => cells.filter(fieldOf).length, fits });
  const { headings } = table;
  if (!fits(headings)) {
    const needed = kind.needs.map((some) => some.join(' or ')).join(', ');
    throw refuseFile(`It needs the columns ${needed}. It has ${headings.slice(0, 20).map(quote).join(', ')}.`);
  }

  const at: ColumnsOf<Field> = {};
  for (const [column, heading] of headings.entries()) {
    const field = fieldOf(heading);
    if (field && field in at)
      throw refuseFile(`More than one column could be the ${field}. Keep one.`, table.headerRow);
    if (field) at[field] = column;
    else if (heading)
      findings.warn('column-ignored', 'A column was ignored.', { file: file.name, message: quote(heading) });
  }

  const habits = new Habits(table, options);
  const readNumber = (cell: Cell): unknown => (kind.readNumber ? kind.readNumber(cell, habits) : habits.amount(cell));
  await habits.survey((cells, attempt) => {
    for (const field of kind.numbers) attempt(() => readNumber(cells[at[field] ?? -1] ?? ''));
    for (const field of kind.days) attempt(() => habits.day(cells[at[field] ?? -1]));
  });
  const reader = new CellReader(file.name, table, habits, findings);
  const lastUsed = headings.findLastIndex(fieldOf);
  let isEmpty = true;
  for await (const { first, rows } of table.body()) {
    for (const [i, cells] of rows.entries()) {
      if (!cells.some(textOf) || headings.every((heading, column) => heading === textOf(cells[column]))) continue;
      isEmpty = false;
      reader.start(first + i, cells);
      const record = reader.hasSlipped(lastUsed) ? undefined : kind.read(reader, at);
      reader.finish();
      if (record && !reader.failed)
        yield { ...record, source: { name: file.name, sha256: file.sha256, row: reader.row } };
    }
  }
  if (isEmpty) throw refuseFile(`It holds no ${kind.noun}.`);
}
