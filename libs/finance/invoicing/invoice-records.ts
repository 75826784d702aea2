import { z } from 'zod';
import { recordSteps, STATUS } from '#book/adjustments';
import { contractOf } from '#book/contracts';
import { EventType, type Projection, queryInvariant } from '#platform/event-store';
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
  adjustment: z.number().describe("The adjustment's number"),
  revision: z.number(),
  valuation: dayText,
  adjustmentPosition: z.number(),
  corrects: z
    .number()
    .optional()
    .describe('The last document to the same payer for an earlier revision of the adjustment'),
  run: z.string().optional(),
});
export type Issued = z.output<typeof issuedSchema>;

const describe = ({ number, amount, currency, payer }: Issued): string =>
  `No. ${number} to ${payer}: ${grouped(amount)} ${currency}`;
export const InvoiceIssued = new EventType<Issued>('InvoiceIssued', { describe });
export const CreditNoteIssued = new EventType<Issued>('CreditNoteIssued', { describe });

export const invoiceRecords: Projection = {
  tables: ['invoices'],
  async apply(events, sql) {
    const documents = events.filter((event) => InvoiceIssued.is(event) || CreditNoteIssued.is(event));
    await sql.insert(
      'invoices',
      documents.map((event) => {
        const { number, adjustmentPosition, payer, currency, amount, issued, due, run } = event.data;
        return {
          number,
          position: event.position,
          contract: contractOf(event),
          adjustment: adjustmentPosition,
          payer,
          currency,
          amount,
          issued,
          due,
          run,
        };
      }),
    );
    await recordSteps(
      sql,
      documents.map(({ position, data }) => ({ adjustment: data.adjustmentPosition, position, status: 'invoiced' })),
    );
  },
};

export const INVOICE_INVARIANTS = [
  queryInvariant(
    "Each contract's deposit and documents add up to its latest invoiced total",
    `SELECT format('%s has %s, but its total is %s.', contract, deposit + billed, total) AS fault
     FROM (SELECT contract, sum(amount) AS billed, max(adjustment) AS position FROM invoices GROUP BY contract) documents
     JOIN adjustments USING (contract, position) WHERE deposit + billed <> total`,
  ),
  queryInvariant(
    'Each invoiced adjustment has one document for each payer who owes or is owed',
    `SELECT format('%s, adjustment %s: its documents do not match its parts.', a.contract, a.number) AS fault
     FROM adjustments a JOIN events e USING (position)
     WHERE ARRAY(SELECT payer || ' ' || amount FROM invoices WHERE adjustment = a.position ORDER BY 1) <> ARRAY(
       SELECT (part ->> 'payer') COLLATE "C" || ' ' || (part ->> 'amount') FROM json_array_elements(e.data::json -> 'parts') part
       WHERE (part ->> 'amount')::numeric <> 0 AND ${STATUS} = 'invoiced' ORDER BY 1)`,
  ),
  queryInvariant(
    'Document numbers run from 1 without gaps',
    `SELECT format('Document %s stands where %s should.', number, place) AS fault
     FROM (SELECT number, row_number() OVER (ORDER BY position) AS place FROM invoices) numbered WHERE number <> place`,
  ),
];
