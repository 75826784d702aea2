import { Injectable } from '@nestjs/common';
import { type IQueryHandler, QueryHandler } from '@nestjs/cqrs';
import type { z } from 'zod';
import { readContract } from '#book/contracts';
import { Ask, EventStore, knownAtSchema } from '#platform/event-store';
import { modelSchema, type Price, priceRequestSchema, priceSchema } from '#rules/pricing';
import { identifier } from '#rules/rating';
import { Threads } from '#platform/jobs';
import { query } from '#platform/operations';
import { fitInput, fitModel } from './fit-model.js';

export const pricingInput = priceRequestSchema
  .extend({
    model: modelSchema.optional(),
    fit: fitInput.omit({ knownAt: true }).optional().describe("In place of model: fit one to the ledger's claims"),
    recorded: identifier.optional().describe('Price this recorded contract. Any terms in contract are changes to it'),
    knownAt: knownAtSchema,
  })
  .refine(({ model, fit }) => !model !== !fit, 'Give either model or fit.');
export type PricingInput = z.output<typeof pricingInput>;

/** Fills in what a request takes from the ledger, and prices it on another thread. */
@Injectable()
export class Pricer {
  constructor(
    private readonly store: EventStore,
    private readonly threads: Threads,
  ) {}

  async price(
    { fit, recorded, knownAt, ...request }: PricingInput,
    limit?: { seconds: number; cure: string },
  ): Promise<Price> {
    const [fitted, state] = await this.store.read(
      knownAt,
      async (view) =>
        [
          fit && (await fitModel(view, this.threads, fit)),
          recorded === undefined ? undefined : await readContract(view, recorded),
        ] as const,
    );
    const contract = state ? { ...state.terms, ...request.contract } : request.contract;
    const history = state && { audit: state.audit, cancellation: state.cancellation };
    const whole = { ...request, contract, model: fitted?.model ?? request.model };
    const price = await this.threads.call<Price>('#rules/pricing', 'priceChecked', [whole, history], limit);
    return { ...price, warnings: [...(fitted?.warnings ?? []), ...price.warnings] };
  }
}

/** `seconds` is how long the asker will wait. */
export class PriceContract extends Ask<{ request: PricingInput; seconds?: number }, Price> {}

@QueryHandler(PriceContract)
export class PriceContractHandler implements IQueryHandler<PriceContract> {
  constructor(private readonly pricer: Pricer) {}

  execute({ input: { request, seconds } }: PriceContract): Promise<Price> {
    return this.pricer.price(request, seconds ? { seconds, cure: 'Queue it at /v1/pricings.' } : undefined);
  }
}

const WAIT_SECONDS = 30;

export const priceQueries = [
  // `retro price` needs no ledger, and is the CLI's own.
  query({
    name: 'price',
    summary: `Price a contract under a loss model, within ${WAIT_SECONDS} seconds`,
    route: 'POST /v1/price',
    input: pricingInput,
    result: priceSchema,
    request: (request) => new PriceContract({ request, seconds: WAIT_SECONDS }),
  }),
];
