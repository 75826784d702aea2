import { z } from 'zod';
import { Refusal } from '#core';

export const MAX_PAGE = 1000;

export interface Page<Item> {
  items: Item[];
  /** Pass it as `after` for the next page. Absent on the last one. */
  next?: string;
  /** Pass it as `before` for the page before. Only a sorted list has it. */
  previous?: string;
  /** What the reader should know of the list as a whole. */
  note?: string;
  summary?: Summary;
}

const summarySchema = z.object({
  count: z.number(),
  totals: z.array(z.object({ currency: z.string(), amounts: z.record(z.string(), z.string()) })),
});
export type Summary = z.output<typeof summarySchema>;

export const NOT_A_CURSOR = 'Give the "next" of the previous page.';

export function cursorOf(key: string | number): string {
  return Buffer.from(String(key)).toString('base64url');
}

export const paging = {
  after: z
    .string()
    .max(4000)
    .regex(/^[\w-]+$/, NOT_A_CURSOR)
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
  if (key !== undefined && !/^\d{1,15}$/.test(key)) throw new Refusal('invalid-input', `after: ${NOT_A_CURSOR}`);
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
  return rows.length > limit ? { items, next: cursorOf(keyOf(rows[limit - 1]!)) } : { items };
}

/** For a report that is worked out whole, and comes whole unless a limit is given. */
export const optionalPaging = { after: paging.after, limit: paging.limit.unwrap().optional() };

export function pageSchema(item: z.ZodType): z.ZodType {
  return z.object({
    items: z.array(item),
    next: z.string().optional().describe('Pass it as `after` for the next page'),
    previous: z.string().optional().describe('Of a sorted list. Pass it as `before` for the page before'),
    summary: summarySchema.optional().describe('If it was asked for, in place of the items'),
    note: z.string().optional().describe('What to know of the list as a whole'),
  });
}
