import { Currency, grouped, type Money, plural, powerOfTen, Ratio, titleOf } from '#core';
import { atom, call, constant, type Expression, lookupIn, type Table, when, ZERO } from '#rules/expressions';
import { CannotRate } from '../cannot-rate.js';
import type { Sheet } from '../sheet.js';
import type { CommonTerms } from '../terms/common-terms.js';
import { ALAE_ON, CLAIM_AMOUNTS, type ClaimAmount, inputFrom } from './inputs.js';
import type { Measure } from './loss-lines.js';
import type { Claim } from './occurrences.js';

// Claims in other currencies. Each amount of a claim is converted on its own, and rounded to the minor unit.

type Rates = Pick<CommonTerms, 'currency' | 'exchangeRates'>;

const CURRENCY = inputFrom('original', 'currency', 'claim', 'text');
const NAMES = Object.keys(CLAIM_AMOUNTS) as ClaimAmount[];
const AS_REPORTED = Object.fromEntries(
  NAMES.map((name) => [name, inputFrom('original', name, 'claim', 'money', `${titleOf(name)}, as reported`)]),
) as typeof CLAIM_AMOUNTS;

/** The value of some minor units of a currency. */
export function exactly(amount: Money, currency: string): Ratio {
  return new Ratio(amount, powerOfTen(Currency.of(currency).digits));
}

export function noRateFor(currency: string, contract: string): string {
  return `${contract} has no exchange rate for ${currency}. Endorse its exchangeRates, or convert the amounts first.`;
}

/** It throws if a rate that the claim was imported under has since been removed. */
export function rateOf({ claim, original }: Claim, { exchangeRates }: Rates): Ratio {
  if (!original) return Ratio.ONE;
  const rate = exchangeRates?.[original.currency];
  if (rate !== undefined) return Ratio.of(rate);
  throw new CannotRate(`Claim ${claim} is in ${original.currency}. ${noRateFor(original.currency, 'The contract')}`);
}

/** A claim in another currency, at the rate that some terms give. Without a rate it stays as it is, and is refused when it is rated. */
export function converted<C extends Claim>(claim: C, terms: Rates): C {
  const { original } = claim;
  if (!original || terms.exchangeRates?.[original.currency] === undefined) return claim;
  const rate = rateOf(claim, terms);
  const { digits } = Currency.of(terms.currency);
  const amounts = NAMES.map((name) => {
    const amount = original[name];
    return [name, amount === undefined ? undefined : exactly(amount, original.currency).times(rate).scaled(digits)];
  });
  return { ...claim, ...(Object.fromEntries(amounts) as Partial<C>) };
}

export function atRates<C extends Claim>(claims: C[], terms: Rates): C[] {
  return terms.exchangeRates ? claims.map((claim) => converted(claim, terms)) : claims;
}

/** The same conversion as a formula for each amount, for the workbook. */
export function conversionsOf({ currency, exchangeRates }: Rates, sheet: Sheet): Map<Expression, Expression> {
  if (!exchangeRates) return new Map();
  const rates = Object.entries({ [currency]: '1', ...exchangeRates });
  const table: Table = {
    label: 'Exchange rates',
    keys: rates.map(([code]) => code),
    values: rates.map(([, rate]) => Ratio.of(rate)),
  };
  const rate = call(lookupIn(table), [CURRENCY], 'factor').labelled('Exchange rate');
  return new Map(NAMES.map((name) => [CLAIM_AMOUNTS[name], AS_REPORTED[name].times(rate).roundedTo(sheet.minorUnit)]));
}

/** A line for each currency: what its claims come to before any limit. */
export function showConversions(terms: Rates, { basis, alae }: Measure, sheet: Sheet): void {
  for (const [code, rate] of Object.entries(terms.exchangeRates ?? {})) {
    if (code === terms.currency) continue;
    const isIn = CURRENCY.is('=', constant(code, 'text'));
    const lossOf = (amounts: typeof CLAIM_AMOUNTS): Expression => {
      const loss = amounts[basis].minus(amounts.recovered);
      return when(isIn, alae === 'excluded' ? loss : loss.plus(amounts[ALAE_ON[basis]]), ZERO);
    };
    const stated = lossOf(AS_REPORTED).sumBy('contract');
    const counted = lossOf(CLAIM_AMOUNTS).labelled(`Claims in ${code}, converted`);
    const worded = counted.sumBy('contract').worded(({ evaluation }) => {
      const count = evaluation.rowsWhere(isIn).length;
      const currency = Currency.of(code);
      const sum = grouped(currency.format(evaluation.number(stated).scaled(currency.digits)));
      return atom(count === 0 ? 'none' : `${plural(count, 'claim')} of ${code} ${sum} in all, each amount × ${rate}`);
    });
    sheet.memo(`claimsIn${code}`, worded, `Claims in ${code}`);
  }
}
