import { isDeepStrictEqual } from 'node:util';
import { z } from 'zod';
import {
  addDays,
  Currency,
  type Day,
  daySchema,
  grouped,
  line,
  type Money,
  nearest,
  quote,
  reasonSchema,
  Refusal,
  strict,
  sum,
} from '#core';
import { amountIn, currencySchema, looseAmount } from '#rules/rating';
import type { CashBook } from './cash-book.js';
import { nameOf, type OpenDocument } from './documents.js';
import type { Settlement } from './settlement.js';

export const entryInput = strict({
  type: z.enum(['payment', 'refund', 'offset', 'write-off']),
  documents: z
    .array(z.union([z.int32(), line(200)], 'Give the number of a document.'))
    .max(1000)
    .default([])
    .describe('The invoices or credit notes that it settles, in order'),
  amount: looseAmount
    .optional()
    .describe('Without a sign. An offset or a write-off takes all that it can unless this is given'),
  currency: currencySchema.optional().describe('Needed when no document is named'),
  payer: line(300).optional().describe('Needed when no document is named'),
  date: daySchema.optional().describe('The default is today'),
  reference: line(200).optional().describe("The bank's reference. The same one again records nothing"),
  reason: reasonSchema.optional(),
});
export type Entry = z.output<typeof entryInput>;

type Allocation = [document: number | undefined, amount: Money];

const refuse = (message: string): Refusal => new Refusal('invalid-entry', message);
const least = (a: Money, b: Money): Money => (a < b ? a : b);
const size = (amount: Money): Money => (amount < 0n ? -amount : amount);

/** The entry as it would be recorded, or the earlier one that it repeats. It throws a refusal that names the cure. */
export function decideSettlement(
  entry: Entry,
  book: CashBook,
  today: Day,
): { settlement: Settlement; repeated: boolean } {
  const { type, reference, date = today } = entry;
  // A day's grace, for the zones that are ahead of UTC.
  if (date > addDays(today, 1)) throw refuse(`${date} is in the future. Record it when it has happened.`);
  if (type === 'write-off' && !entry.reason) throw refuse('A write-off needs a reason. Give one.');
  if ((type === 'payment' || type === 'refund') && entry.amount === undefined)
    throw refuse(`A ${type} needs its amount. Give it.`);
  const named = documentsOf(entry, book);
  // Cash that quotes a document which was reissued goes to the one in its place.
  const documents = [...new Set(named.map((document) => book.documents.latest(document)))];
  const { payer, party, currency } = accountOf(entry, named, book);
  const wanted = entry.amount === undefined ? undefined : amountIn(currency, entry.amount, 'amount', 'positive');

  const stated = wanted === undefined ? {} : { amount: currency.format(wanted) };
  const entered = { ...stated, documents: named.map(({ number }) => number) };
  const draft = { number: book.last + 1, type, payer, party, currency: currency.code, date, reference, entered };
  const earlier = repeatOf(draft, entry.date === undefined, book);
  if (earlier) return { settlement: earlier, repeated: true };

  const show = (amount: Money): string => `${grouped(currency.format(amount))} ${currency.code}`;
  const allocations = allocate(type, documents, wanted, book.onAccount(payer, currency.code), show).filter(
    ([, amount]) => amount !== 0n,
  );
  const amount = currency.format(sum(allocations.map(([, part]) => part)));
  return {
    settlement: {
      ...draft,
      amount,
      allocations: allocations.map(([document, part]) => ({
        document,
        oldNumber: documents.find(({ number }) => number === document)?.oldNumber ?? undefined,
        amount: currency.format(part),
      })),
    },
    repeated: false,
  };
}

function documentsOf({ documents, type, payer }: Entry, book: CashBook): OpenDocument[] {
  const found = documents.map((reference) => {
    const document = book.documents.find(
      reference,
      (each) => payer === undefined || each.payer === book.accounts.of(payer),
      ({ isInvoice }) => (isInvoice ? type !== 'refund' : type !== 'payment'),
    );
    if (type === 'payment' && !document.isInvoice)
      throw refuse(`${nameOf(document)} is a credit note. Refund it, or offset it against an invoice.`);
    if (type === 'refund' && document.isInvoice)
      throw refuse(
        `${nameOf(document)} is an invoice. Name a credit note, or to return an overpayment name only the payer.`,
      );
    return document;
  });
  if (new Set(found).size < found.length) throw refuse('A document stands twice. Name it once.');
  return found;
}

