import type { Ratio } from '#core';
import { call, constant, type Expression, interpolationOf, say, when, ZERO } from '#rules/expressions';
import { inputFrom } from '../claims/inputs.js';
import type { Sheet } from '../sheet.js';
import type { TreatyInputs } from './treaty-terms.js';

export interface Result {
  premium: Expression;
  /** With reinstatement premium. */
  income: Expression;
  ceded: Expression;
  /** The treaty that this one carries forward from. */
  carriesFrom?: string;
}

function carriedIn(what: 'loss' | 'deficit', { carriesFrom }: Result, sheet: Sheet): Expression | undefined {
  if (carriesFrom === undefined) return undefined;
  const amount = inputFrom('carried', `${what}CarriedOut`, 'contract', 'money', `The ${what} of ${carriesFrom}`);
  return sheet.memo(`${what}CarriedIn`, amount.worded(say`from ${carriesFrom}`));
}

export function cedingCommission(terms: TreatyInputs, result: Result, sheet: Sheet): Expression {
  const { premium, ceded } = result;
  const scale = terms.slidingScale;
  if (!scale) {
    return sheet.line('commission', premium.times(terms.cedingCommission).ifZero('none', terms.cedingCommission));
  }
  const worst = constant(scale.keys!.at(-1) as Ratio, 'factor', 'Worst loss ratio of the scale');
  const loss = ceded.plus(carriedIn('loss', result, sheet)).shownAs();
  const lossRatio = when(premium.is('=', ZERO), worst, loss.over(premium)).labelled('Loss ratio');
  const rate = call(interpolationOf(scale), [lossRatio], 'factor').labelled('Commission rate');
  const words = say`${premium} × ${rate}, the scale's rate at a loss ratio of ${loss} ÷ ${premium}`;
  const commission = sheet.line('commission', premium.times(rate).worded(words));
  const beyond = loss.minus(premium.times(worst));
  sheet.line(
    'lossCarriedOut',
    beyond
      .atLeast(ZERO)
      .worded(say`${beyond}, beyond the scale`)
      .ifZero('none'),
  );
  return commission;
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
