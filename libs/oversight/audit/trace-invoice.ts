import { type IQueryHandler, QueryBus, QueryHandler } from '@nestjs/cqrs';
import { z } from 'zod';
import { adjustmentSchema, counting, positionsOf, selectAdjustments, showAdjustment } from '#book/adjustments';
import { contractOf, contractSchema, versionsAt, viewOf } from '#book/contracts';
import { Ask, asKnown, attachmentsAt, eventsAt, EventStore, MAX_PAGE } from '#platform/event-store';
import { readStoredClaims } from '#book/intake';
import { invoiceSchema, readInvoice, withSendings } from '#finance/invoicing';
import { claimSchema, showValued, type Valued } from '#book/losses';
import { Currency } from '#core';
import { query } from '#platform/operations';
import { eventSchema, ListEvents } from './list-events.js';

export const traceSchema = z.object({
  invoice: invoiceSchema,
  adjustment: adjustmentSchema,
  contract: contractSchema.describe('As it stood when the adjustment was rated'),
  claims: z
    .array(claimSchema.extend({ contract: z.string() }))
    .describe("Each with its source file's name, hash and row"),
  events: z.array(eventSchema).describe('Who did each step'),
});
export type Trace = z.output<typeof traceSchema>;

export class TraceInvoice extends Ask<{ number: number; knownAt?: string }, Trace> {}

@QueryHandler(TraceInvoice)
export class TraceInvoiceHandler implements IQueryHandler<TraceInvoice> {
  constructor(
    private readonly store: EventStore,
    private readonly queries: QueryBus,
  ) {}

  async execute({ input: { number, knownAt } }: TraceInvoice): Promise<Trace> {
    const { items: events } = await this.queries.execute(
      new ListEvents({ invoice: number, knownAt, limit: 100 * MAX_PAGE }),
    );
    return this.store.read(knownAt, async (view) => {
      const invoice = (await withSendings(view, [await readInvoice(view, number)]))[0]!;
      const adjustment = (await selectAdjustments(view, 'a.position = $2', invoice.adjustmentPosition))[0]!;
      const positions = positionsOf(adjustment.inputs);
      const inputs = await eventsAt<Valued>(view.sql, positions);
      const stored = await attachmentsAt(view.sql, positions);
      const currency = Currency.of(invoice.currency);
      const claims = [...inputs.values()].flatMap((event) => {
        const text = stored.get(event.position);
        return text
          ? readStoredClaims(text).map((claim) => ({
              contract: contractOf(event),
              ...showValued(claim, event.data, currency),
            }))
          : [];
      });
      const contract = viewOf((await versionsAt(view.sql, [adjustment.inputs.terms])).get(adjustment.inputs.terms)!);
      return { invoice, adjustment: showAdjustment(adjustment), contract, claims, events };
    });
  }
}

export const traceQueries = [
  query({
    name: 'trace',
    summary: 'Follow a document back to its terms, its source rows and who did each step',
    route: 'GET /v1/invoices/:number/trace',
    params: { number: counting },
    input: asKnown,
    result: traceSchema,
    request: (input) => new TraceInvoice(input),
    cli: { usage: 'trace <number>', section: 'Look up', examples: ['17'], print: 'trace' },
  }),
];
