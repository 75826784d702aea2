import { z } from 'zod';
import { moneyText } from '#book/intake';
import { Currency, sum } from '#core';
import { isDebit, type OpenItem } from './open-items.js';

export const agedSchema = z.object({
  payer: z.string(),
  currency: z.string(),
  notDue: moneyText,
  days1To30: moneyText,
  days31To60: moneyText,
  days61To90: moneyText,
  over90: moneyText,
  onAccount: moneyText,
  total: moneyText,
  disputed: moneyText.describe('The part of the total that is disputed'),
  debits: moneyText.describe('The part of the total that is owed to us'),
  credits: moneyText.describe('The part that we owe, which is negative'),
});
export type Aged = z.output<typeof agedSchema>;

type Amount = Exclude<keyof Aged, 'payer' | 'currency'>;

/** Which items an amount takes in, said for items in hand and for those in the database. */
interface Part {
  takes: (item: OpenItem) => boolean;
  sql: string;
}

function overdueBy(from: number, to = 1_000_000): Part {
  return {
    takes: ({ daysOverdue }) => daysOverdue !== null && daysOverdue >= from && daysOverdue <= to,
    sql: `"daysOverdue" BETWEEN ${from} AND ${to}`,
  };
}

export const PARTS: Record<Amount, Part> = {
  notDue: overdueBy(0, 0),
  days1To30: overdueBy(1, 30),
  days31To60: overdueBy(31, 60),
  days61To90: overdueBy(61, 90),
  over90: overdueBy(91),
  onAccount: { takes: ({ number }) => number === null, sql: 'number IS NULL' },
  total: { takes: () => true, sql: 'true' },
  disputed: { takes: ({ dispute }) => dispute !== null, sql: 'dispute IS NOT NULL' },
  debits: { takes: isDebit, sql: 'balance > 0' },
  credits: { takes: (item) => !isDebit(item), sql: 'balance < 0' },
};
export const AMOUNTS = Object.keys(PARTS) as Amount[];

/** A row whose every amount is the sum of some texts. */
export function agedOf(
  { payer, currency: code }: Pick<Aged, 'payer' | 'currency'>,
  texts: (name: Amount) => string[],
): Aged {
  const currency = Currency.of(code);
  const sums = AMOUNTS.map((name) => [name, currency.format(sum(texts(name).map((text) => currency.parse(text))))]);
  return { payer, currency: code, ...Object.fromEntries(sums) } as Aged;
}

/** Of items in one currency. */
export function age(items: readonly OpenItem[]): Aged {
  return agedOf(items[0]!, (name) => items.filter(PARTS[name].takes).map(({ balance }) => balance));
}
