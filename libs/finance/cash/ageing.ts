import { type IQueryHandler, QueryHandler } from '@nestjs/cqrs';
import { z } from 'zod';
import { accountIn, Accounts } from '#book/settings';
import { Currency, type Day, daySchema, flagSchema, groupBy, line, strict, sum } from '#core';
import { Ask, EventStore, knownAtSchema, MAX_PAGE, todayAt, type View } from '#platform/event-store';
import { dayText, moneyText } from '#book/intake';
import { columns, list, showList } from '#platform/operations';
import { DOCUMENTS } from './old-documents.js';

export const ageingFilter = strict({
  payer: line(300).optional(),
  asOf: daySchema.optional().describe('The default is today, or the day of knownAt'),
  knownAt: knownAtSchema,
});

const ageingOptions = ageingFilter.extend({
  side: z.enum(['debits', 'credits']).optional().describe('Only debits, which are owed to us, or only credits'),
  totals: flagSchema.optional().describe('One row for each currency, in place of the payers'),
});

export const openItemFilter = ageingFilter.extend({
  documents: z
    .preprocess((given) => (given ? [given].flat() : given), z.array(z.coerce.number().pipe(z.int32())).max(MAX_PAGE))
    .optional()
    .describe('Only those with these numbers'),
});
type Filter = z.output<typeof openItemFilter>;

export const openItemSchema = z.object({
  payer: z.string(),
  currency: z.string(),
  number: z.number().nullable().describe('Null for money held on account, and negative for one that was taken over'),
  contract: z.string().nullable(),
  due: dayText.nullable(),
  daysOverdue: z.number().nullable(),
  amount: moneyText.nullable(),
  balance: moneyText,
  dispute: z.string().nullable(),
  oldNumber: z.string().optional().describe('Its number in the system that it was taken over from'),
  prefix: z.string().optional().describe('What is printed before its number'),
});
export type OpenItem = z.output<typeof openItemSchema>;

export async function readOpenItems(
  view: View,
  day: Day,
  { payer, documents }: Pick<Filter, 'payer' | 'documents'> = {},
): Promise<OpenItem[]> {
  const accounts = await Accounts.read(view);
  const ofPayer = (column: string): string => `($3::text[] IS NULL OR ${column} = ANY($3))`;
  // Cash for a document that was not yet issued on the day was, on that day, on account.
  const query = `
    WITH documents AS (SELECT * FROM ${DOCUMENTS} d WHERE position <= $1 AND issued <= $2 AND ${ofPayer('payer')}
                       AND ($4::int[] IS NULL OR number = ANY($4))),
    cash AS (SELECT ${accountIn('a.payer', '$5')} AS payer, a.currency, d.number, sum(a.amount) AS settled
             FROM allocations a LEFT JOIN documents d ON d.number = a.document
             WHERE a.position <= $1 AND a.date <= $2 AND ${ofPayer('a.payer')} AND ($4::int[] IS NULL OR d.number IS NOT NULL)
             GROUP BY 1, 2, 3)
    SELECT * FROM (
      SELECT ${accountIn('d.payer', '$5')} AS payer, d.currency, number, contract, due, greatest($2 - due, 0) AS "daysOverdue",
             amount, amount - coalesce(settled, 0) AS balance,
             (SELECT reason FROM disputes x WHERE document = number AND x.position <= $1 ORDER BY x.position DESC LIMIT 1) AS dispute,
             old_number AS "oldNumber", prefix
      FROM documents d LEFT JOIN (SELECT number, sum(settled) AS settled FROM cash GROUP BY 1) paid USING (number)
      UNION ALL SELECT payer, currency, NULL, NULL, NULL, NULL, NULL, -settled, NULL, NULL, NULL FROM cash WHERE number IS NULL) items
    WHERE balance <> 0 ORDER BY payer, currency, number > 0, abs(number)`;
  const names = payer === undefined ? undefined : accounts.namesOf(payer);
  const items = await view.sql.rows<OpenItem>(query, [view.position, day, names, documents, accounts.json]);
  for (const item of items) {
    item.oldNumber ??= undefined;
    item.prefix ??= undefined;
  }
  return items;
}

function openItems(store: EventStore, { asOf, knownAt, ...which }: Filter): Promise<OpenItem[]> {
  return store.read(knownAt, (view) => readOpenItems(view, asOf ?? todayAt(knownAt), which));
}

export class ListOpenItems extends Ask<Filter, OpenItem[]> {}

@QueryHandler(ListOpenItems)
export class ListOpenItemsHandler implements IQueryHandler<ListOpenItems> {
  constructor(private readonly store: EventStore) {}

  execute({ input }: ListOpenItems): Promise<OpenItem[]> {
    return openItems(this.store, input);
  }
}

