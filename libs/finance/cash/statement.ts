import { type IQueryHandler, QueryHandler } from '@nestjs/cqrs';
import { z } from 'zod';
import { Currency, daySchema, flagSchema, groupBy, line, nearest, quote, Refusal, strict } from '#core';
import { Conditions } from '#platform/database';
import { Ask, EventStore, knownAtSchema, numberAfter, type Page, pageOf, paging } from '#platform/event-store';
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
});
export type StatementLine = z.output<typeof statementLineSchema>;

/** A payer's statement of account, with a running balance in each currency. */
export class ListStatement extends Ask<z.output<typeof statementFilter>, StatementLine[]> {}

@QueryHandler(ListStatement)
export class ListStatementHandler implements IQueryHandler<ListStatement> {
  constructor(private readonly store: EventStore) {}

  execute({ input: { payer, from, to, knownAt } }: ListStatement): Promise<StatementLine[]> {
    return this.store.read(knownAt, async ({ sql, position }) => {
      const all = await sql.rows<StatementLine>(
        `SELECT date, type, number, reference, currency, amount, sum(amount) OVER (PARTITION BY currency ORDER BY date, position) AS balance FROM (
           SELECT position, payer, issued AS date, CASE WHEN amount > 0 THEN 'invoice' ELSE 'credit-note' END AS type, number, contract AS reference, currency, amount FROM invoices
           UNION ALL SELECT position, payer, date, type, number, reference, currency, -amount FROM settlements) lines
         WHERE payer = $1 AND position <= $2 ORDER BY currency, date, position`,
        [payer, position],
      );
      if (all.length === 0 && knownAt === undefined) {
        const payers = (await sql.rows<{ payer: string }>('SELECT DISTINCT payer FROM invoices')).map(
          (row) => row.payer,
        );
        throw new Refusal(
          'not-found',
          `No document was issued to ${quote(payer)}.${payers.length > 0 ? ` Did you mean "${nearest(payer, payers)}"?` : ''}`,
        );
      }
      return [...groupBy(all, ({ currency }) => currency)].flatMap(([currency, lines]) => {
        const shown = lines.filter(({ date }) => date >= (from ?? '') && date <= (to ?? '9'));
        if (from === undefined) return shown;
        const balance = lines.findLast(({ date }) => date < from)?.balance ?? Currency.of(currency).format(0n);
        return [{ date: from, type: 'brought-forward', reference: null, currency, amount: balance, balance }, ...shown];
      });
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
    return this.store.read(input.knownAt, async ({ sql, position }) => {
      const where = new Conditions()
        .when(position, 'position <= ?')
        .when(input.payer, 'payer = ?')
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
      'number:count',
      'reference',
      'currency',
      'amount:money',
      'balance:money',
    ),
    cli: {
      usage: 'statement <payer>',
      section: 'Look up',
      summary: "Show a payer's statement of account",
      examples: ['"Alder Freight" --from 2025-01-01'],
    },
  }),
];
