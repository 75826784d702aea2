import type { Contribution } from '#platform/event-store';
import { ComputeScrHandler } from './compute-scr.js';
import { FitModelHandler } from './fit-model.js';
import { PriceContractHandler, Pricer } from './price-contract.js';
import { QueuePricingHandler, ShowPricingHandler } from './queue-pricing.js';

export { ComputeScr } from './compute-scr.js';
export { fitInput, FitModel } from './fit-model.js';
export { PriceContract, pricingInput } from './price-contract.js';
export { type Pricing, pricingSchema, QueuePricing, ShowPricing } from './queue-pricing.js';

export const calculators: Contribution = {
  providers: [
    ComputeScrHandler,
    Pricer,
    PriceContractHandler,
    FitModelHandler,
    QueuePricingHandler,
    ShowPricingHandler,
  ],
};
