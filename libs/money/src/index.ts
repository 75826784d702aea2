export { allocate } from './allocate.js';
export { Currency, grouped, type Money, sum } from './currency.js';
export { clamp, decimalText, type Exact, powerOfTen, Ratio, times } from './ratio.js';
