import { Currency } from '#core';
import { noRateFor, type Terms } from '#rules/rating';
import { currencyNamed, signFits } from '../currency-signs.js';
import type { CellReader } from './cell-reader.js';
import type { LossRow } from './claim-reader.js';

/** A contract's own currency if the sign fits that, or else the only one among its rates that it fits. */
function meaningOf(sign: string, { currency, exchangeRates = {} }: Terms): string {
  if (signFits(sign, currency)) return currency;
  const fitting = Object.keys(exchangeRates).filter((code) => signFits(sign, code));
  return fitting.length === 1 ? fitting[0]! : sign;
}

/** The currency that a row states, if it is not the contract's. It may be a text that is no code. */
export function foreignCurrency({ currency, signs }: LossRow, terms: Terms): string | undefined {
  let stated = signs?.map(([, sign]) => meaningOf(sign, terms)).find((code) => code !== terms.currency);
  if (currency !== undefined) {
    stated = currency.toUpperCase();
    if (stated !== terms.currency && terms.exchangeRates) {
      stated = /\p{Sc}/u.test(currency) ? meaningOf(currency, terms) : (currencyNamed(currency) ?? stated);
    }
  }
  return stated === terms.currency ? undefined : stated;
}

/** Refuses a row that has no exchange rate, or whose amounts are not all in one currency. */
export function checkCurrency(
  row: LossRow,
  foreign: string | undefined,
  terms: Terms,
  cells: CellReader,
  column?: number,
): boolean {
  const { id, currency, exchangeRates = {} } = terms;
  if (foreign !== undefined && !Object.hasOwn(exchangeRates, foreign)) {
    const sign = row.currency === undefined ? row.signs!.find(([, each]) => !signFits(each, currency)) : undefined;
    const stated = `The ${sign ? 'amount' : 'row'} is in ${sign?.[1] ?? row.currency}, but contract ${id} is in ${currency}.`;
    const cure = Currency.isKnown(foreign)
      ? noRateFor(foreign, 'It')
      : 'Convert it first, or name the currency by its code, and give the contract its rate in exchangeRates.';
    cells.fault(sign?.[0] ?? column, `${stated} ${cure}`);
    return false;
  }
  const other = row.signs?.find(([, sign]) => !signFits(sign, foreign ?? currency));
  if (other)
    cells.fault(
      other[0],
      `The amount is in ${other[1]}, but the row is in ${foreign ?? currency}. Give each row in one currency.`,
    );
  return !other;
}
