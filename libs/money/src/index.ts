export { allocate } from './allocate.js';
export { Currency, grouped, isZero, type Money, sum } from './currency.js';
export { clamp, decimalText, type Exact, powerOfTen, Ratio, times } from './ratio.js';
