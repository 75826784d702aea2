import { z } from 'zod';
import { recordSteps } from '#book/adjustments';
import { contractOf } from '#book/contracts';
import { EventType, type Projection } from '#platform/event-store';
import { dayText, moneyText } from '#book/intake';
import { grouped } from '#core';

export const issuedSchema = z.object({
  number: z.number().describe('Invoices and credit notes share one series, without gaps'),
  type: z.enum(['invoice', 'credit-note']),
  amount: moneyText.describe('Positive means that the payer pays us'),
  currency: z.string(),
  payer: z.string(),
  kind: z.string().describe('Of the contract'),
  side: z.enum(['assumed', 'ceded']).optional(),
  issued: dayText,
  due: dayText,
  adjustment: z.number().describe("The adjustment's number, or 0 for a bill of the deposit"),
  instalment: z.number().optional().describe('For such a bill, how many instalments it takes in'),
  revision: z.number(),
  valuation: dayText,
  adjustmentPosition: z.number(),
  corrects: z
    .number()
    .optional()
    .describe('The last document to the same payer for an earlier revision of the adjustment'),
  run: z.string().optional(),
  prefix: z.string().optional().describe('What is printed before its number'),
  party: z.string().optional().describe("The contract's name for the payer, where that was merged into another"),
  cancels: z.number().optional().describe('The document that this one takes back in full'),
  replaces: z.number().optional().describe('The cancelled document that this one stands in for'),
});
export type Issued = z.output<typeof issuedSchema>;

/** The number as the document shows it. */
export function labelOf({ prefix = '', number }: Pick<Issued, 'prefix' | 'number'>): string {
  return `${prefix}${number}`;
}

export function describeIssued(document: Issued): string {
  const { type, payer, amount, currency, cancels } = document;
  const issued = `Issued ${type} ${labelOf(document)} to ${payer}: ${grouped(amount)} ${currency}`;
  return cancels ? `${issued}, which cancels no. ${cancels}` : issued;
}

function describe({ number, amount, currency, payer, cancels, replaces }: Issued): string {
  const text = `No. ${number} to ${payer}: ${grouped(amount)} ${currency}`;
  if (cancels) return `${text}, which cancels no. ${cancels}`;
  return replaces ? `${text}, in place of no. ${replaces}` : text;
}

export const InvoiceIssued = new EventType<Issued>('InvoiceIssued', { describe, version: 3 });
export const CreditNoteIssued = new EventType<Issued>('CreditNoteIssued', { describe, version: 3 });

/** SQL that tells whether the document `i` still asks for its amount: it neither cancels nor is cancelled. */
export const STANDS = 'i.cancels IS NULL AND NOT EXISTS (SELECT FROM invoices c WHERE c.cancels = i.number)';

export const invoiceRecords: Projection = {
  tables: ['invoices'],
  async apply(events, sql) {
    const documents = events.filter((event) => InvoiceIssued.is(event) || CreditNoteIssued.is(event));
    await sql.insert(
      'invoices',
      documents.map((event) => {
        const {
          number,
          adjustmentPosition,
          payer,
          party,
          currency,
          amount,
          issued,
          due,
          run,
          cancels,
          replaces,
          prefix,
        } = event.data;
        return {
          number,
          position: event.position,
          contract: contractOf(event),
          adjustment: adjustmentPosition,
          payer: party ?? payer,
          currency,
          amount,
          issued,
          due,
          run,
          cancels,
          replaces,
          prefix,
        };
      }),
    );
    await recordSteps(
      sql,
      documents
        .filter(({ data }) => !data.cancels && !data.replaces)
        .map(({ position, data }) => ({ adjustment: data.adjustmentPosition, position, status: 'invoiced' })),
    );
  },
};
