import { z } from 'zod';
import { dayText, moneyText } from '#book/intake';
import { Currency } from '#core';
import type { Voucher } from './voucher.js';

export const journalEntrySchema = z.object({
  entry: z.number().describe('The position of its event in the log'),
  date: dayText.describe('The day on which it is posted'),
  documentDate: dayText.describe('Earlier than that where its own month was closed'),
  code: z.string(),
  description: z.string(),
  payer: z.string(),
  contract: z.string().optional(),
  debit: z.string(),
  credit: z.string(),
  amount: moneyText,
  currency: z.string(),
  year: z.string().optional().describe('The year in which the contract takes effect'),
  tags: z.record(z.string(), z.string()).optional(),
  documents: z.array(z.string()).optional().describe('Of cash: the documents that it settles'),
});
export type JournalEntry = z.output<typeof journalEntrySchema>;

/** A voucher as pairs of a debit and a credit. One with two postings gives one pair. */
export function entriesOf({
  entry,
  date,
  documentDate,
  code,
  description,
  payer,
  contract,
  currency,
  postings,
}: Voucher): JournalEntry[] {
  const left = postings.map((posting) => ({ ...posting }));
  const credits = left.filter(({ amount }) => amount < 0n);
  const entries: JournalEntry[] = [];
  for (const debit of left.filter(({ amount }) => amount > 0n)) {
    while (debit.amount > 0n) {
      const credit = credits.find(({ amount }) => amount < 0n)!;
      const amount = debit.amount < -credit.amount ? debit.amount : -credit.amount;
      debit.amount -= amount;
      credit.amount += amount;
      const labelled = debit.contract === undefined ? credit : debit;
      entries.push({
        entry,
        date,
        documentDate,
        code,
        description,
        payer,
        contract: labelled.contract ?? contract,
        currency,
        debit: debit.account,
        credit: credit.account,
        amount: Currency.of(currency).format(amount),
        year: labelled.year,
        tags: labelled.tags,
        documents: labelled.documents ?? debit.documents,
      });
    }
  }
  return entries;
}
