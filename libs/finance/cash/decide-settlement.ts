import { isDeepStrictEqual } from 'node:util';
import {
  addDays,
  Currency,
  type Day,
  groupBy,
  grouped,
  magnitude,
  type Money,
  nearest,
  quote,
  Refusal,
  sum,
} from '#core';
import { amountIn } from '#rules/rating';
import { Allocator, type Named } from './allocate.js';
import type { CashBook } from './cash-book.js';
import { nameOf, type OpenDocument } from './documents.js';
import type { Entry } from './entry.js';
import { type Mention, mentionsIn } from './named-documents.js';
import type { Settlement } from './settlement.js';

const refuse = (message: string): Refusal => new Refusal('invalid-entry', message);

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
  const mentions = mentionsIn(entry, book);
  const isItemised = mentions.length > 0 && mentions.every(({ typed }) => typed !== undefined);
  if ((type === 'payment' || type === 'refund') && entry.amount === undefined && !isItemised)
    throw refuse(`A ${type} needs its amount. Give it.`);
  const documents = mentions.map(({ document }) => document);
  const { payer, party, currency } = accountOf(entry, documents, book);
  const wanted = wantedIn(entry, currency);
  const named = mentions.map((mention) => namedBy(mention, type, currency));

  const written = (amount: Money | undefined): string | undefined =>
    amount === undefined ? undefined : currency.format(amount);
  const amounts = named.map(({ stated }) => written(stated) ?? null);
  const entered = {
    amount: written(wanted),
    documents: documents.map(({ number }) => number),
    amounts: amounts.some(Boolean) ? amounts : undefined,
  };
  const draft = { number: book.last + 1, type, payer, party, currency: currency.code, date, reference, entered };
  const earlier = repeatOf(draft, entry.date === undefined, book);
  if (earlier) return { settlement: earlier, repeated: true };

  const show = (amount: Money): string => `${grouped(currency.format(amount))} ${currency.code}`;
  const allocations = new Allocator(type, book.onAccount(payer, currency.code), show)
    .allocate(standing(named, book), wanted)
    .filter(({ amount }) => amount !== 0n);
  return {
    settlement: {
      ...draft,
      amount: currency.format(sum(allocations.map(({ amount }) => amount))),
      allocations: allocations.map(({ document, amount, offset }) => ({
        document: document?.number,
        oldNumber: document?.oldNumber ?? undefined,
        amount: currency.format(amount),
        offset: written(offset || undefined),
      })),
    },
    repeated: false,
  };
}

/** A refund is printed with a minus sign, so it may be typed with one. */
function wantedIn({ type, amount }: Entry, currency: Currency): Money | undefined {
  if (amount === undefined) return undefined;
  return amountIn(currency, type === 'refund' ? amount.replace(/[-−]/, '') : amount, 'amount', 'positive');
}

/** A minus sign is taken where one is usually printed: on a credit note, and on what is taken off. */
function namedBy({ document, typed }: Mention, type: Entry['type'], currency: Currency): Named {
  if (typed === undefined) return { document };
  const least = !document.isInvoice || type === 'refund' ? 'any' : 'zero';
  return { document, stated: magnitude(amountIn(currency, typed, nameOf(document), least)) };
}

/** Cash that quotes a document which was reissued goes to the one in its place. */
function standing(named: readonly Named[], book: CashBook): Named[] {
  return [...groupBy(named, ({ document }) => book.documents.latest(document))].map(([document, some]) => {
    const stated = some.flatMap((each) => each.stated ?? []);
    return { document, stated: stated.length === some.length ? sum(stated) : undefined };
  });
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
    isDeepStrictEqual(other.entered.amounts, draft.entered.amounts) &&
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
