import { z } from 'zod';
import { daySchema, line, reasonSchema, strict } from '#core';
import { currencySchema, typedAmount } from '#rules/rating';

const references = z.array(z.union([z.int32(), line(200)], 'Give the number of a document.')).max(1000);

export const entryInput = strict({
  type: z.enum(['payment', 'refund', 'offset', 'write-off']),
  documents: references
    .default([])
    .describe('The invoices or credit notes that it settles, in order. "17=500.00" gives one its own amount'),
  less: references
    .optional()
    .describe('Credit notes that are taken off a payment, or invoices off a refund. They may also stand in documents'),
  amount: typedAmount
    .optional()
    .describe('Not needed if each document has its own. An offset or a write-off takes all that it can without it'),
  currency: currencySchema.optional().describe('Needed when no document is named'),
  payer: line(300).optional().describe('Needed when no document is named'),
  date: daySchema.optional().describe('The default is today'),
  reference: line(200).optional().describe("The bank's reference. The same one again records nothing"),
  reason: reasonSchema.optional(),
});
export type Entry = z.output<typeof entryInput>;
