import { z } from 'zod';
import { Refusal } from '#core';
import { Conditions } from '#platform/database';
import type { View } from '#platform/event-store';
import { type Issued, issuedSchema } from './invoice-records.js';
import { sendingSchema } from './sendings.js';

export const invoiceSchema = issuedSchema.extend({
  contract: z.string(),
  position: z.number(),
  actor: z.string(),
  recordedAt: z.string(),
  cancelledBy: z.number().optional().describe('The later document that takes this one back'),
  replacedBy: z.number().optional(),
  ...sendingSchema.shape,
});
export type Invoice = z.output<typeof invoiceSchema>;

/** The documents `i` that meet the conditions, in order of number. */
export async function selectInvoices({ sql, position }: View, where: Conditions): Promise<Invoice[]> {
  const by = where.bind(position);
  const later = (link: string): string =>
    `(SELECT number FROM invoices l WHERE l.${link} = i.number AND l.position <= ${by})`;
  const rows = await sql.rows<Omit<Invoice, keyof Issued> & { data: string }>(
    `SELECT i.contract, i.position, e.actor, e.recorded_at AS "recordedAt", e.data,
            ${later('cancels')} AS "cancelledBy", ${later('replaces')} AS "replacedBy"
     FROM invoices i JOIN events e USING (position) WHERE i.position <= ${by} AND ${where.text} ORDER BY i.number`,
    where.parameters,
  );
  return rows.map(({ data, contract, cancelledBy, replacedBy, ...row }) => {
    const { number, type, ...issued } = JSON.parse(data) as Issued;
    return {
      number,
      type,
      contract,
      ...issued,
      ...row,
      cancelledBy: cancelledBy ?? undefined,
      replacedBy: replacedBy ?? undefined,
    };
  });
}

export function noSuchDocument(number: number): Refusal {
  return new Refusal('not-found', `There is no document ${number}. List them with retro invoices.`);
}

export async function readInvoice(view: View, number: number): Promise<Invoice> {
  const [invoice] = await selectInvoices(view, new Conditions().when(number, 'i.number = ?'));
  if (!invoice) throw noSuchDocument(number);
  return invoice;
}
