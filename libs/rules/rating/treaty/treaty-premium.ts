import { type Expression, say, ZERO } from '#rules/expressions';
import type { PremiumAudit } from '../kind.js';
import { NO_MONEY, type Sheet } from '../sheet.js';
import { statedDeposit } from '../terms/common-terms.js';
import { givenAmount, inputsOf } from '../terms/term.js';
import { TREATY_TERMS, type TreatyInputs, type TreatyTerms } from './treaty-terms.js';

/** The premium for 100%. */
export function wholePremium(terms: TreatyInputs, audit: PremiumAudit | undefined, aggregate: Expression): Expression {
  const { swing, subjectPremium } = terms;
  if (swing) {
    const swung = swing.basic.plus(swing.loading.times(aggregate));
    // Pricing tries basic premiums below zero, and even then no premium is.
    return (swing.minimum ? swung : swung.atLeast(ZERO).worded(say`${swung}`)).between(swing.minimum, swing.maximum);
  }
  if (!subjectPremium) return terms.premium!.noted(' as stated');
  const subject = audit
    ? givenAmount(audit.premium, 'Adjusted subject premium').shownAs('adjusted subject premium')
    : subjectPremium.shownAs('subject premium');
  return subject.times(terms.rate).atLeast(terms.minimumPremium);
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

export function treatyDeposit(stated: TreatyTerms, sheet: Sheet): Expression {
  const terms = inputsOf(TREATY_TERMS, stated);
  const whole = statedDeposit(stated) ?? terms.swing?.minimum ?? wholePremium(terms, undefined, NO_MONEY);
  const premium = sheet.line('premium', whole.times(terms.share));
  const commission = sheet.line('commission', premium.times(terms.cedingCommission));
  return onOurSide(premium.minus(commission, brokerageOn(premium, stated, terms, sheet).ours), stated);
}
