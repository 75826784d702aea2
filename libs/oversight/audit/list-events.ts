import { type IQueryHandler, QueryHandler } from '@nestjs/cqrs';
import { z } from 'zod';
import { counting, positionsOf, selectAdjustments } from '#book/adjustments';
import { contractOf, isOfContract, lookUpContract, streamOf } from '#book/contracts';
import { Conditions } from '#platform/database';
import {
  Ask,
  EVENT_COLUMNS,
  EventStore,
  instantSchema,
  knownAtSchema,
  numberAfter,
  type Page,
  pageOf,
  paging,
  parsed,
  type StoredEvent,
  type View,
} from '#platform/event-store';
import { dayText, readStoredClaims } from '#book/intake';
import { readInvoice } from '#finance/invoicing';
import { claimSchema, showValued, type Valued, valuesClaim } from '#book/losses';
import { Currency, flagSchema, line, nearest, quote, Refusal, strict } from '#core';
import { identifier } from '#rules/rating';
import { columns, list } from '#platform/operations';

export const eventFilter = strict({
  contract: identifier.optional(),
  claim: identifier.optional().describe('The valuations that hold this claim, and its exclusions'),
  invoice: counting.optional().describe('All that led to this document, and what became of it'),
  actor: line(200).optional(),
  type: line(100).optional(),
  from: instantSchema('start').optional().describe('Recorded at or after'),
  to: instantSchema('end').optional().describe('Recorded at or before'),
  newestFirst: flagSchema.optional(),
  knownAt: knownAtSchema,
  ...paging,
});
type Filter = z.output<typeof eventFilter>;

export const eventSchema = z.object({
  position: z.number(),
  type: z.string(),
  version: z.number(),
  stream: z.string(),
  contract: z.string().optional(),
  actor: z.string(),
  reason: z.string().nullable(),
  effective: dayText,
  recordedAt: z.string(),
  hash: z.string(),
  summary: z.string(),
  data: z.unknown(),
  claims: z.array(claimSchema).optional().describe('With the claim filter: that claim as this event values it'),
});
export type EventView = z.output<typeof eventSchema>;

export class ListEvents extends Ask<Filter, Page<EventView>> {}

@QueryHandler(ListEvents)
export class ListEventsHandler implements IQueryHandler<ListEvents> {
  constructor(private readonly store: EventStore) {}

  execute({ input }: ListEvents): Promise<Page<EventView>> {
    const { catalog } = this.store;
    const { type, claim, newestFirst, limit } = input;
    if (type !== undefined && !catalog.typeNames.includes(type)) {
      throw new Refusal(
        'invalid-input',
        `${quote(type)} is not a type of event. Did you mean "${nearest(type, catalog.typeNames)}"?`,
      );
    }
    return this.store.read(input.knownAt, async (view) => {
      const where = await conditionsOf(view, input);
      const rows = await view.sql.rows<StoredEvent>(
        `SELECT ${EVENT_COLUMNS}${claim === undefined ? '' : ', attachment'} FROM events e
         WHERE ${where.text} ORDER BY position ${newestFirst ? 'DESC' : ''} LIMIT ${where.bind(limit + 1)}`,
        where.parameters,
      );
      const page = pageOf(
        rows,
        limit,
        ({ position }) => position,
        (row): EventView => {
          const { data, reason = null, ...event } = parsed(row);
          const contract = isOfContract(event) ? contractOf(event) : undefined;
          return { ...event, contract, reason, summary: catalog.typeOf(event).definition.describe(data), data };
        },
      );
      for (const [i, event] of page.items.entries()) {
        const { attachment } = rows[i]!;
        if (!attachment) continue;
        const currency = Currency.of(
          (await lookUpContract({ ...view, position: event.position }, event.contract!)).terms.currency,
        );
        const found = readStoredClaims(attachment).filter((each) => each.claim === claim);
        event.claims = found.map((each) => showValued(each, event.data as Valued, currency));
      }
      return page;
    });
  }
}

