import { type IQueryHandler, QueryHandler } from '@nestjs/cqrs';
import { z } from 'zod';
import { Currency, daySchema, flagSchema, groupBy, line, nearest, quote, Refusal, strict } from '#core';
import { Accounts } from '#book/settings';
import { DOCUMENTS } from './old-documents.js';
import { Conditions } from '#platform/database';
import {
  Ask,
  EventStore,
  knownAtSchema,
  numberAfter,
  type Page,
  pageOf,
  paging,
  type View,
} from '#platform/event-store';
import { dayText, moneyText } from '#book/intake';
import { columns, list } from '#platform/operations';
import { describeAllocations, type Settlement, settlementSchema } from './settlement.js';

export const statementFilter = strict({
  payer: line(300),
  from: daySchema.optional(),
  to: daySchema.optional(),
  knownAt: knownAtSchema,
});

export const statementLineSchema = z.object({
  date: dayText,
  type: z.string().describe('That of a document or a cash entry, or brought-forward'),
  number: z.number().optional(),
  reference: z.string().nullable().describe("The contract, or the bank's reference"),
  currency: z.string(),
  amount: moneyText.describe('Positive raises what the payer owes'),
  balance: moneyText,
  oldNumber: z.string().optional().describe('Of a document that was taken over. Its number here is negative'),
  prefix: z.string().optional().describe("What is printed before a document's number"),
});
export type StatementLine = z.output<typeof statementLineSchema>;

/** The account that a name belongs to. It refuses a name that has had no document. */
export async function accountNamed(view: View, name: string): Promise<string> {
  const accounts = await Accounts.read(view);
  const rows = await view.sql.rows<{ payer: string }>(
    `SELECT DISTINCT payer FROM ${DOCUMENTS} d WHERE position <= $1`,
    [view.position],
  );
  const payers = rows.map((row) => accounts.of(row.payer));
  if (payers.includes(accounts.of(name))) return accounts.of(name);
  const hint = payers.length > 0 ? ` Did you mean "${nearest(name, payers)}"?` : '';
  throw new Refusal('not-found', `No document was issued to ${quote(name)}.${hint}`);
}

export async function readStatementLines(
  view: View,
  { payer, from, to }: ListStatement['input'],
): Promise<StatementLine[]> {
  const { sql, position } = view;
  const accounts = await Accounts.read(view);
  const all = await sql.rows<StatementLine>(
    `SELECT date, type, number, reference, currency, amount, sum(amount) OVER (PARTITION BY currency ORDER BY date, position) AS balance,
                old_number AS "oldNumber", prefix FROM (
           SELECT position, payer, issued AS date, number, contract AS reference, currency, amount, old_number, prefix,
                  CASE WHEN number < 0 AND cancels IS NOT NULL THEN 'withdrawal' WHEN amount > 0 THEN 'invoice' ELSE 'credit-note' END AS type
           FROM ${DOCUMENTS} d
           UNION ALL SELECT position, payer, date, number, reference, currency, -amount, NULL, NULL, type FROM settlements
           WHERE type <> 'transfer' OR amount <> 0) lines
         WHERE payer = ANY($1) AND position <= $2 ORDER BY currency, date, position`,
    [accounts.namesOf(payer), position],
  );
  for (const each of all) {
    each.oldNumber ??= undefined;
    each.prefix ??= undefined;
  }
  return [...groupBy(all, ({ currency }) => currency)].flatMap(([currency, lines]) => {
    const shown = lines.filter(({ date }) => date >= (from ?? '') && date <= (to ?? '9'));
    if (from === undefined) return shown;
    const balance = lines.findLast(({ date }) => date < from)?.balance ?? Currency.of(currency).format(0n);
    return [{ date: from, type: 'brought-forward', reference: null, currency, amount: balance, balance }, ...shown];
  });
}

/** A payer's statement of account, with a running balance in each currency. */
export class ListStatement extends Ask<z.output<typeof statementFilter>, StatementLine[]> {}

@QueryHandler(ListStatement)
export class ListStatementHandler implements IQueryHandler<ListStatement> {
  constructor(private readonly store: EventStore) {}

  execute({ input: { knownAt, ...filter } }: ListStatement): Promise<StatementLine[]> {
    return this.store.read(knownAt, async (view) => {
      if (knownAt === undefined) await accountNamed(view, filter.payer);
      return readStatementLines(view, filter);
    });
  }
}

export const entryFilter = strict({
  newestFirst: flagSchema.optional(),
  payer: line(300).optional(),
  knownAt: knownAtSchema,
  ...paging,
});
export const entrySchema = settlementSchema.extend({ actor: z.string(), reason: z.string().nullable() });
export type EntryView = z.output<typeof entrySchema>;

export class ListEntries extends Ask<z.output<typeof entryFilter>, Page<EntryView>> {}

@QueryHandler(ListEntries)
export class ListEntriesHandler implements IQueryHandler<ListEntries> {
  constructor(private readonly store: EventStore) {}

  execute({ input }: ListEntries): Promise<Page<EntryView>> {
    return this.store.read(input.knownAt, async (view) => {
      const { sql, position } = view;
      const names = input.payer === undefined ? undefined : (await Accounts.read(view)).namesOf(input.payer);
      const where = new Conditions()
        .when(position, 'position <= ?')
        .when(names, 'payer = ANY(?)')
        .when(numberAfter(input.after), `number ${input.newestFirst ? '<' : '>'} ?::bigint`);
      const rows = await sql.rows<{ number: number; data: string; actor: string; reason: string | null }>(
        `SELECT number, data, actor, reason FROM settlements JOIN events USING (position) WHERE ${where.text} ORDER BY number ${input.newestFirst ? 'DESC' : ''} LIMIT ${where.bind(input.limit + 1)}`,
        where.parameters,
      );
      return pageOf(
        rows,
        input.limit,
        ({ number }) => number,
        ({ data, actor, reason }) => ({ ...(JSON.parse(data) as Settlement), actor, reason }),
      );
    });
  }
}

export const statementQueries = [
  list({
    name: 'listEntries',
    summary: 'Payments, refunds, offsets and write-offs',
    route: 'GET /v1/payments',
    input: entryFilter,
    fields: { payer: { value: 'name', help: 'Of one payer' } },
    row: entrySchema,
    request: (filter) => new ListEntries(filter),
    columns: columns<EntryView>(
      'number:count',
      'type',
      'date:day',
      'payer',
      'amount:money',
      'currency',
      'reference',
      { name: 'applied', value: describeAllocations },
      'reason',
      'actor?',
    ),
    cli: { usage: 'payments', section: 'Look up', summary: 'List payments, refunds, offsets and write-offs' },
  }),
  list({
    name: 'listStatement',
    summary: "A payer's statement of account",
    route: 'GET /v1/statement',
    input: statementFilter,
    fields: { from: { help: 'The first day' }, to: { help: 'The last day' } },
    row: statementLineSchema,
    request: (filter) => new ListStatement(filter),
    columns: columns<StatementLine>(
      'date:day',
      'type',
      {
        name: 'number',
        type: 'count',
        value: ({ number, oldNumber }) => (oldNumber === undefined ? number : undefined),
      },
      'reference',
      'currency',
      'amount:money',
      'balance:money',
      'oldNumber',
    ),
    cli: {
      usage: 'statement <payer>',
      section: 'Look up',
      summary: "Show a payer's statement of account",
      examples: ['"Alder Freight" --from 2025-01-01'],
    },
  }),
];
