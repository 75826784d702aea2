import { Currency } from '#core';
import type { Claim } from '#rules/rating';

export type Original = NonNullable<Claim['original']>;

/** The amounts of a claim, in the order in which they are stored. */
export const AMOUNTS = ['paid', 'incurred', 'alaePaid', 'alaeIncurred', 'recovered'] as const;

/** Such as "EUR,100.00,250.00,,,". It is a stored format. */
export function writeOriginal(original: Original): string {
  const currency = Currency.of(original.currency);
  const amounts = AMOUNTS.map((name) => (original[name] === undefined ? '' : currency.format(original[name])));
  return [currency.code, ...amounts].join(',');
}

export function readOriginal(text: string | null | undefined): Original | undefined {
  if (!text) return undefined;
  const [code, ...amounts] = text.split(',');
  const currency = Currency.of(code!);
  const original: Original = { currency: currency.code };
  AMOUNTS.forEach((name, i) => (original[name] = amounts[i] ? currency.parse(amounts[i]) : undefined));
  return original;
}
