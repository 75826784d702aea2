import { addDays, addMonths, type Day, daysBetween } from '#core';
import { coverEnd } from './contract.js';
import type { Agreement } from './kind.js';
import type { Terms } from './kinds.js';
import { MAX_ADJUSTMENTS, USUAL_MONTHS_APART } from './terms/common-terms.js';
import { INSTALMENT } from './treaty/instalments.js';

/** How far a valuation may lie from the date of the period that it serves. */
export const VALUATION_WINDOW_DAYS = 15;

export interface Period {
  number: number;
  date: Day;
}

/** The periods after the one last rated. That one keeps its date, even if an endorsement has moved the schedule. */
export function* periodsAfter(agreement: Agreement<Terms>, last?: Period): Generator<Period, undefined> {
  const { firstValuation, valuationEveryMonths = USUAL_MONTHS_APART, adjustments = MAX_ADJUSTMENTS } = agreement.terms;
  const first = firstValuation ?? addMonths(coverEnd(agreement), 6);
  // A date within half an interval of it is the same period, moved.
  const after = last ? addDays(last.date, 15 * valuationEveryMonths) : '';
  for (let step = 0, number = (last?.number ?? 0) + 1; number <= adjustments; step++) {
    const date = addMonths(first, step * valuationEveryMonths);
    if (date > '9') return;
    if (date > after) yield { number: number++, date };
  }
}

/** The periods that were billed elsewhere, up to the opening. */
export function periodsTakenOver(agreement: Agreement<Terms>): Period[] {
  const count = agreement.terms.opening?.adjustment ?? 0;
  const periods: Period[] = [];
  for (const period of count > 0 ? periodsAfter(agreement) : []) if (periods.push(period) === count) break;
  return periods;
}

/** The periods after the one last rated here, or else after the opening. */
export function periodsToBill(agreement: Agreement<Terms>, last?: Period): Generator<Period, undefined> {
  return periodsAfter(agreement, last && last.number !== INSTALMENT ? last : periodsTakenOver(agreement).at(-1));
}

/** The number of the adjustment that a valuation on this day would serve, or lead up to. */
export function adjustmentNear(agreement: Agreement<Terms>, valuation: Day): number {
  let number = 1;
  for (const period of periodsAfter(agreement)) {
    number = period.number;
    if (daysBetween(period.date, valuation) <= VALUATION_WINDOW_DAYS) break;
  }
  return number;
}

/** The valuation nearest to the date, within the window, the earlier on a tie. */
export function nearestValuation<V extends { valuation: Day }>(valuations: readonly V[], date: Day): V | undefined {
  let best: V | undefined;
  let least = VALUATION_WINDOW_DAYS + 1;
  for (const candidate of valuations) {
    const distance = Math.abs(daysBetween(date, candidate.valuation));
    if (distance < least || (distance === least && best && candidate.valuation < best.valuation)) {
      best = candidate;
      least = distance;
    }
  }
  return best;
}

/** A fact is found as losses are. */
export function nearestFact<F extends { name: string; date: Day }>(
  facts: readonly F[],
  name: string,
  date: Day,
): F | undefined {
  const named = facts.filter((fact) => fact.name === name).map((fact) => ({ fact, valuation: fact.date }));
  return nearestValuation(named, date)?.fact;
}

/** The days from the period before, or from the start, to an adjustment's period on the schedule. */
export function daysIn(agreement: Agreement<Terms>, adjustment: number): number {
  let start = agreement.terms.effective;
  let days = 0;
  for (const { number, date } of periodsAfter(agreement)) {
    days = daysBetween(start, date);
    start = date;
    if (number >= adjustment) break;
  }
  return days;
}
