import type { Ratio } from '#core';
import { call, constant, type Expression, interpolationOf, say, type Table, when, ZERO } from '#rules/expressions';
import { inputFrom } from '../claims/inputs.js';
import type { Sheet } from '../sheet.js';
import type { TreatyInputs } from './treaty-terms.js';

export interface Result {
  /** The earned premium, where that is reported. */
  premium: Expression;
  unearned?: Expression;
  /** With reinstatement premium. */
  income: Expression;
  ceded: Expression;
  /** The treaty that this one carries forward from. */
  carriesFrom?: string;
}

/** Where an account stands on its sliding scale. */
export interface OnScale {
  lossRatio: Expression;
  rate: Expression;
}

function carriedIn(what: 'loss' | 'deficit', { carriesFrom }: Result, sheet: Sheet): Expression | undefined {
  if (carriesFrom === undefined) return undefined;
  const amount = inputFrom('carried', `${what}CarriedOut`, 'contract', 'money', `The ${what} of ${carriesFrom}`);
  return sheet.memo(`${what}CarriedIn`, amount.worded(say`from ${carriesFrom}`));
}

/** The commission, and the part of it that is on earned premium. Unearned premium bears the provisional rate. */
export function cedingCommission(
  terms: TreatyInputs,
  result: Result,
  sheet: Sheet,
): { commission: Expression; earned: Expression; onScale?: OnScale } {
  const { premium, unearned } = result;
  const flat = premium.times(terms.cedingCommission);
  const slid = terms.slidingScale ? slidCommission(terms.slidingScale, result, sheet) : undefined;
  const whole = (slid?.amount ?? flat).plus(unearned?.times(terms.cedingCommission).noted(' on unearned premium'));
  const commission = sheet.line('commission', slid ? whole : whole.ifZero('none', terms.cedingCommission));
  if (slid) sheet.line('lossCarriedOut', slid.carriedOut);
  const isApart = unearned && terms.profitCommission;
  const earned = isApart ? sheet.line('commissionEarned', slid?.amount ?? flat) : commission;
  return { commission, earned, onScale: slid?.onScale };
}

function slidCommission(
  scale: Table,
  result: Result,
  sheet: Sheet,
): { amount: Expression; carriedOut: Expression; onScale: OnScale } {
  const { premium, ceded } = result;
  const worst = constant(scale.keys!.at(-1) as Ratio, 'factor', 'Worst loss ratio of the scale');
  const loss = ceded.plus(carriedIn('loss', result, sheet)).shownAs();
  const lossRatio = when(premium.is('=', ZERO), worst, loss.over(premium)).labelled('Loss ratio');
  const rate = call(interpolationOf(scale), [lossRatio], 'factor').labelled('Commission rate');
  const words = say`${premium} × ${rate}, the scale's rate at a loss ratio of ${loss} ÷ ${premium}`;
  const beyond = loss.minus(premium.times(worst));
  return {
    amount: premium.times(rate).worded(words),
    onScale: { lossRatio, rate },
    carriedOut: beyond
      .atLeast(ZERO)
      .worded(say`${beyond}, beyond the scale`)
      .ifZero('none'),
  };
}

export function profitCommission(
  terms: TreatyInputs,
  result: Result,
  commission: Expression,
  sheet: Sheet,
): Expression {
  const clause = terms.profitCommission;
  if (!clause) {
    sheet.none('margin');
    return sheet.none('profitCommission');
  }
  const { income, ceded } = result;
  const margin = sheet.line('margin', income.times(clause.margin));
  const deficit = carriedIn('deficit', result, sheet);
  const profit = sheet.memo('profit', income.minus(ceded, commission, margin, deficit?.unlessZero()));
  sheet.memo(
    'deficitCarriedOut',
    profit
      .negated()
      .atLeast(ZERO)
      .worded(say`the profit below zero`)
      .ifZero('none'),
  );
  const gain = profit.atLeast(ZERO).shownAs();
  return sheet.line('profitCommission', gain.times(clause.share).ifZero('no profit', gain));
}
