import { type IQueryHandler, QueryHandler } from '@nestjs/cqrs';
import { z } from 'zod';
import { counting } from '#book/adjustments';
import { lookUpContract } from '#book/contracts';
import { moneyText } from '#book/intake';
import { accountIn, Accounts } from '#book/settings';
import { flagSchema, line, strict } from '#core';
import { Conditions } from '#platform/database';
import {
  Ask,
  EventStore,
  inOrderOf,
  knownAtSchema,
  type Page,
  paging,
  selectPage,
  todayAt,
  type View,
} from '#platform/event-store';
import { type Arranging, columns, list, type Shape } from '#platform/operations';
import { identifier } from '#rules/rating';
import { invoiceSchema, selectInvoices } from './read-invoices.js';
import { isSentBy, withSendings } from './sendings.js';

const listedSchema = invoiceSchema.extend({
  balance: moneyText.optional().describe('What is still open. It is there if it is among the chosen columns'),
  dispute: z.string().optional().describe('Why it is disputed. It comes with the balance'),
});
type Listed = z.output<typeof listedSchema>;

export const invoiceFilter = strict({
  contract: identifier.optional(),
  number: counting.optional(),
  payer: line(300).optional(),
  type: z.enum(['invoice', 'credit-note']).optional(),
  run: z.uuid().optional(),
  unsent: flagSchema.optional().describe('Only those that have not been sent'),
  unpaid: flagSchema.optional().describe('Only those that are not settled'),
  overdue: flagSchema.optional().describe('Only those that are not settled, and past their due date'),
  newestFirst: flagSchema.optional(),
  knownAt: knownAtSchema,
  ...paging,
});

export const invoiceColumns = columns<Listed>(
  'number:count',
  'type',
  'contract',
  'adjustment:count',
  'revision:count?',
  'valuation:day?',
  'payer',
  'amount:money',
  'currency',
  'issued:day?',
  'due:day',
  'corrects:count',
  'actor?',
  'cancels:count',
  'replaces:count',
  'cancelledBy:count',
  'prefix',
  'sentAt:instant',
  'sentTo?',
  'remindedAt:instant?',
);

// The cash library keeps the tables that these read. `$1` is the view's position.
const BALANCE =
  'i.amount - coalesce((SELECT sum(amount) FROM allocations WHERE document = i.number AND position <= $1), 0)';
const DISPUTE =
  '(SELECT reason FROM disputes WHERE document = i.number AND position <= $1 ORDER BY position DESC LIMIT 1)';

const INVOICES: Shape<Listed> = {
  columns: [...invoiceColumns, { name: 'balance', type: 'money', onRequest: true, value: ({ balance }) => balance }],
  labels: { number: 'Document', balance: 'Still open', actor: 'By', sentAt: 'Sent', remindedAt: 'Reminded' },
  totals: ['amount', 'balance'],
  sql: {
    number: 'i.number',
    type: "CASE WHEN i.amount > 0 THEN 'invoice' ELSE 'credit-note' END",
    contract: 'i.contract',
    // A payer is found under the name of its account too.
    payer: "i.account || ' ' || i.payer",
    amount: 'i.amount',
    currency: 'i.currency',
    issued: 'i.issued',
    due: 'i.due',
    balance: BALANCE,
  },
};

interface Found {
  number: number;
  balance?: string;
  dispute?: string | null;
}

async function listed(view: View, found: Found[]): Promise<Listed[]> {
  const numbers = found.map(({ number }) => number);
  const invoices = await withSendings(
    view,
    await selectInvoices(view, new Conditions().when(numbers, 'i.number = ANY(?)')),
  );
  return inOrderOf(numbers, invoices, ({ number }) => number).map((invoice, i) => {
    const { balance, dispute } = found[i]!;
    return balance === undefined ? invoice : { ...invoice, balance, dispute: dispute ?? undefined };
  });
}

export class ListInvoices extends Ask<z.output<typeof invoiceFilter> & Arranging, Page<Listed>> {}

@QueryHandler(ListInvoices)
export class ListInvoicesHandler implements IQueryHandler<ListInvoices> {
  constructor(private readonly store: EventStore) {}

  execute({ input }: ListInvoices): Promise<Page<Listed>> {
    return this.store.read(input.knownAt, async (view) => {
      if (input.contract !== undefined && input.knownAt === undefined) await lookUpContract(view, input.contract);
      const accounts = await Accounts.read(view);
      const where = new Conditions()
        .when(view.position, 'i.position <= ?')
        .when(input.contract, 'i.contract = ?')
        .when(input.number, 'i.number = ?')
        .when(input.payer === undefined ? undefined : accounts.namesOf(input.payer), 'i.payer = ANY(?)')
        .when(input.type === undefined ? undefined : input.type === 'invoice', '(i.amount > 0) = ?')
        .when(input.run, 'i.run = ?')
        .when(input.overdue ? todayAt(input.knownAt) : undefined, 'i.due < ?');
      if (input.unsent) where.add(`NOT ${isSentBy('$1')}`);
      if (input.unpaid || input.overdue) where.add(`${BALANCE} <> 0`);
      const withBalance = input.columns?.includes('balance');
      return selectPage(view.sql, INVOICES, input, {
        from: `(SELECT *, ${accountIn('payer', where.bind(accounts.json))} AS account FROM invoices) i`,
        where,
        key: ['i.number'],
        descending: input.newestFirst,
        select: withBalance ? `i.number, ${BALANCE} AS balance, ${DISPUTE} AS dispute` : 'i.number',
        show: (found: Found[]) => listed(view, found),
      });
    });
  }
}

export const invoiceQueries = [
  list({
    name: 'listInvoices',
    summary: 'Invoices and credit notes',
    route: 'GET /v1/invoices',
    input: invoiceFilter,
    fields: {
      contract: { value: 'id', help: 'Of one contract' },
      number: { help: 'Only this document' },
      payer: { value: 'name', help: 'To one payer' },
      run: { value: 'id', help: 'Of one run' },
    },
    row: listedSchema,
    request: (filter) => new ListInvoices(filter),
    ...INVOICES,
    cli: {
      usage: 'invoices [contract]',
      section: 'Look up',
      summary: 'List invoices and credit notes',
      examples: ['--overdue --sort -amount', '--where issued=2025-07-01..2025-07-31 --summary'],
    },
  }),
];
