import type { Contribution } from '#platform/event-store';
import { ComputeScrHandler, scrQueries } from './compute-scr.js';
import { FitModelHandler, fitQueries } from './fit-model.js';
import { PriceContractHandler, priceQueries, Pricer } from './price-contract.js';
import { pricingOperations, QueuePricingHandler, ShowPricingHandler } from './queue-pricing.js';
import { ComputeDiscountHandler, discountQueries } from './compute-discount.js';

export { ComputeScr } from './compute-scr.js';
export { FitModel } from './fit-model.js';
export { PriceContract, pricingInput } from './price-contract.js';
export { type Pricing, QueuePricing, ShowPricing } from './queue-pricing.js';

export const calculators: Contribution = {
  providers: [
    ComputeScrHandler,
    ComputeDiscountHandler,
    Pricer,
    PriceContractHandler,
    FitModelHandler,
    QueuePricingHandler,
    ShowPricingHandler,
  ],
  operations: [...priceQueries, ...pricingOperations, ...fitQueries, ...scrQueries, ...discountQueries],
};
