import { Ratio } from '#core';
import type { Expression } from '#rules/expressions';
import type { Cover } from '../claims/loss-lines.js';
import { moneyText } from '../rate.js';
import type { RatingCase } from '../rating-case.js';
import type { LossBasis } from '../terms/common-terms.js';
import { takingOf } from './inuring.js';

/** Where a treaty's layer lies, and how much of it is used. Amounts are for 100%. */
export interface CoverUsed {
  /** What `from` and `to` apply to. */
  per: 'risk' | 'occurrence' | 'aggregate';
  from: string;
  /** Absent if it has no limit. */
  to?: string;
  /** Of all that it can pay in the term, or where that has no bound, of its limit by the largest loss. */
  used?: { of: 'term' | 'risk' | 'occurrence'; amount: string; cover: string; ratio: string };
}

const RATIO_DECIMALS = 4;

export function coverUsed(subject: RatingCase, basis: LossBasis): CoverUsed {
  const { evaluation, sheet, treaty, losses } = takingOf(subject, basis);
  const { layer } = treaty;
  const { risk } = losses.subject;
  const text = (amount: Ratio): string => moneyText(amount, sheet.currency);
  const usedOf = (of: NonNullable<CoverUsed['used']>['of'], amount: Ratio, bound: Expression): CoverUsed['used'] => {
    const cover = evaluation.number(bound);
    const ratio = cover.sign === 0 || amount.compare(cover) > 0 ? Ratio.ONE : amount.over(cover);
    return {
      of,
      amount: text(amount),
      cover: text(cover),
      ratio: ratio.toDecimals(RATIO_DECIMALS).toString(),
    };
  };
  const largest = (each: Expression, per: 'risk' | 'occurrence'): Ratio => {
    let most = Ratio.ZERO;
    for (let row = evaluation.data.count(per) - 1; row >= 0; row--) {
      const amount = evaluation.numberAt(each, row);
      if (amount.compare(most) > 0) most = amount;
    }
    return most;
  };
  const placeOf = (per: CoverUsed['per'], { retention, limit }: Cover): CoverUsed => {
    const from = retention ? evaluation.number(retention) : Ratio.ZERO;
    return { per, from: text(from), to: limit ? text(from.plus(evaluation.number(limit))) : undefined };
  };

  const has = (cover?: Cover): cover is Cover => (cover?.retention ?? cover?.limit) !== undefined;
  const aggregate = { retention: layer.deductible, limit: layer.capacity };
  let place = placeOf('occurrence', layer.cover);
  if (has(risk?.cover)) place = placeOf('risk', risk.cover);
  else if (!has(layer.cover) && has(aggregate)) place = placeOf('aggregate', aggregate);

  if (layer.capacity)
    place.used = usedOf('term', evaluation.number(layer.aggregate(losses.allCounted)), layer.capacity);
  else if (risk?.cover.limit) place.used = usedOf('risk', largest(risk.loss, 'risk'), risk.cover.limit);
  else if (layer.cover.limit)
    place.used = usedOf('occurrence', largest(losses.counted, 'occurrence'), layer.cover.limit);
  return place;
}
