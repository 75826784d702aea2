import { z } from 'zod';
import { checkInput, type Currency, type Money, Ratio, Refusal } from '#core';
import { type Decimal, looseAmount } from './values.js';

/** As a PDF, a table or the console prints an amount: USD 1,250.50, or −1,250.50 USD. */
const PRINTED = /^(?:([A-Z]{3})\s?)?([-−]?(?:[1-9]\d{0,2}(?:,\d{3}){1,4}|\d{1,15})(?:\.\d{1,30})?)(?:\s?([A-Z]{3}))?$/;

/** An amount that a person types or copies. Only `amountIn` can read it, as that takes the currency. */
export const typedAmount: Decimal = z
  .union([z.string(), z.number()], {
    error: ({ input }) => (input === undefined ? undefined : 'Give a number, such as 1,250.50.'),
  })
  .transform((input, context) => {
    const plain = checkInput(looseAmount, input);
    if ('value' in plain) return plain.value;
    if (typeof input === 'string' && PRINTED.test(input.trim())) return input.trim();
    context.addIssue(plain.faults[0]!.message);
    return z.NEVER;
  });

/** One typed amount is refused rather than rounded, as a stray decimal is a slip of the hand. */
export function amountIn(
  currency: Currency,
  typed: string,
  name: string,
  least: 'zero' | 'positive' | 'any' = 'zero',
): Money {
  const refuse = (message: string): Refusal => new Refusal('invalid-input', `${name}: ${typed} ${message}`);
  const [, before, figure = typed, after] = PRINTED.exec(typed) ?? [];
  const foreign = [before, after].find((code) => code !== undefined && code !== currency.code);
  if (foreign) throw refuse(`is in ${foreign}, and no exchange rate is assumed. Give it in ${currency.code}.`);
  if (currency.digits >= 3 && /^[^,.]+,\d+$/.test(figure))
    throw refuse('could have a decimal comma. Write its decimals after a point.');

  const text = figure.replace('−', '-').replaceAll(',', '');
  const amount = currency.parse(text);
  if (Ratio.of(currency.format(amount)).compare(Ratio.of(text)) !== 0)
    throw refuse(`has more decimals than ${currency.code}, which has ${currency.digits}. Correct it.`);
  if (least !== 'any' && amount < (least === 'zero' ? 0n : 1n))
    throw refuse('is not above zero. Give it without a sign.');
  return amount;
}
