import { z } from 'zod';
import { flagSchema, isDay, line, nearest, quote, Refusal } from '#core';
import type { Column, Shape } from './columns.js';
import { paging } from './paging.js';

const MAX_FILTERS = 20;

/** What every list takes besides its own filters. */
export const arranging = {
  search: line(300).optional().describe('Only rows that hold this text, in any case'),
  where: z
    .preprocess((given) => (given === undefined ? given : [given].flat()), z.array(line(400)).max(MAX_FILTERS))
    .optional()
    .describe('A part of a text, as payer=north, or a range with either end, as amount=1000..5000'),
  sort: line(100)
    .optional()
    .describe('The column to sort by. With a minus before it the largest comes first, and amount:size ignores signs'),
  columns: line(2000).optional().describe('The columns of a table or a file, with commas between them'),
  summary: flagSchema.optional().describe('The count and the totals by currency, in place of the rows'),
  before: paging.after.describe('The "previous" of the next page'),
};

export type Arranging = Partial<z.output<z.ZodObject<typeof arranging & typeof paging>>>;

export type Filter<Row> = { column: Column<Row> } & ({ text: string } | { from?: string; to?: string });

/** How a list is asked for, checked against its columns. */
export interface Arrangement<Row> {
  filters: Filter<Row>[];
  sort?: { column: Column<Row>; descending: boolean; bySize: boolean };
  /** The chosen columns, or else the usual ones. */
  columns: Column<Row>[];
}

function columnNamed<Row>(among: readonly Column<Row>[], name: string, field: string): Column<Row> {
  const found = among.find((column) => column.name === name);
  if (found) return found;
  const names = among.map((column) => column.name);
  const message = `${quote(name)} is not among ${names.join(', ')}. Did you mean "${nearest(name, names)}"?`;
  throw new Refusal('invalid-input', `${field}: ${message}`);
}

function boundOf<Row>({ name, type }: Column<Row>, typed: string | undefined): string | undefined {
  const text = typed?.trim().replace('−', '-');
  if (!text) return undefined;
  if (type === 'day' || type === 'instant') {
    if (isDay(text)) return text;
    throw new Refusal('invalid-input', `${name}: ${quote(text)} is not a day. Write it like 2025-06-30.`);
  }
  if (/^-?(?:\d{1,3}(?:,\d{3}){1,7}|\d{1,24})(?:\.\d{1,12})?$/.test(text)) return text.replaceAll(',', '');
  throw new Refusal('invalid-input', `${name}: ${quote(text)} is not a number. Write it like 1,250.50.`);
}

function filterOf<Row>(among: readonly Column<Row>[], text: string): Filter<Row> {
  const [, name, value = ''] = /^\s*(\w+)\s*=(.+)$/.exec(text) ?? [];
  if (name === undefined)
    throw new Refusal('invalid-input', `where: ${quote(text)} cannot be read. Write it like amount=1000..5000.`);
  const column = columnNamed(among, name, 'where');
  if (!column.type) return { column, text: value.trim() };
  const dots = value.indexOf('..');
  const from = dots < 0 ? value : value.slice(0, dots);
  const to = dots < 0 ? value : value.slice(dots + 2);
  return { column, from: boundOf(column, from), to: boundOf(column, to) };
}

/** The columns that a list can be sorted and filtered by. */
export function arrangeable<Row>({ columns, sql }: Shape<Row>): Column<Row>[] {
  return sql ? columns.filter(({ name }) => Object.hasOwn(sql, name)) : columns;
}

function sortOf<Row>(among: readonly Column<Row>[], text: string): Arrangement<Row>['sort'] {
  const column = columnNamed(among, text.replace(/^-|:size$/g, ''), 'sort');
  return { column, descending: text.startsWith('-'), bySize: column.type === 'money' && text.endsWith(':size') };
}

export function arrangementOf<Row>(shape: Shape<Row>, { where = [], sort, columns }: Arranging): Arrangement<Row> {
  const among = arrangeable(shape);
  const chosen = columns?.split(',').map((name) => columnNamed(shape.columns, name.trim(), 'columns'));
  return {
    filters: where.map((text) => filterOf(among, text)),
    sort: sort ? sortOf(among, sort) : undefined,
    columns:
      chosen?.map((column) => ({ ...column, detail: false, onRequest: false })) ??
      shape.columns.filter(({ onRequest }) => !onRequest),
  };
}

/** The amounts to add up: those of the shape that are among the columns shown. */
export function summed<Row>({ totals = [] }: Shape<Row>, { columns }: Arrangement<Row>): Column<Row>[] {
  return columns.filter(({ name }) => totals.includes(name));
}