function accountOf(
  entry: Entry,
  named: readonly OpenDocument[],
  book: CashBook,
): { payer: string; party?: string; currency: Currency } {
  const documents = named.map((document) => book.documents.latest(document));
  const party = documents[0]?.party ?? entry.payer;
  const code = entry.currency ?? documents[0]?.currency;
  if (party === undefined || code === undefined) throw refuse('Name a document, or else the payer and the currency.');
  const payer = book.accounts.of(party);
  const stated = book.accounts.of(entry.payer ?? party);
  for (const [i, document] of documents.entries()) {
    // The bank may still name the payer that it first went to.
    const expected = stated === named[i]!.payer || stated === payer ? payer : stated;
    if (document.payer !== expected)
      throw refuse(
        `${nameOf(document)} is to ${document.payer}, not ${expected}. Check the number, or leave the payer out.`,
      );
    if (document.currency === code) continue;
    throw refuse(
      `${nameOf(document)} is in ${document.currency}, not ${code}, and no exchange rate is assumed. Give the amount in ${document.currency}, or name only the payer to hold the ${code} on account.`,
    );
  }
  if (book.payers.has(payer)) return { payer, party: party === payer ? undefined : party, currency: Currency.of(code) };
  const hint =
    book.payers.size > 0 ? `Did you mean "${nearest(payer, [...book.payers])}"?` : 'Run an adjustment first.';
  throw refuse(`No document was ever issued to ${quote(payer)}. ${hint}`);
}

function repeatOf(
  draft: Omit<Settlement, 'amount' | 'allocations'>,
  undated: boolean,
  book: CashBook,
): Settlement | undefined {
  const candidates = book.like(draft).filter(({ type, automatic }) => type !== 'reversal' && !automatic);
  const sameMoney = (other: Settlement): boolean =>
    other.type === draft.type &&
    other.currency === draft.currency &&
    other.entered.amount === draft.entered.amount &&
    (undated || other.date === draft.date);
  const samePayer = (other: Settlement): boolean => book.accounts.of(other.party ?? other.payer) === draft.payer;
  const same = candidates.findLast(
    (other) =>
      sameMoney(other) &&
      isDeepStrictEqual(other.entered.documents, draft.entered.documents) &&
      (draft.entered.documents.length > 0 || samePayer(other)),
  );
  // A bank line that was reversed must not come back when its file is imported again.
  if (same && (draft.reference !== undefined || !book.isReversed(same))) return same;
  if (draft.reference === undefined) return undefined;
  const clash = candidates.find((other) => !book.isReversed(other) && (samePayer(other) || sameMoney(other)));
  if (!clash) return undefined;
  throw refuse(
    `The reference ${quote(draft.reference)} is already entry ${clash.number}, of ${clash.date}, with other details. Reverse that entry if it is wrong, or give this one a reference of its own.`,
  );
}

function spread(amount: Money, documents: readonly OpenDocument[]): { parts: Allocation[]; left: Money } {
  let left = amount;
  const parts = documents.map(({ number, balance }): Allocation => {
    const part = least(left, size(balance));
    left -= part;
    return [number, balance < 0n ? -part : part];
  });
  return { parts, left };
}

function allocate(
  type: Entry['type'],
  documents: OpenDocument[],
  wanted: Money | undefined,
  onAccount: Money,
  show: (amount: Money) => string,
): Allocation[] {
  const open = (some: readonly OpenDocument[]): Money => sum(some.map(({ balance }) => size(balance)));
  const upTo = (most: Money): Money => {
    if (most === 0n) throw refuse(`Nothing is open for this ${type}. See retro open-items.`);
    if ((wanted ?? most) > most) throw refuse(`Only ${show(most)} is open for this ${type}. Give that or less.`);
    return wanted ?? most;
  };
  if (type === 'payment') {
    // The money has arrived, so what no invoice takes is kept on account and not refused.
    const { parts, left } = spread(wanted!, documents);
    return [...parts, [undefined, left]];
  }
  if (type !== 'offset') {
    if (documents.length > 0) return spread(upTo(open(documents)), documents).parts;
    return [[undefined, -upTo(onAccount)]];
  }
  const invoices = documents.filter(({ isInvoice }) => isInvoice);
  const credits = documents.filter(({ isInvoice }) => !isInvoice);
  if (invoices.length === 0)
    throw refuse('An offset needs an invoice. Name it, with the credit notes, or alone to use money held on account.');
  const amount = upTo(least(open(invoices), credits.length > 0 ? open(credits) : onAccount));
  return [
    ...spread(amount, invoices).parts,
    ...(credits.length > 0 ? spread(amount, credits).parts : [[undefined, -amount] as Allocation]),
  ];
}
