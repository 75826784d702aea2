import { type IQueryHandler, QueryHandler } from '@nestjs/cqrs';
import { z } from 'zod';
import { daySchema, flagSchema, line, strict } from '#core';
import {
  Ask,
  EventStore,
  knownAtSchema,
  MAX_PAGE,
  type Page,
  readKept,
  type RowsOf,
  sameNames,
  selectPage,
} from '#platform/event-store';
import { type Arranging, columns, list, type Shape } from '#platform/operations';
import { keptOpenItems, type OpenItem, openItemSchema, openItemsSql, showOpenItem } from './open-items.js';

export const accountFilter = strict({
  payer: line(300).optional(),
  asOf: daySchema.optional().describe('The default is today, or the day of knownAt'),
  knownAt: knownAtSchema,
});

export const ACCOUNT_WORDINGS = {
  payer: { value: 'name', help: 'Of one payer' },
  asOf: { help: 'As it stood on this day (default: today)' },
};

const openItemFilter = accountFilter.extend({
  documents: z
    .preprocess((given) => (given ? [given].flat() : given), z.array(z.coerce.number().pipe(z.int32())).max(MAX_PAGE))
    .optional()
    .describe('Only those with these numbers'),
  overdue: flagSchema.optional().describe('Only those that are past their due date'),
});

const OPEN_ITEMS: Shape<OpenItem> = {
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
  labels: { number: 'Document', balance: 'Still open' },
  totals: ['amount', 'balance'],
  sql: {
    ...sameNames('number', 'contract', 'due', 'daysOverdue', 'amount', 'balance', 'currency', 'dispute', 'oldNumber'),
    payer: 'payer',
  },
  nullable: ['number', 'due', 'daysOverdue', 'amount'],
};

export class ListOpenItems extends Ask<z.output<typeof openItemFilter> & Arranging, Page<OpenItem>> {}

@QueryHandler(ListOpenItems)
export class ListOpenItemsHandler implements IQueryHandler<ListOpenItems> {
  constructor(private readonly store: EventStore) {}

  execute({ input }: ListOpenItems): Promise<Page<OpenItem>> {
    const { payer, documents } = input;
    const which = { payers: payer === undefined ? undefined : [payer], documents };
    const rows: RowsOf | undefined =
      (payer ?? documents) === undefined ? undefined : (view, day, where) => openItemsSql(view, day, where, which);
    return readKept(this.store, keptOpenItems, { ...input, rows }, ({ sql }, from, where) =>
      selectPage(sql, OPEN_ITEMS, input, {
        from,
        where: input.overdue ? where.add('"daysOverdue" > 0') : where,
        key: ['payer', 'currency', 'rank'],
        select: 'r.*',
        show: (found: OpenItem[]) => found.map(showOpenItem),
      }),
    );
  }
}

export const openItemQueries = [
  list({
    name: 'listOpenItems',
    summary: 'What is unpaid, and what is held on account',
    route: 'GET /v1/open-items',
    input: openItemFilter,
    fields: { ...ACCOUNT_WORDINGS, documents: { flag: 'document', help: 'Only this document' } },
    row: openItemSchema,
    request: (filter) => new ListOpenItems(filter),
    ...OPEN_ITEMS,
    cli: { usage: 'open-items', section: 'Look up', summary: 'List what is unpaid, and what is held on account' },
  }),
];
