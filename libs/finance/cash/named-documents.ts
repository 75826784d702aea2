import { checkInput, Refusal } from '#core';
import { typedAmount } from '#rules/rating';
import type { CashBook } from './cash-book.js';
import { nameOf, type OpenDocument, type Reference } from './documents.js';
import type { Entry } from './entry.js';

/** A document as an entry names it. Its amount can be read once the currency is known. */
export interface Mention {
  document: OpenDocument;
  typed?: string;
}

const refuse = (message: string): Refusal => new Refusal('invalid-entry', message);

function split(reference: Reference): [reference: Reference, amount?: string] {
  const [, number, amount] = /^(.+?)\s*=\s*([^=]*)$/.exec(String(reference)) ?? [];
  return number === undefined ? [reference] : [number, amount];
}

/** All that an entry could mean, as an old number may itself hold an equals sign. */
export function referencesIn({ documents, less = [] }: Entry): Reference[] {
  return [...documents, ...less].flatMap((reference) => [reference, split(reference)[0]]);
}

export function findMention({ type, payer }: Entry, given: Reference, isLess: boolean, book: CashBook): Mention {
  const [reference, amount] = book.documents.has(given) ? [given] : split(given);
  const expected = { payment: !isLess, refund: isLess, offset: undefined, 'write-off': undefined }[type];
  const document = book.documents.find(
    reference,
    (each) => payer === undefined || each.payer === book.accounts.of(payer),
    ({ isInvoice }) => isInvoice === expected,
  );
  const checked = checkInput(typedAmount.optional(), amount);
  if ('value' in checked) return { document, typed: checked.value };
  throw refuse(`${given} has no amount after its equals sign. Write it as ${reference}=1,250.50.`);
}

export function mentionsIn(entry: Entry, book: CashBook): Mention[] {
  const settled = entry.documents.map((reference) => findMention(entry, reference, false, book));
  const less = (entry.less ?? []).map((reference) => findMention(entry, reference, true, book));
  // Invoices come first, whichever way the cash goes.
  const mentions = entry.type === 'refund' ? [...less, ...settled] : [...settled, ...less];
  const documents = mentions.map(({ document }) => document);
  const [first] = documents;
  if (first && entry.type === 'payment' && documents.every(({ isInvoice }) => !isInvoice))
    throw refuse(`${nameOf(first)} is a credit note. Refund it, or offset it against an invoice.`);
  if (first && entry.type === 'refund' && documents.every(({ isInvoice }) => isInvoice))
    throw refuse(
      `${nameOf(first)} is an invoice. Name a credit note, or to return an overpayment name only the payer.`,
    );
  if (new Set(documents).size < documents.length) throw refuse('A document stands twice. Name it once.');
  return mentions;
}
