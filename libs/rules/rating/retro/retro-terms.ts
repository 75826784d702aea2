/* eslint-disable @typescript-eslint/explicit-function-return-type -- the schema is the source of the type */
import { z } from 'zod';
import { strict } from '#core';
import { commonTerms, MAX_ADJUSTMENTS } from '../terms/common-terms.js';
import { amount, count, factor, identifier, list } from '../terms/values.js';

export const lossConversionFactor = factor(0.5, 10).optional();
export const taxMultiplier = factor(1, 3).optional();
export const incurredFromAdjustment = count(1, MAX_ADJUSTMENTS).optional();

export function retroSchema(digits: number) {
  const [money, limit] = [amount(digits), amount(digits, 'positive')];
  const excessLossFactor = factor(0, 1).optional();
  const state = strict({ state: identifier, standardPremium: limit, taxMultiplier, excessLossFactor });
  return strict({
    ...commonTerms(digits),
    kind: z.literal('retro'),
    standardPremium: limit.optional(),
    basicPremium: money.optional(),
    basicPremiumFactor: factor(0, 5).optional(),
    basicPremiumSchedule: list(z.tuple([money, factor(0, 5)]), 100)
      .min(2, 'Give at least two points, or use basicPremiumFactor.')
      .optional(),
    lossConversionFactor,
    taxMultiplier,
    taxRate: factor(0, 0.65).optional(),
    minimumPremium: money.optional(),
    minimumPremiumFactor: factor(0, 20).optional(),
    maximumPremium: limit.optional(),
    maximumPremiumFactor: factor(0, 20).optional(),
    accidentLimit: limit.optional(),
    excessLossPremium: money.optional(),
    excessLossFactor,
    developmentFactors: list(factor(0, 1), MAX_ADJUSTMENTS).optional(),
    lossDevelopmentFactors: list(factor(0, 100), MAX_ADJUSTMENTS).optional(),
    minimumRatableLoss: money.optional(),
    maximumRatableLoss: money.optional(),
    coverageLimit: limit.optional(),
    states: list(state, 100).min(1, 'The list is empty. Give a state, or leave the term out.').optional(),
    incurredFromAdjustment,
  });
}

export type RetroTerms = z.output<ReturnType<typeof retroSchema>>;
