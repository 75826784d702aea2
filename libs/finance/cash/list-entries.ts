import { type IQueryHandler, QueryHandler } from '@nestjs/cqrs';
import { z } from 'zod';
import { accountIn, Accounts } from '#book/settings';
import { flagSchema, line, strict } from '#core';
import { Conditions } from '#platform/database';
import {
  Ask,
  eventsAt,
  EventStore,
  knownAtSchema,
  type Page,
  paging,
  sameNames,
  selectPage,
} from '#platform/event-store';
import { type Arranging, columns, list, type Shape } from '#platform/operations';
import { describeAllocations, type Settlement, settlementSchema } from './settlement.js';

export const entryFilter = strict({
  newestFirst: flagSchema.optional(),
  payer: line(300).optional(),
  knownAt: knownAtSchema,
  ...paging,
});
export const entrySchema = settlementSchema.extend({ actor: z.string(), reason: z.string().nullable() });
export type EntryView = z.output<typeof entrySchema>;

const ENTRIES: Shape<EntryView> = {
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
  labels: { number: 'No', applied: 'Settles', actor: 'By' },
  totals: ['amount'],
  sql: {
    ...sameNames('type', 'date', 'amount', 'currency', 'reference'),
    number: 'number',
    payer: "account || ' ' || payer",
  },
};

export class ListEntries extends Ask<z.output<typeof entryFilter> & Arranging, Page<EntryView>> {}

@QueryHandler(ListEntries)
export class ListEntriesHandler implements IQueryHandler<ListEntries> {
  constructor(private readonly store: EventStore) {}

  execute({ input }: ListEntries): Promise<Page<EntryView>> {
    return this.store.read(input.knownAt, async (view) => {
      const accounts = await Accounts.read(view);
      const where = new Conditions()
        .when(view.position, 'position <= ?')
        .when(input.payer === undefined ? undefined : accounts.namesOf(input.payer), 'payer = ANY(?)');
      return selectPage(view.sql, ENTRIES, input, {
        from: `(SELECT *, ${accountIn('payer', where.bind(accounts.json))} AS account FROM settlements) s`,
        where,
        key: ['number'],
        descending: input.newestFirst,
        select: 'position',
        show: async (found: { position: number }[]) => {
          const positions = found.map(({ position }) => position);
          const events = await eventsAt<Settlement>(view.sql, positions);
          return positions.map((position) => {
            const { data, actor, reason = null } = events.get(position)!;
            return { ...data, actor, reason };
          });
        },
      });
    });
  }
}

export const entryQueries = [
  list({
    name: 'listEntries',
    summary: 'Payments, refunds, offsets and write-offs',
    route: 'GET /v1/payments',
    input: entryFilter,
    fields: { payer: { value: 'name', help: 'Of one payer' } },
    row: entrySchema,
    request: (filter) => new ListEntries(filter),
    ...ENTRIES,
    cli: { usage: 'payments', section: 'Look up', summary: 'List payments, refunds, offsets and write-offs' },
  }),
];
