import { daysBetween, isZero } from '#core';
import { type Expression, say, wholeNumber } from '#rules/expressions';
import type { Agreement } from '../kind.js';
import type { Sheet } from '../sheet.js';
import { givenAmount, givenFactor } from '../terms/term.js';
import type { RetroInputs, RetroTerms } from './retro-terms.js';

function sumOf([first, ...rest]: Expression[]): Expression {
  return first!.plus(...rest);
}

export function writtenPremium({ standardPremium, states }: RetroInputs): Expression {
  return standardPremium ?? sumOf(states!.map((state) => state.standardPremium)).labelled('Premium of all states');
}

/** The premium that the plan's factors apply to. */
export interface PremiumBase {
  standard: Expression;
  /** After a cancellation, the part of an amount stated for the whole term that is earned. */
  earned?: Expression;
  /** After a short-rate cancellation, the premium that the whole term would have had. */
  fullTerm?: Expression;
}

export function standardPremium(agreement: Agreement<RetroTerms>, terms: RetroInputs, sheet: Sheet): PremiumBase {
  const { audit, cancellation } = agreement;
  const written = writtenPremium(terms);
  const audited = audit ? givenAmount(audit.premium, 'Audited premium') : undefined;
  const asItStands = (): Expression =>
    sheet.memo('standardPremium', audited ? audited.worded(say`as audited`) : written.worded(say`as written`));
  if (!cancellation) return { standard: asItStands() };

  const { effective, expiry } = agreement.terms;
  const days = wholeNumber(daysBetween(effective, cancellation.date), 'Days in force');
  const term = wholeNumber(daysBetween(effective, expiry), 'Days in the term');
  if (cancellation.earned === undefined) {
    const earned = days.over(term);
    // An audit is of the time in force already.
    if (audited) return { standard: asItStands(), earned };
    const proRata = written.times(days).over(term).noted(' days, cancelled pro rata');
    return { standard: sheet.line('standardPremium', proRata), earned };
  }

  const extended = audited?.shownAs('audited').times(term).over(days).noted(' days');
  const fullTerm = extended ? sheet.line('fullTermPremium', extended) : written;
  const earned = givenFactor(cancellation.earned, 'Short rate');
  const shortRate = fullTerm.times(earned).noted(', cancelled short rate');
  return { standard: sheet.line('standardPremium', shortRate), earned, fullTerm };
}

/** The states' own factors weighted by their premium, where they have any. */
export function stateAverages(
  { terms, audit }: Agreement<RetroTerms>,
  { states }: RetroInputs,
): Partial<Pick<RetroInputs, 'taxMultiplier' | 'excessLossFactor'>> {
  if (!states) return {};
  const audited = audit && !isZero(audit.premium) ? audit.states : undefined;
  const weights = terms.states!.map(({ state }, i) =>
    audited ? givenAmount(audited[state]!, `${state}: audited premium`) : states[i]!.standardPremium,
  );
  const averages: Partial<RetroInputs> = {};
  for (const name of ['taxMultiplier', 'excessLossFactor'] as const) {
    if (!states[0]![name]) continue;
    const weighted = sumOf(states.map((state, i) => state[name]!.times(weights[i])));
    const label = name === 'taxMultiplier' ? 'Average tax multiplier' : 'Average excess loss factor';
    averages[name] = weighted.over(sumOf(weights)).labelled(label);
  }
  return averages;
}
