import { Currency, type Findings, groupBy, magnitude, Refusal } from '#core';
import type { CashBook } from './cash-book.js';
import type { OpenDocument } from './documents.js';
import { findMention } from './named-documents.js';
import type { PlacedEntry } from './read-entries.js';

interface Line {
  placed: PlacedEntry;
  document: OpenDocument;
  amount: string;
}

const isTakenOff = (amount: string): boolean => amount.startsWith('-');

/** A row of a file that could be one line of a remittance advice: cash for a single document. */
function lineOf(placed: PlacedEntry, book: CashBook): Line[] {
  const { type, documents, amount } = placed.entry;
  if (!placed.source || !amount || documents.length !== 1 || (type !== 'payment' && type !== 'refund')) return [];
  try {
    const { document, typed } = findMention(placed.entry, documents[0]!, isTakenOff(amount), book);
    return typed === undefined ? [{ placed, document, amount }] : [];
  } catch (error) {
    // The row is refused in these words when it is decided on its own.
    if (error instanceof Refusal) return [];
    throw error;
  }
}

function keyOf({ placed: { source, entry }, document }: Line): string {
  return JSON.stringify([
    source!.sha256,
    entry.type,
    entry.reference,
    entry.date,
    entry.payer,
    entry.currency,
    document.payer,
  ]);
}

/** Some banks repeat the whole payment on each row. Only documents that it pays exactly rule that out. */
function couldRepeatTheTotal(lines: readonly Line[]): boolean {
  const isExact = ({ document, amount }: Line): boolean =>
    magnitude(document.amount) === magnitude(Currency.of(document.currency).parse(amount));
  return lines.every(({ amount }) => amount === lines[0]!.amount) && !lines.every(isExact);
}

function joined(lines: readonly Line[]): PlacedEntry {
  const stating = (takenOff: boolean): string[] =>
    lines
      .filter(({ amount }) => isTakenOff(amount) === takenOff)
      .map(({ placed, amount }) => `${placed.entry.documents[0]}=${amount}`);
  const { placed } = lines[0]!;
  return { ...placed, entry: { ...placed.entry, amount: undefined, documents: stating(false), less: stating(true) } };
}

/** Makes one entry of the rows that share a reference, a day and a payer, and name a document each. */
export function joinRemittances(entries: readonly PlacedEntry[], book: CashBook, findings: Findings): PlacedEntry[] {
  const replacements = new Map<PlacedEntry, PlacedEntry[]>();
  const all = entries.flatMap((placed) => lineOf(placed, book));
  for (const lines of groupBy(all, keyOf).values()) {
    if (lines.every(({ document }) => document === lines[0]!.document)) continue;
    for (const { placed } of lines) replacements.set(placed, []);
    const { placed } = lines[0]!;
    const place = { file: placed.source!.name, row: placed.source!.row };
    if (!couldRepeatTheTotal(lines)) replacements.set(placed, [joined(lines)]);
    else {
      const message = `The reference ${placed.entry.reference} has ${lines.length} rows of one amount, which could be each document's or the whole payment's. Put them in one row, with the whole amount and the documents as "12; 13".`;
      findings.fault({ ...place, message });
    }
  }
  return entries.flatMap((placed) => replacements.get(placed) ?? [placed]);
}
