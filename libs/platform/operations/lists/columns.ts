import { titleOf } from '#core';
import { type OutCell, type Sheet, writeCsv, writeXlsx } from '#platform/tables';
import { tableOrNone } from '#platform/terminal';

export interface Column<Row> {
  name: string;
  type?: 'money' | 'count' | 'day' | 'instant';
  /** Left out of the terminal's table, for want of room. */
  detail?: boolean;
  /** Left out everywhere, unless it is among the chosen columns. */
  onRequest?: boolean;
  value(row: Row): string | number | null | undefined;
}

/** What a list's rows can be sorted, filtered and added up by. */
export interface Shape<Row> {
  columns: Column<Row>[];
  /** The amounts that have a total in each currency. */
  totals?: string[];
  /** For a list that the database sorts and filters: SQL for each column that it can do so by. */
  sql?: Record<string, string>;
  /** Of those, the days and figures that a row may lack. */
  nullable?: string[];
  /** Headings in words, where the name of a column does not make a good one. */
  labels?: Record<string, string>;
}

export function labelOf({ labels = {} }: Pick<Shape<never>, 'labels'>, name: string): string {
  return labels[name] ?? titleOf(name);
}

type Marks = `${'' | ':money' | ':count' | ':day' | ':instant'}${'' | '?'}`;
type Spec<Row> = `${keyof Row & string}${Marks}` | Column<Row>;

/** `'due:day?'` is the field `due`, a day, and a detail. */
export function columns<Row>(...specs: Spec<Row>[]): Column<Row>[] {
  return specs.map((spec) => {
    if (typeof spec !== 'string') return spec;
    const [name, type] = spec.replace('?', '').split(':') as [keyof Row & string, Column<Row>['type']];
    const value = (row: Row): string => (Array.isArray(row[name]) ? row[name].join('; ') : row[name]) as string;
    return { name, type, detail: spec.endsWith('?'), value };
  });
}

/** How the terminal's table marks the heading of each type of column. */
const MARKS = { money: '$', count: '#', day: '', instant: '', text: '' };
const WIDTHS = { money: 17, day: 12, count: 8, instant: 24, text: 24 };

export function showList<Row>({ columns }: { columns: Column<Row>[] }, rows: readonly Row[]): string[] {
  const shown = columns.filter(({ detail, onRequest }) => !detail && !onRequest);
  return tableOrNone(
    shown.map(({ name, type }) => titleOf(name) + MARKS[type ?? 'text']),
    rows.map((row) => shown.map((column) => column.value(row))),
  );
}

function cellOf<Row>({ type, ...column }: Column<Row>, row: Row): OutCell {
  const text = column.value(row)?.toString();
  if (text === undefined || !type || type === 'instant') return text;
  return type === 'day' ? { day: text } : { number: text, money: type === 'money' };
}

/** The list as a file. The first rows are read before anything is written, so that a refusal leaves no part of one. */
export async function exportList<Row>(
  list: { word: string; columns: Column<Row>[]; heading?: (name: string) => string },
  batches: AsyncIterable<Row[]>,
  format: 'csv' | 'xlsx',
): Promise<AsyncIterable<string | Buffer>> {
  const { heading = String } = list;
  const iterator = batches[Symbol.asyncIterator]();
  const first = await iterator.next();
  async function* rows(): AsyncGenerator<OutCell[][]> {
    yield [list.columns.map(({ name, type }) => ({ heading: heading(name), right: !!type && type !== 'instant' }))];
    for (let next = first; !next.done; next = await iterator.next()) {
      yield next.value.map((row) => list.columns.map((column) => cellOf(column, row)));
    }
  }
  const widths = list.columns.map((column) => Math.max(column.name.length + 2, WIDTHS[column.type ?? 'text']));
  const sheet: Sheet = { name: list.word, widths, frozen: true, rows: rows() };
  return format === 'csv' ? writeCsv(sheet) : writeXlsx([sheet]);
}
