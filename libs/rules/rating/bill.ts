import { allocate, Currency, type Money, Ratio } from '#core';
import type { Contract } from './contract.js';
import type { Figures } from './kind.js';
import type { Terms } from './kinds.js';
import { type Payer, sharersOf, weightOf } from './payers.js';
import { kindFiguresOf, type Rating } from './rate.js';
import { instalmentDays } from './treaty/instalments.js';

export interface Balance {
  /** All that is owed to date. */
  total: string;
  /** The deposit and every earlier adjustment. */
  billed: string;
  /** `total` less `billed`. Positive means that the counterparty pays us. */
  amount: string;
}

/** One payer's part of a bill. */
export interface Part extends Balance, Omit<Payer, 'name'> {
  payer: string;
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
  /** What was billed elsewhere: the deposit, or after a takeover all up to the opening. */
  deposit: string;
  /** The number of the last adjustment that was made elsewhere. */
  opening?: number;
  parts: Part[];
  /** Where there are several payers, those who were billed `deposit`. None stands for the counterparty. */
  depositPayers?: Payer[];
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
  'billedElsewhere',
  'commutation',
  'cededLoss',
];

/** A deposit that is billed here, in instalments, counts as far as it has been. */
function depositElsewhere({ terms, deposit, depositFigures }: Contract): Pick<Contract, 'deposit' | 'depositFigures'> {
  return instalmentDays(terms).length > 0
    ? { deposit: Currency.of(terms.currency).format(0n) }
    : { deposit, depositFigures };
}

export function billedElsewhere(contract: Contract): string {
  return contract.terms.opening?.billed ?? depositElsewhere(contract).deposit;
}

/** What was billed elsewhere, which an endorsement may have corrected since the last bill, and all up to that bill. */
export function billedBefore(contract: Contract, last?: Bill): Money {
  const currency = Currency.of(contract.terms.currency);
  const billedHere = last ? currency.parse(last.total) - currency.parse(last.deposit) : 0n;
  return currency.parse(billedElsewhere(contract)) + billedHere;
}

/** Bills the difference between what is owed and what was billed before. */
export function bill(contract: Contract, rating: Rating, last?: Bill): Bill {
  const { terms } = contract;
  const currency = Currency.of(terms.currency);
  const total = currency.parse(rating.total);
  const balance = balanceOf(total, billedBefore(contract, last), currency);
  const made: Bill = {
    ...balance,
    deposit: billedElsewhere(contract),
    parts: [{ payer: terms.counterparty, ...balance }],
  };
  if (terms.opening) made.opening = terms.opening.adjustment;

  const sharers = sharersOf(terms);
  const depositPayers = contract.depositPayers ?? sharers ?? [];
  const hasLeavers = last ? isShared(last) : depositPayers.length > 0;
  if (sharers !== undefined || hasLeavers) {
    made.parts = split(terms, total, billedByPayer(contract, depositPayers, last));
    made.depositPayers = depositPayers;
  }
  return terms.kind === 'treaty' ? { ...made, account: accountOf(contract, rating, last) } : made;
}

export function isShared({ parts }: Bill): boolean {
  return parts.some((part) => part.share !== undefined);
}

function balanceOf(total: Money, billed: Money, currency: Currency): Balance {
  return { total: currency.format(total), billed: currency.format(billed), amount: currency.format(total - billed) };
}

/** An amount among some participants, to the cent. With none, the counterparty has it all. */
export function shareOut(
  terms: Pick<Terms, 'counterparty'>,
  amount: Money,
  participants: readonly Payer[] = [],
): (Payer & { amount: Money })[] {
  const payers: readonly Payer[] = participants.length > 0 ? participants : [{ name: terms.counterparty }];
  const weights = payers.map((payer) => weightOf(payer) ?? Ratio.ONE);
  return allocate(amount, weights).map((part, i) => ({ ...payers[i]!, amount: part }));
}

/** The deposit stays with those who were billed it, whoever takes part today. */
function billedByPayer(contract: Contract, depositPayers: Payer[], last?: Bill): Map<string, Money> {
  const { terms } = contract;
  const currency = Currency.of(terms.currency);
  const billed = new Map(last?.parts.map((part) => [part.payer, currency.parse(part.total)]));
  const add = (deposit: Money, payers: readonly Payer[]): void => {
    for (const { name, amount } of shareOut(terms, deposit, payers))
      billed.set(name, (billed.get(name) ?? 0n) + amount);
  };
  add(currency.parse(billedElsewhere(contract)), depositPayers);
  // The last bill's totals hold the deposit as it was then known.
  if (last) add(-currency.parse(last.deposit), last.depositPayers ?? (isShared(last) ? depositPayers : []));
  return billed;
}

/** Cumulative totals are split, not differences, so that odd cents never pile up on one participant. */
function split(terms: Terms, total: Money, before: Map<string, Money>): Part[] {
  const currency = Currency.of(terms.currency);
  const parts: Part[] = shareOut(terms, total, sharersOf(terms)).map(({ name, share, key, amount }) => {
    const billed = before.get(name) ?? 0n;
    before.delete(name);
    return { payer: name, ...(share && { share }), ...(key && { key }), ...balanceOf(amount, billed, currency) };
  });
  // One who has left gets back all that they were billed.
  for (const [payer, billed] of before) if (billed !== 0n) parts.push({ payer, ...balanceOf(0n, billed, currency) });
  return parts;
}

function accountOf(contract: Contract, { worksheet, total }: Rating, last?: Bill): AccountLine[] {
  const { terms } = contract;
  const currency = Currency.of(terms.currency);
  const figures = kindFiguresOf(worksheet);
  const money = (text = '0'): Money => currency.parse(text);
  const forReinsurer = (amount: Money): string =>
    currency.format(terms.kind === 'treaty' && terms.side === 'ceded' ? -amount : amount);
  // These two make the account add up to the bill. The old system's items are not known, only their sum.
  figures.ownLines = forReinsurer(money(total) - money(figures.total));
  const elsewhere = depositElsewhere(contract);
  const depositFigures: Figures = {
    ...elsewhere.depositFigures,
    billedElsewhere: forReinsurer(money(billedElsewhere(contract)) - money(elsewhere.deposit)),
  };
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
