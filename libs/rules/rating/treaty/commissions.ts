import { clamp, type Money, Ratio, times } from '#core';
import { interpolate } from '../interpolate.js';
import type { Figures } from '../kind.js';
import type { Worksheet } from '../worksheet.js';
import type { TreatyTerms } from './treaty-terms.js';

export interface Result {
  premium: Money;
  reinstatement: Money;
  ceded: Money;
  /** The figures of the treaty that this one carries forward from, at the same valuation. */
  previous?: Figures;
}

function carriedIn(name: 'loss' | 'deficit', terms: TreatyTerms, { previous }: Result, sheet: Worksheet): Money {
  if (terms.carryForwardFrom === undefined) return 0n;
  const amount = sheet.money(previous?.[`${name}CarriedOut`]) ?? 0n;
  return sheet.memo(`${name}CarriedIn`, amount, `from ${terms.carryForwardFrom}`);
}

export function cedingCommission(terms: TreatyTerms, result: Result, sheet: Worksheet): Money {
  const { say } = sheet;
  const { premium, ceded } = result;
  if (!terms.slidingScale) {
    const rate = Ratio.of(terms.cedingCommission ?? '0');
    return sheet.line('commission', times(premium, rate), rate.sign ? say`${premium} × ${rate}` : 'none');
  }
  const scale = terms.slidingScale.map(([lossRatio, rate]) => [Ratio.of(lossRatio), Ratio.of(rate)] as const);
  const worst = scale.at(-1)![0];
  const loss = ceded + carriedIn('loss', terms, result, sheet);
  const lossRatio = premium === 0n ? worst : new Ratio(loss, premium);
  const rate = interpolate(scale, lossRatio);
  const formula = say`${premium} × ${rate}, the scale's rate at a loss ratio of ${loss} ÷ ${premium}`;
  const commission = sheet.line('commission', times(premium, rate), formula);
  const beyond = clamp(times(premium, worst).negated().plus(loss), 0n);
  sheet.line('lossCarriedOut', beyond, beyond.sign ? say`${loss} − ${premium} × ${worst}, beyond the scale` : 'none');
  return commission;
}

export function profitCommission(terms: TreatyTerms, result: Result, commission: Money, sheet: Worksheet): Money {
  const { say } = sheet;
  if (!terms.profitCommission) {
    sheet.line('margin', 0n, 'none');
    return sheet.line('profitCommission', 0n, 'none');
  }
  const [share, rate] = [Ratio.of(terms.profitCommission.share), Ratio.of(terms.profitCommission.margin ?? '0')];
  const income = result.premium + result.reinstatement;
  const margin = sheet.line('margin', times(income, rate), say`${income} × ${rate}`);
  const deficit = carriedIn('deficit', terms, result, sheet);
  const formula = say`${income} − ${result.ceded} − ${commission} − ${margin}` + (deficit ? say` − ${deficit}` : '');
  const profit = sheet.memo('profit', income - result.ceded - commission - margin - deficit, formula);
  sheet.memo('deficitCarriedOut', profit < 0n ? -profit : 0n, profit < 0n ? 'the profit below zero' : 'none');
  return sheet.line(
    'profitCommission',
    times(clamp(profit, 0n), share),
    profit > 0n ? say`${profit} × ${share}` : 'no profit',
  );
}
