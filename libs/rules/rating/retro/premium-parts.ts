import { Ratio } from '#core';
import { call, constant, type Expression, interpolationOf, say } from '#rules/expressions';
import type { Sheet } from '../sheet.js';
import type { RetroInputs } from './retro-terms.js';
import type { PremiumBase } from './standard-premium.js';

const THREE_DECIMALS = new Ratio(1n, 1000n);

/** A line that the terms give either as an amount, or as a factor on the standard premium and perhaps `by` another. */
export function premiumPart(
  name: string,
  { amount, factor, by }: Partial<Record<'amount' | 'factor' | 'by', Expression>>,
  { standard, earned }: PremiumBase,
  sheet: Sheet,
): Expression | undefined {
  if (factor) return sheet.line(name, standard.times(factor, by));
  if (!amount) return undefined;
  const isWhole = !earned || sheet.known(earned).compare(1n) === 0;
  return sheet.line(name, isWhole ? amount.worded(say`as stated`) : amount.times(earned.shownAs('earned')));
}

export function basicFactor(terms: RetroInputs, standard: Expression, sheet: Sheet): Expression | undefined {
  const schedule = terms.basicPremiumSchedule;
  if (!schedule) return terms.basicPremiumFactor;
  const lowest = schedule.keys![0] as Ratio;
  const highest = schedule.keys!.at(-1) as Ratio;
  const premium = sheet.known(standard);
  if (premium.compare(lowest) < 0 || premium.compare(highest) > 0) {
    const range = [lowest, highest].map((end) => sheet.shown(constant(end, 'money'))).join(' to ');
    sheet.obstacle = `The standard premium, ${sheet.shown(standard)}, is outside basicPremiumSchedule (${range}). Endorse the schedule.`;
  }
  const interpolated = call(interpolationOf(schedule), [standard], 'factor');
  return interpolated.roundedTo(THREE_DECIMALS).labelled('Basic premium factor');
}

export function premiumBounds(
  terms: RetroInputs,
  base: PremiumBase,
  sheet: Sheet,
): { minimum?: Expression; maximum?: Expression } {
  const { standard, fullTerm } = base;
  const least = { amount: terms.minimumPremium, factor: terms.minimumPremiumFactor };
  const most = { amount: terms.maximumPremium, factor: terms.maximumPremiumFactor };
  const minimum = premiumPart('minimumPremium', least, base, sheet);
  if (!fullTerm) return { minimum, maximum: premiumPart('maximumPremium', most, base, sheet) };

  // An insured who leaves early keeps the whole term's maximum, and pays at least the short-rate premium.
  const maximum = premiumPart('maximumPremium', most, { standard: fullTerm }, sheet);
  if (minimum && sheet.known(minimum).compare(sheet.known(standard)) >= 0) return { minimum, maximum };
  return { minimum: sheet.line('shortRateMinimum', standard.atMost(maximum)), maximum };
}
