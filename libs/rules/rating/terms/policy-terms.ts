import { MAX_ADJUSTMENTS } from './common-terms.js';
import { count, factor } from './term.js';

// The terms that a retro and a large deductible share.

export const lossConversionFactor = factor(0.5, 10, {
  label: 'Loss conversion factor',
  help: 'Loads the losses for the cost of handling claims.',
  headings: ['LCF'],
}).orElse('1');

export const taxMultiplier = factor(1, 3, { label: 'Tax multiplier', help: 'Loads the bill for premium tax.' });

export const incurredFromAdjustment = count(1, MAX_ADJUSTMENTS, {
  label: 'Incurred from adjustment',
  help: 'The adjustment at which a paid plan turns to incurred losses.',
  unpriced: true,
}).optional();
