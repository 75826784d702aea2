import { type IQueryHandler, QueryHandler } from '@nestjs/cqrs';
import { z } from 'zod';
import { Currency, daySchema, groupBy, line, nearest, quote, Refusal, strict } from '#core';
import { Accounts } from '#book/settings';
import { DOCUMENTS } from './old-documents.js';
import { Ask, EventStore, knownAtSchema, type View } from '#platform/event-store';
import { dayText, moneyText } from '#book/intake';
import { columns, list } from '#platform/operations';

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

export const statementQueries = [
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
