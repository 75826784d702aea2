import { allocate, Currency, type Money, Ratio } from '#core';
import type { Contract } from './contract.js';
import type { Terms } from './kinds.js';
import { kindFiguresOf, type Rating } from './rate.js';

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
  /** A participant's signed share. */
  share?: string;
}

/** A line of a treaty's technical account, from the reinsurer's side. */
export interface AccountLine {
  name: string;
  toDate: string;
  before: string;
  now: string;
  /** The part of `before` that was billed at the start. */
  deposit: string;
}

export interface Bill extends Balance {
  deposit: string;
  parts: Part[];
  account?: AccountLine[];
}

const ALWAYS_SHOWN = ['premium', 'reinstatementPremium', 'commission', 'cededLoss'];
const ACCOUNT = [
  'premium',
  'reinstatementPremium',
  'commission',
  'profitCommission',
  'brokerage',
  'paidLoss',
  'ownLines',
  'commutation',
  'cededLoss',
];

/** The deposit, which an endorsement may have corrected since the last bill, and every adjustment up to that one. */
export function billedBefore({ terms, deposit }: Contract, last?: Bill): Money {
  const currency = Currency.of(terms.currency);
  return currency.parse(deposit) + (last ? currency.parse(last.total) - currency.parse(last.deposit) : 0n);
}

/** Bills the difference between what is owed and what was billed before. */
export function bill(contract: Contract, rating: Rating, last?: Bill): Bill {
  const { terms, deposit } = contract;
  const currency = Currency.of(terms.currency);
  const total = currency.parse(rating.total);
  const moreDeposit = currency.parse(deposit) - currency.parse(last?.deposit ?? '0');
  const balance = balanceOf(total, billedBefore(contract, last), currency);
  const shared = participantsOf(terms) ?? last?.parts.some((part) => part.share !== undefined);
  const parts = shared
    ? split(terms, total, moreDeposit, last?.parts ?? [])
    : [{ payer: terms.counterparty, ...balance }];
  return { ...balance, deposit, parts, ...(terms.kind === 'treaty' && { account: accountOf(contract, rating, last) }) };
}

function participantsOf(terms: Terms): { name: string; share?: string }[] | undefined {
  return terms.kind === 'treaty' ? terms.participants : undefined;
}

function balanceOf(total: Money, billed: Money, currency: Currency): Balance {
  return { total: currency.format(total), billed: currency.format(billed), amount: currency.format(total - billed) };
}

/** Cumulative totals are split, not differences, so that odd cents never pile up on one participant. */
function split(terms: Terms, total: Money, moreDeposit: Money, last: readonly Part[]): Part[] {
  const currency = Currency.of(terms.currency);
  const payers = participantsOf(terms) ?? [{ name: terms.counterparty }];
  const weights = payers.map(({ share = '1' }) => Ratio.of(share));
  const totals = allocate(total, weights);
  const deposits = allocate(moreDeposit, weights);
  const before = new Map(last.map((part) => [part.payer, currency.parse(part.total)]));
  const parts: Part[] = payers.map(({ name, share }, i) => {
    const billed = (before.get(name) ?? 0n) + deposits[i]!;
    before.delete(name);
    return { payer: name, ...(share && { share }), ...balanceOf(totals[i]!, billed, currency) };
  });
  // One who has left the treaty gets back all that they were billed.
  for (const [payer, billed] of before) if (billed !== 0n) parts.push({ payer, ...balanceOf(0n, billed, currency) });
  return parts;
}

function accountOf({ terms, depositFigures = {} }: Contract, { worksheet, total }: Rating, last?: Bill): AccountLine[] {
  const currency = Currency.of(terms.currency);
  const figures = kindFiguresOf(worksheet);
  const money = (text = '0'): Money => currency.parse(text);
  // What the contract's own lines add to the reinsurer's balance, so that the account still adds up to the bill.
  const added = money(total) - money(figures.total);
  figures.ownLines = currency.format(terms.kind === 'treaty' && terms.side === 'ceded' ? -added : added);
  return ACCOUNT.flatMap((name) => {
    const earlier = last?.account?.find((line) => line.name === name);
    const deposit = money(depositFigures[name]);
    const before = money(earlier?.toDate) + deposit - money(earlier?.deposit);
    const toDate = figures.commutation !== undefined && name !== 'commutation' ? before : money(figures[name]);
    if (toDate === 0n && before === 0n && deposit === 0n && !ALWAYS_SHOWN.includes(name)) return [];
    const balance = balanceOf(toDate, before, currency);
    return [
      { name, toDate: balance.total, before: balance.billed, now: balance.amount, deposit: currency.format(deposit) },
    ];
  });
}
