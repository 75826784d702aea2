import type { Currency } from '#core';
import type { OutCell } from '#platform/tables';
import type { Unit, Value } from '#rules/expressions';

/** A value that is typed in. Money keeps any decimals that it has beyond the currency's. */
export function givenCell(value: Value, unit: Unit, currency: Currency): OutCell {
  if (typeof value === 'string') return value;
  const inCents = value.scaled(currency.digits);
  const isMoney = unit === 'money' && value.times(10n ** BigInt(currency.digits)).compare(inCents) === 0;
  if (isMoney) return { number: currency.format(inCents), money: true };
  const number = value.toString();
  // A fraction that never ends would lose its last digits as a decimal.
  return number.endsWith('…')
    ? { number: number.slice(0, -1), formula: `${value.numerator}/${value.denominator}` }
    : { number };
}

/** A formula with its value, so that a viewer which does not calculate shows it too. */
export function formulaCell(formula: string, value: Value, unit: Unit, currency: Currency, bold?: boolean): OutCell {
  if (typeof value === 'string') return { text: value, formula };
  const money = unit === 'money';
  const number = money ? currency.format(value.scaled(currency.digits)) : value.toString().replace('…', '');
  return { number, money, formula, bold };
}
