import { Currency } from '#money';
import type { Contract } from './contract.js';

export interface Balance {
  /** All that is owed to date. */
  total: string;
  /** The deposit and every earlier adjustment. */
  billed: string;
  /** `total` less `billed`. Positive means that the counterparty pays us. */
  amount: string;
}

/** One payer's part of a bill. */
export interface Part extends Balance {
  payer: string;
}

export interface Bill extends Balance {
  deposit: string;
  parts: Part[];
}

/** Bills the difference between what is owed and what was billed before. */
export function bill({ terms, deposit }: Contract, total: string, last?: Bill): Bill {
  const currency = Currency.of(terms.currency);
  // An endorsement may have corrected the deposit since the last bill.
  const billed = currency.parse(deposit) + (last ? currency.parse(last.total) - currency.parse(last.deposit) : 0n);
  const balance = { total, billed: currency.format(billed), amount: currency.format(currency.parse(total) - billed) };
  return { ...balance, deposit, parts: [{ payer: terms.counterparty, ...balance }] };
}
