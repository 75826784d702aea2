import { type Day, daysBetween } from '#core';
import type { Exposure, Projected } from '#rules/forecast';

const STALE_DAYS = 366;

/** What a reader should know of how one contract was forecast. */
export function remarksOn(
  { agreement, valuation, known, group, next, sources }: Exposure,
  { forecast }: Projected,
  day: Day,
): string[] {
  const { development, policyPremium } = group;
  const isDrawn = sources !== undefined;
  const remarks: [unknown, string][] = [
    [!valuation, 'no loss run is known, so the whole term is modelled'],
    [valuation && daysBetween(valuation, day) > STALE_DAYS, 'the last loss run is more than a year old'],
    [isDrawn, 'the losses develop as those of the contracts that carry them do'],
    [!isDrawn && valuation && !development, 'no development is stated, so the known claims are taken as final'],
    [
      !isDrawn && development && development.method !== 'factors' && !development.tail,
      'no tail is stated, so losses stop developing at the oldest age seen',
    ],
    [
      agreement.terms.kind === 'large-deductible' && policyPremium === undefined,
      'no policyPremium is stated, so the underwriting loss is before that premium',
    ],
    [!known.paid, 'the loss run has no paid amounts, so all is taken as outstanding'],
    [
      next && !forecast.nextAdjustment,
      'the next adjustment is on a basis whose development is not known, so it is not forecast',
    ],
  ];
  return remarks.filter(([holds]) => holds).map(([, remark]) => remark);
}
