import { type CommonTerms, MAX_ADJUSTMENTS } from '../terms/common-terms.js';
import { incurredFromAdjustment, lossConversionFactor, members, taxMultiplier } from '../terms/policy-terms.js';
import { amount, factor, type Inputs, limit, listOf, points, record, type Stated, text } from '../terms/term.js';
import { identifier } from '../terms/values.js';

const standardPremium = limit({
  label: 'Standard premium',
  help: 'The premium that the factors apply to, until it is audited.',
});
const basicPremiumFactor = factor(0, 5, {
  label: 'Basic premium factor',
  help: 'The basic premium as a part of the standard premium.',
  unpriced: true,
});
const excessLossFactor = factor(0, 1, {
  label: 'Excess loss factor',
  help: 'The charge for the accident limit as a part of the standard premium. It is converted like losses.',
}).optional();
const state = record(
  {
    state: text(identifier, { label: 'State', help: 'Its name or code.' }),
    standardPremium,
    taxMultiplier: taxMultiplier.optional(),
    excessLossFactor,
  },
  {
    label: 'States',
    help: 'For each state: its standard premium, and perhaps its tax multiplier and excess loss factor.',
    example: 'NY: 300000: 1.05: 0.12',
    unpriced: true,
  },
);

export const RETRO_TERMS = {
  standardPremium: standardPremium.optional(),
  basicPremium: amount({
    label: 'Basic premium',
    help: 'The charge for expenses and for the bounds, as an amount.',
    unpriced: true,
  }).optional(),
  basicPremiumFactor: basicPremiumFactor.optional(),
  basicPremiumSchedule: points(amount(standardPremium.about), basicPremiumFactor, {
    label: 'Basic premium schedule',
    help: 'The basic premium factor at each size of standard premium.',
    example: '250000: 0.24; 500000: 0.2',
    unpriced: true,
  })
    .with((list) => list.min(2, 'Give at least two points, or use basicPremiumFactor.'))
    .optional(),
  lossConversionFactor,
  taxMultiplier: taxMultiplier.orElse('1'),
  taxRate: factor(0, 0.65, { label: 'Tax rate', help: 'Gives a tax multiplier of exactly 1 / (1 − rate).' }).optional(),
  minimumPremium: amount({ label: 'Minimum premium', help: 'The least premium, tax included.' }).optional(),
  minimumPremiumFactor: factor(0, 20, {
    label: 'Minimum premium factor',
    help: 'The least premium as a part of the standard premium.',
  }).optional(),
  maximumPremium: limit({ label: 'Maximum premium', help: 'The most premium, tax included.' }).optional(),
  maximumPremiumFactor: factor(0, 20, {
    label: 'Maximum premium factor',
    help: 'The most premium as a multiple of the standard premium.',
  }).optional(),
  accidentLimit: limit({ label: 'Accident limit', help: 'The most that one occurrence counts for.' }).optional(),
  excessLossPremium: amount({
    label: 'Excess loss premium',
    help: 'The charge for the accident limit, as an amount.',
  }).optional(),
  excessLossFactor,
  developmentFactors: listOf(
    factor(0, 1, {
      label: 'Development factors',
      help: 'For each adjustment, a part of the standard premium that is charged for losses still to come.',
      default: '0 past the list',
      example: '0.06; 0.03',
      unpriced: true,
    }),
    MAX_ADJUSTMENTS,
  ).optional(),
  lossDevelopmentFactors: listOf(
    factor(0, 100, {
      label: 'Loss development factors',
      help: 'For each adjustment, what the limited losses are multiplied by.',
      default: '1 past the list',
      example: '1.3; 1.1',
      unpriced: true,
    }),
    MAX_ADJUSTMENTS,
  ).optional(),
  minimumRatableLoss: amount({ label: 'Minimum ratable loss', help: 'The least that losses count for.' }).optional(),
  maximumRatableLoss: amount({ label: 'Maximum ratable loss', help: 'The most that losses count for.' }).optional(),
  coverageLimit: limit({ label: 'Coverage limit', help: 'Losses above this count again in full.' }).optional(),
  states: listOf(state, 100)
    .with((list) => list.min(1, 'The list is empty. Give a state, or leave the term out.'))
    .optional(),
  incurredFromAdjustment,
  members,
};

export type RetroTerms = CommonTerms & Stated<typeof RETRO_TERMS> & { kind: 'retro' };
export type RetroInputs = Inputs<typeof RETRO_TERMS>;
