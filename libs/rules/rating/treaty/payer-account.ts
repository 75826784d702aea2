import { Currency, type Money } from '#core';
import { type Bill, isShared, shareOut } from '../bill.js';
import type { Terms } from '../kinds.js';
import type { Payer } from '../payers.js';

/** A line of the technical account for one payer, from the reinsurer's side. */
export interface PayerLine {
  name: string;
  toDate: Money;
  before: Money;
  now: Money;
}

/** The lines that the reinsurer pays. The cedant pays the others, but for `cededLoss`, which nobody pays yet. */
export const COMMISSION_LINES = ['commission', 'profitCommission', 'brokerage'];
export const LOSS_LINES = ['paidLoss', 'commutation'];

/** Those who take part in a bill. One who has left has a part, and no share. */
function sharersIn({ parts }: Bill): Payer[] {
  const payers = parts.map(({ payer, share, key }) => ({ name: payer, share, key }));
  const sharers = payers.filter(({ share }) => share !== undefined);
  return sharers.length > 0 ? sharers : payers.slice(0, 1);
}

/** Whether `payerAccount` needs the bill before this one. */
export function hasSeveralPayers(bill: Bill): boolean {
  return bill.parts.length > 1 || isShared(bill);
}

/**
 * One payer's share of a treaty's account. Each line is split to date, as the total is, so the payers' lines add up to the
 * treaty's and odd cents never pile up. A payer's lines can miss its part of the total by those cents.
 */
export function payerAccount(
  terms: Pick<Terms, 'counterparty' | 'currency'>,
  bill: Bill,
  last: Bill | undefined,
  payer: string,
): PayerLine[] {
  const currency = Currency.of(terms.currency);
  const shareIn = (payers: readonly Payer[], amount = '0'): Money =>
    shareOut(terms, currency.parse(amount), payers).find(({ name }) => name === payer)?.amount ?? 0n;
  const depositPayersOf = (each: Bill): Payer[] => each.depositPayers ?? (isShared(each) ? sharersIn(each) : []);

  return (bill.account ?? []).map((line) => {
    let toDate = currency.parse(line.toDate);
    let before = currency.parse(line.before);
    if (hasSeveralPayers(bill)) {
      const earlier = last?.account?.find(({ name }) => name === line.name);
      toDate = shareIn(sharersIn(bill), line.toDate);
      before = shareIn(depositPayersOf(bill), line.deposit);
      if (last && earlier)
        before += shareIn(sharersIn(last), earlier.toDate) - shareIn(depositPayersOf(last), earlier.deposit);
    }
    return { name: line.name, toDate, before, now: toDate - before };
  });
}
