import { Currency, type Day, groupBy, type Money, sum } from '#core';
import type { Control } from './journal-events.js';

/** What a line says of the contract that it belongs to. */
export interface Labels {
  contract?: string;
  /** The year in which the contract takes effect. */
  year?: string;
  tags?: Record<string, string>;
}

export interface Posting extends Labels {
  account: string;
  /** A debit is positive. */
  amount: Money;
  /** On a cash line, the documents that it settles. */
  documents?: string[];
}

/** What one event posts in one currency. Its postings add up to zero. */
export interface Voucher {
  /** The position of its event in the log. */
  entry: number;
  date: Day;
  documentDate: Day;
  code: string;
  description: string;
  payer: string;
  contract?: string;
  currency: string;
  postings: Posting[];
}

/** One posting for each account and contract, debits first. What comes to nothing is left out. */
export function netted(postings: readonly Posting[]): Posting[] {
  const keyOf = ({ account, contract, year, tags }: Posting): string => JSON.stringify([account, contract, year, tags]);
  const merged = [...groupBy(postings, keyOf).values()].map((some) => {
    const documents = some.flatMap((each) => each.documents ?? []);
    const amount = sum(some.map((each) => each.amount));
    return { ...some[0]!, amount, documents: documents.length > 0 ? [...new Set(documents)] : undefined };
  });
  return [...merged.filter(({ amount }) => amount > 0n), ...merged.filter(({ amount }) => amount < 0n)];
}

export function controlOf(vouchers: readonly Voucher[]): Control {
  const totals = [...groupBy(vouchers, ({ currency }) => currency)]
    .sort(([a], [b]) => (a < b ? -1 : 1))
    .map(([code, some]) => {
      const amounts = some.flatMap(({ postings }) => postings.map(({ amount }) => amount));
      const total = Currency.of(code).format(sum(amounts.filter((amount) => amount > 0n)));
      return { currency: code, debits: total, credits: total };
    });
  return { entries: vouchers.length, totals };
}
