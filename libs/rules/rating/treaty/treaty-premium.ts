import type { Day } from '#core';
import { type Expression, say, ZERO } from '#rules/expressions';
import { inputFrom } from '../claims/inputs.js';
import type { Agreement } from '../kind.js';
import { NO_MONEY, type Sheet } from '../sheet.js';
import { statedDeposit } from '../terms/common-terms.js';
import { givenAmount, inputsOf } from '../terms/term.js';
import type { TreatyFact } from './programme-terms.js';
import { TREATY_TERMS, type TreatyInputs, type TreatyTerms } from './treaty-terms.js';

const FACT_LABELS = {
  subjectPremium: 'Reported subject premium',
  earnedPremium: 'Reported earned premium',
  ibnr: 'IBNR',
};

/** A figure that the cedant reports for each period, if the treaty lists it. */
export function reported(name: TreatyFact, { facts }: TreatyTerms): Expression | undefined {
  return facts?.includes(name) ? inputFrom('fact', name, 'contract', 'money', FACT_LABELS[name]) : undefined;
}

export function subjectPremiumOf(
  { terms: stated, audit }: Agreement<TreatyTerms>,
  terms: TreatyInputs,
): Expression | undefined {
  const adjusted = audit ? givenAmount(audit.premium, 'Adjusted subject premium') : undefined;
  return (
    reported('subjectPremium', stated)?.shownAs('reported subject premium') ??
    adjusted?.shownAs('adjusted subject premium') ??
    terms.subjectPremium?.shownAs('subject premium')
  );
}

/** The premium for 100%. */
export function wholePremium(
  terms: TreatyInputs,
  subjectPremium: Expression | undefined,
  aggregate: Expression,
): Expression {
  const { swing, premium } = terms;
  if (swing) {
    const swung = swing.basic.plus(swing.loading.times(aggregate));
    // Pricing tries basic premiums below zero, and even then no premium is.
    return (swing.minimum ? swung : swung.atLeast(ZERO).worded(say`${swung}`)).between(swing.minimum, swing.maximum);
  }
  return premium?.noted(' as stated') ?? subjectPremium?.times(terms.rate).atLeast(terms.minimumPremium) ?? NO_MONEY;
}

export function ourShareOf(whole: Expression, share: Expression, sheet: Sheet): Expression {
  const ours = share.times(whole);
  return sheet.known(share).compare(1n) === 0 ? ours.worded(say`${whole}`) : ours;
}

/** The reinsurer pays the broker, so only an assumed treaty's account bears it. */
export function brokerageOn(
  premium: Expression,
  { side }: TreatyTerms,
  { brokerage }: TreatyInputs,
  sheet: Sheet,
): { reinsurers?: Expression; ours?: Expression } {
  if (!brokerage) return {};
  const amount = premium.times(brokerage);
  if (side === 'ceded')
    return { reinsurers: sheet.line('reinsurersBrokerage', amount.noted(', borne by the reinsurer')) };
  const line = sheet.line('brokerage', amount);
  return { reinsurers: line, ours: line };
}

/** The reinsurer's balance, signed like a total. */
export function onOurSide(balance: Expression, { side }: TreatyTerms): Expression {
  return side === 'ceded' ? balance.negated().worded(say`−(${balance}), as we are the cedant`) : balance;
}

/** What some deposit premium for 100% bills. */
export function depositAccount(whole: Expression, stated: TreatyTerms, sheet: Sheet): Expression {
  const terms = inputsOf(TREATY_TERMS, stated);
  const premium = sheet.line('premium', whole.times(terms.share));
  const commission = sheet.line(
    'commission',
    premium.times(terms.cedingCommission).ifZero('none', terms.cedingCommission),
  );
  return onOurSide(premium.minus(commission.unlessZero(), brokerageOn(premium, stated, terms, sheet).ours), stated);
}

/** The sum of the instalments, or of those that fall by a day. */
export function instalmentsBy({ instalments }: TreatyTerms, day?: Day): Expression | undefined {
  const due = instalments?.filter(([date]) => day === undefined || date <= day) ?? [];
  const [first, ...rest] = due.map(([date, amount]) =>
    givenAmount(amount, `Instalment of ${date}`).shownAs(`on ${date}`),
  );
  return first?.plus(...rest);
}

export function treatyDeposit(stated: TreatyTerms, sheet: Sheet): Expression {
  const terms = inputsOf(TREATY_TERMS, stated);
  const usual = terms.swing?.minimum ?? wholePremium(terms, terms.subjectPremium, NO_MONEY);
  return depositAccount(instalmentsBy(stated) ?? statedDeposit(stated) ?? usual, stated, sheet);
}
