import { type IQueryHandler, QueryHandler } from '@nestjs/cqrs';
import { query } from '#platform/operations';
import { Ask } from '#platform/event-store';
import { type Discount, discount, type DiscountRequest, discountRequestSchema, discountSchema } from '#rules/pricing';

export class ComputeDiscount extends Ask<DiscountRequest, Discount> {}

@QueryHandler(ComputeDiscount)
export class ComputeDiscountHandler implements IQueryHandler<ComputeDiscount> {
  execute({ input }: ComputeDiscount): Promise<Discount> {
    return Promise.resolve(discount(input));
  }
}

export const discountQueries = [
  // `retro discount` needs no ledger, and is the CLI's own.
  query({
    name: 'discount',
    summary: 'The credit for a deductible, excess or ex-medical cover',
    route: 'POST /v1/discount',
    input: discountRequestSchema,
    result: discountSchema,
    request: (input) => new ComputeDiscount(input),
  }),
];
