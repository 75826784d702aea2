import { Body, Controller, Param } from '@nestjs/common';
import { z } from 'zod';
import type { Author } from '#platform/event-store';
import { Ledger } from '#ledger';
import {
  type Discount,
  discount,
  type DiscountRequest,
  discountRequestSchema,
  discountSchema,
  type Fit,
  fitSchema,
  type Price,
  priceSchema,
} from '#rules/pricing';
import {
  fitInput,
  FitModel,
  PriceContract,
  type Pricing,
  pricingInput,
  pricingSchema,
  QueuePricing,
  ShowPricing,
} from '#oversight/calculators';
import { By, Calculates, Reads, Writes } from '../route.js';

const WAIT_SECONDS = 30;

@Controller('v1')
export class PricingRoutes {
  constructor(private readonly ledger: Ledger) {}

  @Calculates('price', `Price a contract under a loss model, within ${WAIT_SECONDS} seconds`, priceSchema)
  price(@Body({ schema: pricingInput }) request: z.output<typeof pricingInput>): Promise<Price> {
    return this.ledger.ask(new PriceContract({ request, seconds: WAIT_SECONDS }));
  }

  @Writes(
    'pricings',
    'analyst',
    'Queue a long pricing. Ask for it by id until its status is no longer "queued"',
    pricingSchema,
    202,
  )
  queuePricing(
    @Body({ schema: pricingInput }) request: z.output<typeof pricingInput>,
    @By() author: Author,
  ): Promise<Pricing> {
    return this.ledger.send(new QueuePricing(request, author));
  }

  @Reads('pricings/:id', 'A queued pricing', pricingSchema)
  showPricing(@Param('id', { schema: z.uuid() }) id: string): Promise<Pricing> {
    return this.ledger.ask(new ShowPricing({ id }));
  }

  @Calculates('fit', "Fit a loss model to the ledger's claims", fitSchema)
  fit(@Body({ schema: fitInput }) input: z.output<typeof fitInput>): Promise<Fit> {
    return this.ledger.ask(new FitModel(input));
  }

  @Calculates('discount', 'The credit for a deductible, excess or ex-medical cover', discountSchema)
  discount(@Body({ schema: discountRequestSchema }) request: DiscountRequest): Discount {
    return discount(request);
  }
}
