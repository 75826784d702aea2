import { daysBetween, type Money, Ratio, sum, times } from '#core';
import type { Agreement } from '../kind.js';
import type { Worksheet } from '../worksheet.js';
import type { RetroTerms } from './retro-terms.js';

export function writtenPremium(terms: RetroTerms, sheet: Worksheet): Money {
  return sheet.money(terms.standardPremium) ?? sum((terms.states ?? []).map((s) => sheet.money(s.standardPremium)));
}

/** The premium that the plan's factors apply to. */
export interface PremiumBase {
  standard: Money;
  /** The part of an amount stated for the whole term that is earned. */
  earned: Ratio;
  /** After a short-rate cancellation, the premium that the whole term would have had. */
  fullTerm?: Money;
}

export function standardPremium({ terms, audit, cancellation }: Agreement<RetroTerms>, sheet: Worksheet): PremiumBase {
  const { say } = sheet;
  const [written, audited] = [writtenPremium(terms, sheet), sheet.money(audit?.premium)];
  if (!cancellation || (audited !== undefined && cancellation.earned === undefined)) {
    const standard = sheet.memo('standardPremium', audited ?? written, audit ? 'as audited' : 'as written');
    return { standard, earned: cancellation ? inForce(terms, cancellation.date).share : Ratio.ONE };
  }
  const { days, term, share } = inForce(terms, cancellation.date);
  if (cancellation.earned === undefined) {
    const formula = say`${written} × ${days} ÷ ${term} days, cancelled pro rata`;
    return { standard: sheet.line('standardPremium', times(written, share), formula), earned: share };
  }
  const fullTerm =
    audited === undefined
      ? written
      : sheet.line('fullTermPremium', Ratio.of(audited).over(share), say`${audited} audited × ${term} ÷ ${days} days`);
  const earned = Ratio.of(cancellation.earned);
  const formula = say`${fullTerm} × ${earned}, cancelled short rate`;
  return { standard: sheet.line('standardPremium', times(fullTerm, earned), formula), earned, fullTerm };
}

function inForce(terms: RetroTerms, until: string): { days: number; term: number; share: Ratio } {
  const [days, term] = [daysBetween(terms.effective, until), daysBetween(terms.effective, terms.expiry)];
  return { days, term, share: new Ratio(BigInt(days), BigInt(term)) };
}

/** The states' own factors weighted by their premium, or nothing if they have none. */
export function stateAverage(
  { terms, audit }: Agreement<RetroTerms>,
  name: 'taxMultiplier' | 'excessLossFactor',
): Ratio | undefined {
  const states = terms.states ?? [];
  if (!states.some((state) => state[name] !== undefined)) return undefined;
  const audited = audit?.states && Ratio.of(audit.premium).sign > 0 ? audit.states : undefined;
  const weights = states.map((state) => Ratio.of(audited?.[state.state] ?? state.standardPremium));
  const weighted = states.map((state, i) => times(Ratio.of(state[name] ?? '0'), weights[i]!));
  return Ratio.sum(weighted).over(Ratio.sum(weights));
}
