import type { RowSource } from '#book/intake';
import { type Day, grouped } from '#core';
import { EventType, type Projection } from '#platform/event-store';

export const OLD_DOCUMENTS_STREAM = 'open-items';

/** What another system left unpaid of one of its documents. */
export interface OldDocument {
  /** Negative, so that cash is allocated to it as to our own, and our series has no gap. */
  number: number;
  oldNumber: string;
  payer: string;
  contract?: string;
  currency: string;
  /** Positive means that the payer pays us. */
  amount: string;
  issued: Day;
  due: Day;
  source?: RowSource;
  cancels?: number;
}

const describe = ({ oldNumber, payer, amount, currency }: OldDocument): string =>
  `Old no. ${oldNumber} to ${payer}: ${grouped(amount)} ${currency}`;
export const OpenItemTakenOver = new EventType<OldDocument>('OpenItemTakenOver', { describe });
/** It holds the opposite amount, as a document that cancels another does. */
export const OpenItemWithdrawn = new EventType<OldDocument>('OpenItemWithdrawn', { describe, reasonDue: true });

export const oldDocuments: Projection = {
  tables: ['old_documents'],
  apply: (events, sql) =>
    sql.insert(
      'old_documents',
      events
        .filter((event) => OpenItemTakenOver.is(event) || OpenItemWithdrawn.is(event))
        .map(({ position, data: { number, oldNumber, contract, payer, currency, amount, issued, due, cancels } }) => ({
          number,
          position,
          old_number: oldNumber,
          contract,
          payer,
          currency,
          amount,
          issued,
          due,
          cancels,
        })),
    ),
};

/** SQL for every document that takes cash: our own, and those that were taken over. */
export const DOCUMENTS = `(
  SELECT number, position, contract, payer, currency, amount, issued, due, cancels, replaces, prefix, NULL AS old_number FROM invoices
  UNION ALL SELECT number, position, contract, payer, currency, amount, issued, due, cancels, NULL, NULL, old_number FROM old_documents)`;
