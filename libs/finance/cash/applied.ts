import { z } from 'zod';
import { moneyText } from '#book/intake';
import { Currency } from '#core';
import type { CashBook } from './cash-book.js';
import type { Settlement } from './settlement.js';

export const appliedSchema = z.object({
  entry: z.number(),
  to: z.string().describe('A document, or the money held on account'),
  currency: z.string(),
  open: moneyText.describe('Before the entry. Positive means that the payer owes it'),
  applied: moneyText,
  left: moneyText,
});
export type Applied = z.output<typeof appliedSchema>;

/** What an entry will do to each document. Ask before the book takes it. */
export function appliedBy({ number, payer, currency: code, allocations }: Settlement, book: CashBook): Applied[] {
  const currency = Currency.of(code);
  return allocations.map(({ document, amount }) => {
    const item = document === undefined ? undefined : book.documents.get(document);
    const open = item?.balance ?? -book.onAccount(payer, code);
    return {
      entry: number,
      to: item ? `${item.isInvoice ? 'Invoice' : 'Credit note'} ${item.oldNumber ?? item.number}` : 'On account',
      currency: code,
      open: currency.format(open),
      applied: amount,
      left: currency.format(open - currency.parse(amount)),
    };
  });
}
