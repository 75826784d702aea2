/* eslint-disable @typescript-eslint/explicit-function-return-type -- the schema is the source of the type */
import { z } from 'zod';
import { line, strict } from '#core';
import { commonTerms } from '../terms/common-terms.js';
import { amount, factor, identifier, list } from '../terms/values.js';

const MAX_LOSS_RATIO = 20;
const EMPTY = 'The list is empty. Fill it, or leave the term out.';

export function treatySchema(digits: number) {
  const [money, limit] = [amount(digits), amount(digits, 'positive')];
  const [fraction, lossRatio] = [factor(0, 1), factor(0, MAX_LOSS_RATIO)];
  const share = fraction.refine((text) => text !== '0', 'It is 0. Give a share above 0, such as 0.25 for 25%.');
  const flag = z.boolean('Give true or false.').optional();
  return strict({
    ...commonTerms(digits),
    kind: z.literal('treaty'),
    side: z.enum(['assumed', 'ceded']).optional(),
    share: share.optional(),
    coverBasis: z.enum(['losses-occurring', 'risks-attaching']).optional(),
    subjectContracts: list(identifier, 10_000).min(1, EMPTY).optional(),
    premium: money.optional(),
    subjectPremium: money.optional(),
    rate: factor(0, 1).optional(),
    minimumPremium: money.optional(),
    swing: strict({
      basic: money.optional(),
      loading: factor(0, 10),
      minimum: money.optional(),
      maximum: limit.optional(),
    }).optional(),
    retention: money.optional(),
    limit: limit.optional(),
    aggregateDeductible: money.optional(),
    aggregateLimit: limit.optional(),
    reinstatements: list(factor(0, 10), 100).optional(),
    unlimitedReinstatements: flag,
    reinstatementTime: z.enum(['days', 'months']).optional(),
    corridor: strict({ from: lossRatio, to: lossRatio, share: fraction.optional() }).optional(),
    lossRatioCap: lossRatio.optional(),
    cedingCommission: fraction.optional(),
    slidingScale: list(z.tuple([lossRatio, fraction], 'Give [loss ratio, commission].'), 100)
      .min(2, 'Give at least two points, or use cedingCommission alone.')
      .optional(),
    profitCommission: strict({ share: fraction, margin: fraction.optional() }).optional(),
    carryForwardFrom: identifier.optional(),
    brokerage: fraction.optional(),
    settleLosses: flag,
    participants: list(strict({ name: line(300), share }), 200)
      .min(1, EMPTY)
      .optional(),
  });
}

export type TreatyTerms = z.output<ReturnType<typeof treatySchema>>;
