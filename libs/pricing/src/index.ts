export { type Discount, discount, type DiscountRequest, discountRequestSchema, discountSchema } from './discounts.js';
export { type Fit, fit, fitSchema, FITTED } from './fit.js';
export { amount, distributionOf, frequencyOf, MAX_VALUES, type Model, modelSchema, positive, real } from './model.js';
export { carrierLoss, type Losses, lossesOf, type Plan, type Settlement } from './plan.js';
export { planOf, ULTIMATE } from './plan-of.js';
export { price, priceChecked } from './price.js';
export { type PriceRequest, priceRequestSchema } from './request.js';
export { type Price, priceSchema, type Quote } from './result.js';
export { simulate } from './simulate.js';
