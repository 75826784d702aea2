import { type Findings, plural, quote } from '#core';
import {
  type Cell,
  Habits,
  type InspectedFile,
  inspectFile,
  openTables,
  refuseFile,
  RowLengths,
  type Source,
  type Table,
  textOf,
} from '#platform/tables';
import { keyOf } from './columns/headings.js';
import { checkFileCount } from './file-count.js';
import { CellReader } from './loss-runs/cell-reader.js';
import type { FileOptions } from './loss-runs/read-options.js';
import { reportOnTable, type TableReport } from './table-report.js';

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

export interface Records<Read> {
  records: (Read & { source: RowSource })[];
  files: TableReport[];
}

function fieldIn<Field extends string>({ headings }: RecordKind<Field, unknown>, heading: string): Field | undefined {
  return (Object.keys(headings) as Field[]).find((field) => headings[field].test(keyOf(heading)));
}

function fits<Field extends string>(kind: RecordKind<Field, unknown>, headings: string[]): boolean {
  const fields = headings.map((heading) => fieldIn(kind, heading));
  return kind.needs.every((some) => some.some((field) => fields.includes(field)));
}

/** Reads every file. What is wrong with them goes into `findings`. */
export async function readRecords<Field extends string, Read>(
  kind: RecordKind<Field, Read>,
  sources: readonly Source[],
  options: FileOptions,
  findings: Findings,
): Promise<Records<Read>> {
  checkFileCount(sources);
  const into: Records<Read> = { records: [], files: [] };
  const expected = {
    score: (cells: string[]) => cells.filter((cell) => fieldIn(kind, cell)).length,
    fits: (headings: string[]) => fits(kind, headings),
  };
  for (const source of sources) {
    try {
      const file = await inspectFile(source);
      for (const table of await openTables(file, options, expected))
        await readTable(kind, { file, table, options }, into, findings);
    } catch (error) {
      findings.absorb(error, source.name);
    }
  }
  return into;
}

async function readTable<Field extends string, Read>(
  kind: RecordKind<Field, Read>,
  { file, table, options }: { file: InspectedFile; table: Table; options: FileOptions },
  { records, files }: Records<Read>,
  findings: Findings,
): Promise<void> {
  const { headings } = table;
  if (!fits(kind, headings)) {
    const needed = kind.needs.map((some) => some.join(' or ')).join(', ');
    throw refuseFile(`It needs the columns ${needed}. It has ${headings.slice(0, 20).map(quote).join(', ')}.`);
  }

  const at: ColumnsOf<Field> = {};
  for (const [column, heading] of headings.entries()) {
    const field = fieldIn(kind, heading);
    if (field && field in at)
      throw refuseFile(`More than one column could be the ${field}. Keep one.`, table.headerRow);
    if (field) at[field] = column;
    else if (heading)
      findings.warn('column-ignored', 'A column was ignored.', { file: table.name, message: quote(heading) });
  }

  const habits = new Habits(table, options);
  const readNumber = (cell: Cell): unknown => (kind.readNumber ? kind.readNumber(cell, habits) : habits.amount(cell));
  await habits.survey((cells, attempt) => {
    for (const field of kind.numbers) attempt(() => readNumber(cells[at[field] ?? -1] ?? ''));
    for (const field of kind.days) attempt(() => habits.day(cells[at[field] ?? -1]));
  });
  const uses = new Map(Object.entries<number | undefined>(at).map(([field, column]) => [column!, field]));
  const lengths = new RowLengths(table, [...uses.keys()], options);
  const reader = new CellReader(table, habits, lengths, findings);
  const before = records.length;
  let isEmpty = true;
  for await (const { first, rows } of table.body()) {
    for (const [i, cells] of rows.entries()) {
      if (!cells.some(textOf) || headings.every((heading, column) => heading === textOf(cells[column]))) continue;
      isEmpty = false;
      reader.start(first + i, cells);
      const record = reader.hasSlipped() ? undefined : kind.read(reader, at);
      reader.finish();
      if (record && !reader.failed)
        records.push({ ...record, source: { name: table.name, sha256: file.sha256, row: reader.row } });
      if (records.length > MAX_ROWS) throw refuseFile(`Import at most ${plural(MAX_ROWS, 'row')} at once.`);
    }
  }
  if (isEmpty) throw refuseFile(`It holds no ${kind.noun}.`);
  files.push(reportOnTable({ file, table, habits }, uses, records.length - before));
}
