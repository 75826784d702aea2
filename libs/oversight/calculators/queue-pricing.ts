import { randomUUID } from 'node:crypto';
import { CommandHandler, type ICommandHandler, type IQueryHandler, QueryHandler } from '@nestjs/cqrs';
import { z } from 'zod';
import { Ask, EventStore, Write } from '#platform/event-store';
import { type JobKind, Jobs } from '#platform/jobs';
import { priceSchema } from '#rules/pricing';
import { messageOf, Refusal } from '#core';
import { query, write } from '#platform/operations';
import { Pricer, type PricingInput, pricingInput } from './price-contract.js';

const LIMIT = { seconds: 900, cure: 'Give fewer scenarios or alternatives.' };
const KEPT_DAYS = 30;
const MAX_WAITING = 100;

export const pricingSchema = z.object({
  id: z.string(),
  status: z.enum(['queued', 'done', 'refused']),
  price: priceSchema.optional(),
  refusal: z.string().optional(),
});
export type Pricing = z.output<typeof pricingSchema>;

/** A price is advice and not a fact of the ledger, so it is kept outside the log, and only for a while. */
export class QueuePricing extends Write<PricingInput, Pricing> {}

@CommandHandler(QueuePricing)
export class QueuePricingHandler implements ICommandHandler<QueuePricing> {
  private readonly kind: JobKind<{ id: string; request: PricingInput }> = {
    name: 'price',
    retryAfter: [5],
    perform: async ({ sql }, { payload: { id, request } }) => {
      const outcome = await this.pricer.price(request, LIMIT).then(
        (price) => ({ status: 'done', price }),
        (error: unknown) => {
          if (error instanceof Refusal) return { status: 'refused', refusal: messageOf(error) };
          throw error;
        },
      );
      await sql.run('UPDATE pricings SET outcome = $2 WHERE id = $1', [id, JSON.stringify(outcome)]);
    },
  };

  constructor(
    private readonly store: EventStore,
    private readonly jobs: Jobs,
    private readonly pricer: Pricer,
  ) {
    jobs.register(this.kind);
  }

  execute({ input: request, author }: QueuePricing): Promise<Pricing> {
    return this.store.write(author, async (tx) => {
      const waiting = await tx.sql.first<{ count: number }>(
        "SELECT count(*) FROM work WHERE kind = 'price' AND NOT failed",
      );
      if (waiting!.count >= MAX_WAITING)
        throw new Refusal('too-many-requests', `${MAX_WAITING} pricings are waiting. Try again later.`);
      const id = randomUUID();
      await tx.sql.run(`DELETE FROM pricings WHERE asked_at < now() - interval '${KEPT_DAYS} days'`);
      await tx.sql.run('INSERT INTO pricings (id) VALUES ($1)', [id]);
      await this.jobs.owe(tx, this.kind, [{ id, request }]);
      return { id, status: 'queued' };
    });
  }
}

export class ShowPricing extends Ask<{ id: string }, Pricing> {}

@QueryHandler(ShowPricing)
export class ShowPricingHandler implements IQueryHandler<ShowPricing> {
  constructor(private readonly store: EventStore) {}

  async execute({ input: { id } }: ShowPricing): Promise<Pricing> {
    const row = await this.store.database.session((sql) =>
      sql.first<{ outcome?: Pricing }>('SELECT outcome FROM pricings WHERE id = $1', [id]),
    );
    if (!row) throw new Refusal('not-found', `There is no such pricing. One is kept for ${KEPT_DAYS} days.`);
    return { id, status: 'queued', ...row.outcome };
  }
}

export const pricingOperations = [
  // For programs that cannot keep a request open. The CLI and the console wait for their price.
  write({
    name: 'queuePricing',
    summary: 'Queue a long pricing. Ask for it by id until its status is no longer "queued"',
    route: 'POST /v1/pricings',
    status: 202,
    role: 'analyst',
    input: pricingInput,
    result: pricingSchema,
    request: (input, author) => new QueuePricing(input, author),
  }),
  query({
    name: 'showPricing',
    summary: 'A queued pricing',
    route: 'GET /v1/pricings/:id',
    params: { id: z.uuid() },
    result: pricingSchema,
    request: (input) => new ShowPricing(input),
  }),
];
