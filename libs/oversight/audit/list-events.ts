import { type IQueryHandler, QueryHandler } from '@nestjs/cqrs';
import { z } from 'zod';
import { counting, positionsOf, selectAdjustments } from '#book/adjustments';
import { contractOf, isOfContract, lookUpContract, streamOf } from '#book/contracts';
import { Conditions } from '#platform/database';
import {
  ATTACHMENT,
  Ask,
  type Catalog,
  EVENT_COLUMNS,
  EventStore,
  instantSchema,
  knownAtSchema,
  type Page,
  paging,
  parsed,
  sameNames,
  selectPage,
  type StoredEvent,
  type View,
} from '#platform/event-store';
import { dayText, readStoredClaims } from '#book/intake';
import { readInvoice } from '#finance/invoicing';
import { claimSchema, showValued, type Valued, valuesClaim } from '#book/losses';
import { Currency, flagSchema, line, nearest, quote, Refusal, strict } from '#core';
import { identifier } from '#rules/rating';
import { type Arranging, columns, list, type Shape } from '#platform/operations';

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

export class ListEvents extends Ask<Filter & Arranging, Page<EventView>> {}

@QueryHandler(ListEvents)
export class ListEventsHandler implements IQueryHandler<ListEvents> {
  constructor(private readonly store: EventStore) {}

  execute({ input }: ListEvents): Promise<Page<EventView>> {
    const { catalog } = this.store;
    const { type, claim, newestFirst } = input;
    if (type !== undefined && !catalog.typeNames.includes(type)) {
      throw new Refusal(
        'invalid-input',
        `${quote(type)} is not a type of event. Did you mean "${nearest(type, catalog.typeNames)}"?`,
      );
    }
    return this.store.read(input.knownAt, async (view) => {
      const show = async (rows: StoredEvent[]): Promise<EventView[]> => {
        const events: EventView[] = [];
        for (const row of rows) events.push(await showEvent(view, catalog, row, claim));
        return events;
      };
      return selectPage(view.sql, EVENTS, input, {
        from: 'events e',
        where: await conditionsOf(view, input),
        key: ['position'],
        descending: newestFirst,
        select: claim === undefined ? EVENT_COLUMNS : `${EVENT_COLUMNS}, ${ATTACHMENT} AS attachment`,
        show,
      });
    });
  }
}

async function showEvent(view: View, catalog: Catalog, row: StoredEvent, claim?: string): Promise<EventView> {
  const { data, reason = null, ...event } = parsed(row);
  const contract = isOfContract(event) ? contractOf(event) : undefined;
  const shown = { ...event, contract, reason, summary: catalog.typeOf(event).definition.describe(data), data };
  if (!row.attachment) return shown;
  const { terms } = await lookUpContract({ ...view, position: event.position }, contract!);
  const found = readStoredClaims(row.attachment).filter((each) => each.claim === claim);
  return { ...shown, claims: found.map((each) => showValued(each, data as Valued, Currency.of(terms.currency))) };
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
    .when(filter.to, 'recorded_at <= ?');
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
  'recordedAt:instant',
  'actor',
  'type',
  'contract',
  'effective:day?',
  { name: 'summary', value: summaryOf },
  'reason',
  'hash?',
);

const EVENTS: Shape<EventView> = {
  columns: eventColumns,
  labels: { position: 'No', recordedAt: 'Recorded (UTC)', actor: 'By', type: 'Event', summary: 'What', reason: 'Why' },
  sql: {
    ...sameNames('actor', 'reason'),
    // Both as it is stored and in words, so that "invoice issued" finds InvoiceIssued.
    type: "type || regexp_replace(type, '([A-Z])', ' \\1', 'g')",
    position: 'position',
    recordedAt: 'recorded_at',
    contract: `substring(stream FROM '^${streamOf('')}(.*)')`,
  },
};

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
    ...EVENTS,
    cli: {
      usage: 'audit [contract]',
      section: 'Look up',
      summary: 'Show who recorded what, when and why',
      examples: ['WC-1 --claim 00123', '--invoice 17', '--actor ana --from 2025-07-01'],
    },
  }),
];
