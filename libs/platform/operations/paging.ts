import { z } from 'zod';
import { Refusal } from '#core';

export const MAX_PAGE = 1000;

export interface Page<Item> {
  items: Item[];
  /** Pass it as `after` for the next page. Absent on the last one. */
  next?: string;
  /** What the reader should know of the list as a whole. */
  note?: string;
}

export const paging = {
  after: z
    .string()
    .max(400)
    .regex(/^[\w-]+$/, 'Give the "next" of the previous page.')
    .optional()
    .describe('The "next" of the previous page'),
  limit: z.coerce.number().int().min(1).max(MAX_PAGE).default(100).describe('The size of a page'),
};

/** The key that a cursor stands for. Paging by key keeps pages whole while the ledger grows. */
export function keyAfter(after: string | undefined): string | undefined {
  if (after === undefined) return undefined;
  return Buffer.from(after, 'base64url').toString().replaceAll('\0', '');
}

export function numberAfter(after: string | undefined): number | undefined {
  const key = keyAfter(after);
  if (key !== undefined && !/^\d{1,15}$/.test(key))
    throw new Refusal('invalid-input', 'after: Give the "next" of the previous page.');
  return key === undefined ? undefined : Number(key);
}

/** `rows` were read with a limit one above the page's, to tell whether there are more. */
export function pageOf<Row, Item>(
  rows: Row[],
  limit: number,
  keyOf: (row: Row) => string | number,
  show: (row: Row) => Item,
): Page<Item> {
  const items = rows.slice(0, limit).map((row) => show(row));
  return rows.length > limit
    ? { items, next: Buffer.from(String(keyOf(rows[limit - 1]!))).toString('base64url') }
    : { items };
}

/** For a report that is worked out whole, and comes whole unless a limit is given. */
export const optionalPaging = { after: paging.after, limit: paging.limit.unwrap().optional() };

export function sliceOf<Item>(all: Item[], after: string | undefined, limit = all.length): Page<Item> {
  const from = numberAfter(after) ?? 0;
  return pageOf(
    all.slice(from, from + limit + 1),
    limit,
    () => from + limit,
    (item) => item,
  );
}

export function pageSchema(item: z.ZodType): z.ZodType {
  return z.object({
    items: z.array(item),
    next: z.string().optional().describe('Pass it as `after` for the next page'),
    note: z.string().optional().describe('What to know of the list as a whole'),
  });
}
