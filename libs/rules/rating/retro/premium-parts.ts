import { clamp, type Money, Ratio, times } from '#core';
import { interpolate } from '../interpolate.js';
import { NeedsEndorsement } from '../cannot-rate.js';
import type { Worksheet } from '../worksheet.js';
import type { RetroTerms } from './retro-terms.js';
import type { PremiumBase } from './standard-premium.js';

export function ratioOf(text: string | undefined): Ratio | undefined {
  return text === undefined ? undefined : Ratio.of(text);
}

/** Writes a line that the terms give either as an amount or as factors on the standard premium. */
export function amountOrFactor(
  name: string,
  amount: string | undefined,
  factors: [Ratio | undefined, ...Ratio[]],
  { standard, earned }: PremiumBase,
  sheet: Worksheet,
): Money | undefined {
  const [factor, ...more] = factors;
  if (factor) {
    const formula = [sheet.say`${standard}`, ...factors].join(' × ');
    return sheet.line(name, times(standard, factor, ...more), formula);
  }
  if (amount === undefined) return undefined;
  const stated = sheet.money(amount);
  const formula = earned.compare(1n) === 0 ? 'as stated' : sheet.say`${stated} × ${earned} earned`;
  return sheet.line(name, times(stated, earned), formula);
}

export function basicFactor(terms: RetroTerms, standard: Money, sheet: Worksheet): Ratio | undefined {
  if (!terms.basicPremiumSchedule) return ratioOf(terms.basicPremiumFactor);
  const points = terms.basicPremiumSchedule.map(
    ([premium, factor]) => [sheet.money(premium), Ratio.of(factor)] as const,
  );
  const [lowest, highest] = [points[0]![0], points.at(-1)![0]];
  if (standard < lowest || standard > highest) {
    throw new NeedsEndorsement(
      sheet.say`The standard premium, ${standard}, is outside basicPremiumSchedule (${lowest} to ${highest}). Endorse the schedule.`,
    );
  }
  return new Ratio(interpolate(points, standard).scaled(3), 1000n);
}

export function premiumBounds(
  terms: RetroTerms,
  base: PremiumBase,
  sheet: Worksheet,
): { minimum?: Money; maximum?: Money } {
  const { fullTerm } = base;
  // An insured who leaves early keeps the whole term's maximum, and pays at least the short-rate premium.
  const maximumBase = fullTerm === undefined ? base : { standard: fullTerm, earned: Ratio.ONE };
  const stated = amountOrFactor(
    'minimumPremium',
    terms.minimumPremium,
    [ratioOf(terms.minimumPremiumFactor)],
    base,
    sheet,
  );
  const factor = ratioOf(terms.maximumPremiumFactor);
  const maximum = amountOrFactor('maximumPremium', terms.maximumPremium, [factor], maximumBase, sheet);
  if (fullTerm === undefined || (stated !== undefined && stated >= base.standard)) return { minimum: stated, maximum };
  const formula = sheet.say`${base.standard}${sheet.bounds(undefined, maximum)}`;
  return { minimum: sheet.line('shortRateMinimum', clamp(base.standard, undefined, maximum), formula), maximum };
}
