import { clamp, type Money, Ratio, times } from '#core';
import type { Agreement } from '../kind.js';
import type { Worksheet } from '../worksheet.js';
import type { TreatyTerms } from './treaty-terms.js';

/** The premium for 100%, with the words for it. */
export function wholePremium(
  { terms, audit }: Agreement<TreatyTerms>,
  aggregate: Ratio,
  sheet: Worksheet,
): { value: Ratio; words: string } {
  const { say } = sheet;
  if (terms.swing) {
    const [basic, loading] = [sheet.money(terms.swing.basic) ?? 0n, Ratio.of(terms.swing.loading)];
    const [minimum, maximum] = [sheet.money(terms.swing.minimum), sheet.money(terms.swing.maximum)];
    const words = say`${basic} + ${loading} × ${aggregate.round()}${sheet.bounds(minimum, maximum)}`;
    return { value: clamp(aggregate.times(loading).plus(basic), minimum, maximum), words };
  }
  if (terms.subjectPremium === undefined) {
    const stated = sheet.money(terms.premium!);
    return { value: Ratio.of(stated), words: say`${stated} as stated` };
  }
  const [subject, rate] = [sheet.money(audit?.premium ?? terms.subjectPremium), Ratio.of(terms.rate ?? '1')];
  const minimum = sheet.money(terms.minimumPremium);
  const words = say`${subject} ${audit ? 'adjusted ' : ''}subject premium × ${rate}${sheet.bounds(minimum, undefined)}`;
  return { value: clamp(times(subject, rate), minimum), words };
}

/** The reinsurer pays the broker, so only an assumed treaty's account bears it. */
export function brokerage(terms: TreatyTerms, premium: Money, sheet: Worksheet): Money {
  if (terms.brokerage === undefined) return 0n;
  const rate = Ratio.of(terms.brokerage);
  const formula = sheet.say`${premium} × ${rate}`;
  if (terms.side !== 'ceded') return sheet.line('brokerage', times(premium, rate), formula);
  sheet.line('reinsurersBrokerage', times(premium, rate), `${formula}, borne by the reinsurer`);
  return 0n;
}

export function treatyDeposit(terms: TreatyTerms, sheet: Worksheet): Money {
  const stated = sheet.money(terms.depositPremium ?? terms.swing?.minimum);
  const whole = stated ?? wholePremium({ terms }, Ratio.ZERO, sheet).value;
  const premium = sheet.line('premium', times(whole, Ratio.of(terms.share ?? '1')), 'deposit');
  const commission = sheet.line('commission', times(premium, Ratio.of(terms.cedingCommission ?? '0')), 'provisional');
  const balance = premium - commission - brokerage(terms, premium, sheet);
  return terms.side === 'ceded' ? -balance : balance;
}