async function conditionsOf(view: View, filter: Filter): Promise<Conditions> {
  const { contract, invoice } = filter;
  if (contract !== undefined && filter.knownAt === undefined) await lookUpContract(view, contract);
  const named = "type IN ('ClaimExcluded', 'ClaimIncluded') THEN data::json ->> 'claim' = ?";
  const stream = contract === undefined ? undefined : streamOf(contract);
  const trail = invoice === undefined ? undefined : await trailOf(view, invoice);
  return new Conditions()
    .when(view.position, 'position <= ?')
    .when(stream, 'stream = ?')
    .when(filter.claim, `CASE WHEN ${named} ELSE ${valuesClaim('?')} END`)
    .when(trail, 'position = ANY(?)')
    .when(filter.actor, 'actor = ?')
    .when(filter.type, 'type = ?')
    .when(filter.from, 'recorded_at >= ?')
    .when(filter.to, 'recorded_at <= ?')
    .when(numberAfter(filter.after), filter.newestFirst ? 'position < ?' : 'position > ?');
}

/** The document, its adjustment and period, every change of terms and exclusion up to then, the losses, the mail and the cash. */
export async function trailOf(view: View, number: number): Promise<number[]> {
  const invoice = await readInvoice(view, number);
  const [adjustment] = await selectAdjustments(view, 'a.position = $2', invoice.adjustmentPosition);
  const { contract, position, inputs } = adjustment!;
  const rows = await view.sql.rows<{ position: number }>(
    `SELECT position FROM contract_versions WHERE contract = $1 AND position < $2 UNION ALL
     SELECT position FROM exclusions WHERE contract = $1 AND position < $3 UNION ALL
     SELECT position FROM periods WHERE contract = $1 AND number = $4 UNION ALL
     SELECT position FROM adjustment_steps WHERE adjustment = $3 AND status <> 'invoiced' UNION ALL
     SELECT position FROM invoices WHERE $5 IN (cancels, replaces) OR number = $6 UNION ALL
     SELECT position FROM allocations WHERE document = $5 UNION ALL
     SELECT position FROM disputes WHERE document = $5 UNION ALL
     SELECT s.position FROM message_documents JOIN message_steps s USING (message) WHERE document = $5 AND status <> 'queued'`,
    [contract, invoice.position, position, invoice.adjustment, number, invoice.cancels ?? invoice.replaces],
  );
  return [invoice.position, position, ...positionsOf(inputs), ...rows.map((row) => row.position)];
}

function summaryOf({ summary, claims = [] }: EventView): string {
  const figures = claims.map(
    ({ claim, paid = '-', incurred = '-', file, row }) =>
      `${claim}: paid ${paid}, incurred ${incurred}${file ? ` (${file}, row ${row})` : ''}`,
  );
  return figures.join('; ') || summary;
}

export const eventColumns = columns<EventView>(
  'position:count',
  'recordedAt',
  'actor',
  'type',
  'contract',
  'effective:day?',
  { name: 'summary', value: summaryOf },
  'reason',
  'hash?',
);

export const eventQueries = [
  list({
    name: 'listEvents',
    summary: 'Who recorded what, when and why',
    route: 'GET /v1/audit',
    input: eventFilter,
    fields: {
      contract: { value: 'id', help: 'Of one contract' },
      claim: { value: 'number' },
      actor: { value: 'name', help: 'Recorded by this person' },
      type: { help: 'Of one type, such as LossesRestated' },
      from: { value: 'instant' },
      to: { value: 'instant' },
    },
    row: eventSchema,
    request: (filter) => new ListEvents(filter),
    columns: eventColumns,
    cli: {
      usage: 'audit [contract]',
      section: 'Look up',
      summary: 'Show who recorded what, when and why',
      examples: ['WC-1 --claim 00123', '--invoice 17', '--actor ana --from 2025-07-01'],
    },
  }),
];
