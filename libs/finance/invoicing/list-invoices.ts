import { type IQueryHandler, QueryHandler } from '@nestjs/cqrs';
import { z } from 'zod';
import { counting } from '#book/adjustments';
import { lookUpContract } from '#book/contracts';
import { Accounts } from '#book/settings';
import { Conditions } from '#platform/database';
import {
  Ask,
  EventStore,
  knownAtSchema,
  numberAfter,
  type Page,
  pageOf,
  paging,
  type View,
} from '#platform/event-store';
import { identifier } from '#rules/rating';
import { flagSchema, line, Refusal, strict } from '#core';
import { columns, list } from '#platform/operations';
import { type Issued, issuedSchema } from './invoice-records.js';
import { isSentBy, sendingSchema, withSendings } from './sendings.js';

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

export const invoiceFilter = strict({
  contract: identifier.optional(),
  number: counting.optional(),
  payer: line(300).optional(),
  type: z.enum(['invoice', 'credit-note']).optional(),
  run: z.uuid().optional(),
  unsent: flagSchema.optional().describe('Only those that have not been sent'),
  newestFirst: flagSchema.optional(),
  knownAt: knownAtSchema,
  ...paging,
});

/** The documents `i` that meet the conditions, in order of number. */
export async function selectInvoices(
  { sql, position }: View,
  where: Conditions,
  limit?: number,
  newestFirst?: boolean,
): Promise<Invoice[]> {
  const by = where.bind(position);
  const later = (link: string): string =>
    `(SELECT number FROM invoices l WHERE l.${link} = i.number AND l.position <= ${by})`;
  const rows = await sql.rows<Omit<Invoice, keyof Issued> & { data: string }>(
    `SELECT i.contract, i.position, e.actor, e.recorded_at AS "recordedAt", e.data,
            ${later('cancels')} AS "cancelledBy", ${later('replaces')} AS "replacedBy"
     FROM invoices i JOIN events e USING (position) WHERE i.position <= ${by} AND ${where.text} ORDER BY i.number ${newestFirst ? 'DESC' : ''} LIMIT ${where.bind(limit)}`,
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

export class ListInvoices extends Ask<z.output<typeof invoiceFilter>, Page<Invoice>> {}

@QueryHandler(ListInvoices)
export class ListInvoicesHandler implements IQueryHandler<ListInvoices> {
  constructor(private readonly store: EventStore) {}

  execute({ input }: ListInvoices): Promise<Page<Invoice>> {
    return this.store.read(input.knownAt, async (view) => {
      if (input.contract !== undefined && input.knownAt === undefined) await lookUpContract(view, input.contract);
      const positive = input.type === undefined ? undefined : input.type === 'invoice';
      const names = input.payer === undefined ? undefined : (await Accounts.read(view)).namesOf(input.payer);
      const where = new Conditions()
        .when(input.contract, 'i.contract = ?')
        .when(input.number, 'i.number = ?')
        .when(names, 'i.payer = ANY(?)')
        .when(positive, '(i.amount > 0) = ?')
        .when(input.run, 'i.run = ?')
        .when(input.unsent ? view.position : undefined, `NOT ${isSentBy('?')}`)
        .when(numberAfter(input.after), `i.number ${input.newestFirst ? '<' : '>'} ?::bigint`);
      return pageOf(
        await withSendings(view, await selectInvoices(view, where, input.limit + 1, input.newestFirst)),
        input.limit,
        ({ number }) => number,
        (invoice) => invoice,
      );
    });
  }
}

export const invoiceColumns = columns<Invoice>(
  'number:count',
  'type',
  'contract',
  'adjustment:count',
  'revision:count?',
  'valuation:day?',
  'payer',
  'amount:money',
  'currency',
  'issued:day?',
  'due:day',
  'corrects:count',
  'actor?',
  'cancels:count',
  'replaces:count',
  'cancelledBy:count',
  'prefix',
  'sentAt',
  'sentTo?',
  'remindedAt?',
);

export const invoiceQueries = [
  list({
    name: 'listInvoices',
    summary: 'Invoices and credit notes',
    route: 'GET /v1/invoices',
    input: invoiceFilter,
    fields: {
      contract: { value: 'id', help: 'Of one contract' },
      number: { help: 'Only this document' },
      payer: { value: 'name', help: 'To one payer' },
      run: { value: 'id', help: 'Of one run' },
    },
    row: invoiceSchema,
    request: (filter) => new ListInvoices(filter),
    columns: invoiceColumns,
    cli: { usage: 'invoices [contract]', section: 'Look up', summary: 'List invoices and credit notes' },
  }),
];