export const agedSchema = z.object({
  payer: z.string(),
  currency: z.string(),
  notDue: moneyText,
  days1To30: moneyText,
  days31To60: moneyText,
  days61To90: moneyText,
  over90: moneyText,
  onAccount: moneyText,
  total: moneyText,
  disputed: moneyText.describe('The part of the total that is disputed'),
  debits: moneyText.describe('The part of the total that is owed to us'),
  credits: moneyText.describe('The part that we owe, which is negative'),
});
export type Aged = z.output<typeof agedSchema>;

export const isDebit = ({ balance }: OpenItem): boolean => !balance.startsWith('-');

/** Of items in one currency. */
export function age(items: readonly OpenItem[]): Aged {
  const currency = Currency.of(items[0]!.currency);
  const where = (test: (item: OpenItem) => boolean): string =>
    currency.format(sum(items.filter(test).map(({ balance }) => currency.parse(balance))));
  const between = (from: number, to: number): string =>
    where(({ daysOverdue }) => daysOverdue !== null && daysOverdue >= from && daysOverdue <= to);
  return {
    payer: items[0]!.payer,
    currency: currency.code,
    notDue: between(0, 0),
    days1To30: between(1, 30),
    days31To60: between(31, 60),
    days61To90: between(61, 90),
    over90: between(91, Infinity),
    onAccount: where(({ number }) => number === null),
    total: where(() => true),
    disputed: where(({ dispute }) => dispute !== null),
    debits: where(isDebit),
    credits: where((item) => !isDebit(item)),
  };
}

const AMOUNTS = [
  'notDue',
  'days1To30',
  'days31To60',
  'days61To90',
  'over90',
  'onAccount',
  'total',
  'disputed',
  'debits',
  'credits',
] as const;

function totalsOf(rows: readonly Aged[]): Aged[] {
  const byCurrency = [...groupBy(rows, ({ currency }) => currency)].sort(([a], [b]) => (a < b ? -1 : 1));
  return byCurrency.map(([code, some]) => {
    const currency = Currency.of(code);
    const sums = AMOUNTS.map((name) => [name, currency.format(sum(some.map((row) => currency.parse(row[name]))))]);
    return { payer: 'All payers', currency: code, ...Object.fromEntries(sums) } as Aged;
  });
}

const agedColumns = columns<Aged>('payer', 'currency', ...AMOUNTS.map((name) => `${name}:money` as const));

function printAgeing(rows: Aged[]): string[] {
  const totals = totalsOf(rows);
  return showList({ columns: agedColumns }, rows.length > totals.length ? [...rows, ...totals] : rows);
}

/** One row for each payer and currency. */
export class ListAgeing extends Ask<z.output<typeof ageingOptions>, Aged[]> {}

@QueryHandler(ListAgeing)
export class ListAgeingHandler implements IQueryHandler<ListAgeing> {
  constructor(private readonly store: EventStore) {}

  async execute({ input: { side, totals, ...filter } }: ListAgeing): Promise<Aged[]> {
    const all = await openItems(this.store, filter);
    const items = side === undefined ? all : all.filter((item) => isDebit(item) === (side === 'debits'));
    const rows = [...groupBy(items, ({ payer, currency }) => `${currency} ${payer}`).values()].map(age);
    return totals ? totalsOf(rows) : rows;
  }
}

const AS_OF = {
  payer: { value: 'name', help: 'Of one payer' },
  asOf: { help: 'As it stood on this day (default: today)' },
};

export const ageingQueries = [
  list({
    name: 'listOpenItems',
    summary: 'What is unpaid, and what is held on account',
    route: 'GET /v1/open-items',
    input: openItemFilter,
    fields: { ...AS_OF, documents: { flag: 'document', help: 'Only this document' } },
    row: openItemSchema,
    request: (filter) => new ListOpenItems(filter),
    sliced: true,
    columns: columns<OpenItem>(
      'payer',
      {
        name: 'number',
        type: 'count',
        value: ({ number, oldNumber }) => (oldNumber === undefined ? number : undefined),
      },
      { name: 'contract', value: ({ contract, number }) => (number === null ? '(on account)' : contract) },
      'due:day',
      'daysOverdue:count',
      'amount:money',
      'balance:money',
      'currency',
      'dispute',
      'oldNumber',
    ),
    cli: { usage: 'open-items', section: 'Look up', summary: 'List what is unpaid, and what is held on account' },
  }),
  list({
    name: 'listAgeing',
    summary: 'What each payer owes, by how long it is overdue',
    route: 'GET /v1/ageing',
    input: ageingOptions,
    fields: AS_OF,
    row: agedSchema,
    request: (filter) => new ListAgeing(filter),
    sliced: true,
    columns: agedColumns,
    cli: {
      usage: 'ageing',
      section: 'Look up',
      summary: 'Show what each payer owes, by how long it is overdue',
      examples: ['--as-of 2025-09-30', '--side debits'],
      print: printAgeing,
    },
  }),
];
