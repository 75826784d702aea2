import { type IQueryHandler, QueryHandler } from '@nestjs/cqrs';
import { z } from 'zod';
import { moneyText } from '#book/intake';
import { addDays, addMonths, Currency, type Day, groupBy, grouped, isZero, type Money, sum } from '#core';
import { type OpenItem, readOpenItems } from '#finance/cash';
import { Ask, asKnown, EventStore, type View } from '#platform/event-store';
import { query } from '#platform/operations';
import { table } from '#platform/terminal';
import { entriesOf, journalEntrySchema } from './entries.js';
import { controlSchema } from './journal-events.js';
import { type Dated, postedIn, readVouchers, SettingsHistory } from './read-journal.js';
import { monthSchema } from './show-journal.js';
import { controlOf } from './voucher.js';

const accountSchema = z.object({
  account: z.string(),
  currency: z.string(),
  opening: moneyText.describe('A debit balance is positive'),
  debits: moneyText,
  credits: moneyText,
  closing: moneyText,
});

const proofSchema = z.object({
  currency: z.string(),
  accounts: moneyText.describe('The receivable and payable accounts, at the end of the month'),
  timing: moneyText.describe('Open items of the month or before that are posted to a later one'),
  takenOver: moneyText.describe('Open items that the general ledger had already, and that were not posted'),
  openItems: moneyText,
  difference: moneyText,
});

export const summarySchema = z.object({
  month: z.string(),
  control: controlSchema,
  accounts: z.array(accountSchema),
  receivable: z.array(proofSchema),
  agrees: z.boolean().describe('Whether the accounts equal the open items in every currency'),
});
export type MonthSummary = z.output<typeof summarySchema>;

const reviewSchema = summarySchema.extend({ entries: z.array(journalEntrySchema) });
type Review = z.output<typeof reviewSchema>;

function totalsByAccount(vouchers: readonly Dated[], first: Day, last: Day): MonthSummary['accounts'] {
  const lines = vouchers
    .filter(({ date }) => date <= last)
    .flatMap(({ date, currency, postings }) =>
      postings.map(({ account, amount }) => ({ date, currency, account, amount })),
    );
  const groups = [...groupBy(lines, ({ currency, account }) => `${currency} ${account}`)];
  return groups
    .sort(([a], [b]) => (a < b ? -1 : 1))
    .map(([, some]) => {
      const { account, currency } = some[0]!;
      const total = (test: (line: (typeof lines)[number]) => boolean, sign = 1n): string =>
        Currency.of(currency).format(sign * sum(some.filter(test).map(({ amount }) => amount)));
      return {
        account,
        currency,
        opening: total(({ date }) => date < first),
        debits: total(({ date, amount }) => date >= first && amount > 0n),
        credits: total(({ date, amount }) => date >= first && amount < 0n, -1n),
        closing: total(() => true),
      };
    });
}

/** The balance is read from the postings by the names of the accounts, and the open items from the documents and cash. */
function prove(
  vouchers: readonly Dated[],
  items: readonly OpenItem[],
  history: SettingsHistory,
  last: Day,
): MonthSummary['receivable'] {
  const names = new Set(history.versions.flatMap((each) => [each.receivableAccount, each.payableAccount]));
  const isOpen = ({ openFrom, documentDate }: Dated): boolean => (openFrom ?? documentDate) <= last;
  const isPosted = ({ date }: Dated): boolean => date <= last;
  const owed = (some: readonly Dated[]): Money => sum(some.map((each) => each.owed));
  const codes = new Set([...vouchers.filter(isPosted), ...items].map(({ currency }) => currency));
  return [...codes].sort().map((code) => {
    const currency = Currency.of(code);
    const own = vouchers.filter((each) => each.currency === code);
    const postings = own.filter(isPosted).flatMap((each) => each.postings);
    const accounts = sum(postings.filter(({ account }) => names.has(account)).map(({ amount }) => amount));
    const ours = own.filter(({ isKnownToLedger }) => !isKnownToLedger);
    const timing = owed(ours.filter(isOpen)) - owed(ours.filter(isPosted));
    const takenOver = owed(own.filter((each) => each.isKnownToLedger && isOpen(each)));
    const open = sum(items.filter((each) => each.currency === code).map(({ balance }) => currency.parse(balance)));
    return {
      currency: code,
      accounts: currency.format(accounts),
      timing: currency.format(timing),
      takenOver: currency.format(takenOver),
      openItems: currency.format(open),
      difference: currency.format(open - accounts - timing - takenOver),
    };
  });
}

export async function reviewMonth(view: View, month: string): Promise<Review> {
  const first = `${month}-01`;
  const last = addDays(addMonths(first, 1), -1);
  const history = await SettingsHistory.read(view);
  const vouchers = await readVouchers(view, 0, history);
  const receivable = prove(vouchers, await readOpenItems(view, last), history, last);
  const posted = postedIn(vouchers, month);
  return {
    month,
    control: controlOf(posted),
    accounts: totalsByAccount(vouchers, first, last),
    receivable,
    agrees: receivable.every(({ difference }) => isZero(difference)),
    entries: posted.flatMap(entriesOf),
  };
}

export class ReviewMonth extends Ask<{ month: string; knownAt?: string }, Review> {}

@QueryHandler(ReviewMonth)
export class ReviewMonthHandler implements IQueryHandler<ReviewMonth> {
  constructor(private readonly store: EventStore) {}

  execute({ input: { month, knownAt } }: ReviewMonth): Promise<Review> {
    return this.store.read(knownAt, (view) => reviewMonth(view, month));
  }
}

export function printSummary({ month, control, accounts, receivable, agrees }: MonthSummary): string[] {
  const totals = accounts.map(({ account, currency, opening, debits, credits, closing }) => [
    account,
    currency,
    ...[opening, debits, credits, closing].map(grouped),
  ]);
  const proofs = receivable.map(({ currency, accounts: balance, timing, takenOver, openItems, difference }) => [
    currency,
    ...[balance, timing, takenOver, openItems, difference].map(grouped),
  ]);
  return [
    `Entries in ${month}: ${control.entries}`,
    ...table(['Account', '', 'Opening#', 'Debits#', 'Credits#', 'Closing#'], totals),
    '',
    ...table(['', 'Receivable less payable#', 'Posted later#', 'Taken over#', 'Open items#', 'Difference#'], proofs),
    agrees
      ? 'The accounts equal the open items.'
      : 'The accounts do NOT equal the open items. Does another setting name the receivable account?',
  ];
}

function printReview(review: Review): string[] {
  const rows = review.entries.map(({ date, code, payer, debit, credit, amount, currency }) => [
    date,
    code,
    payer,
    debit,
    credit,
    grouped(amount),
    currency,
  ]);
  return [...table(['Date', 'Code', 'Payer', 'Debit', 'Credit', 'Amount#', ''], rows), '', ...printSummary(review)];
}

export const reviewQueries = [
  query({
    name: 'reviewMonth',
    summary: "Show a month's entries, the totals by account, and that the receivable account equals the open items",
    route: 'GET /v1/journal/months/:month',
    params: { month: monthSchema },
    input: asKnown,
    result: reviewSchema,
    request: (input) => new ReviewMonth(input),
    cli: {
      usage: 'journal review <month>',
      examples: ['2025-07'],
      print: printReview,
      failed: ({ agrees }) => !agrees,
    },
  }),
];
