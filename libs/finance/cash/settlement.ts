import { z } from 'zod';
import type { Sql } from '#platform/database';
import { EventType, type NewEvent, type Projection, queryInvariant, type RecordedEvent } from '#platform/event-store';
import { dayText, moneyText } from '#book/intake';
import { grouped } from '#core';
import { DOCUMENTS } from './old-documents.js';

export const TYPES = ['payment', 'refund', 'offset', 'write-off', 'reversal', 'transfer'] as const;

export const settlementSchema = z.object({
  number: z.number(),
  type: z.enum(TYPES),
  payer: z.string(),
  party: z.string().optional().describe('The name that it is kept under, where that was merged into the payer'),
  currency: z.string(),
  amount: moneyText.describe('By how much it lowers what the payer owes. A refund is negative, and an offset is zero'),
  date: dayText,
  reference: z.string().optional(),
  allocations: z.array(
    z.object({
      document: z
        .number()
        .optional()
        .describe('Absent for money held on account, and negative for one that was taken over'),
      oldNumber: z.string().optional(),
      amount: moneyText,
      offset: moneyText
        .optional()
        .describe('Of a payment or a refund: the part that other documents meet, and not cash'),
    }),
  ),
  reverses: z.object({ number: z.number(), type: z.enum(TYPES) }).optional(),
  entered: z
    .object({
      amount: moneyText.optional(),
      documents: z.array(z.number()),
      amounts: z.array(moneyText.nullable()).optional().describe('For each of those, where any has its own'),
    })
    .describe('As it was entered, to know it again'),
  source: z.object({ name: z.string(), sha256: z.string(), row: z.number() }).optional(),
  automatic: z.boolean().optional().describe('Set when it follows from a cancelled document'),
  request: z.number().optional().describe('The request by which a second person approved it'),
});
export type Settlement = z.output<typeof settlementSchema>;

export function describeAllocations({ allocations }: Settlement): string {
  return allocations
    .map(
      ({ document, oldNumber, amount }) =>
        `${grouped(amount)} ${document ? `on no. ${oldNumber ?? document}` : 'on account'}`,
    )
    .join(', ');
}

const describe = (data: Settlement): string =>
  `Entry ${data.number}, ${data.payer}, ${data.currency}: ${describeAllocations(data)}`;

export const SETTLEMENT_EVENTS = {
  payment: new EventType<Settlement>('PaymentReceived', { describe, version: 3 }),
  refund: new EventType<Settlement>('RefundPaid', { describe, version: 3 }),
  offset: new EventType<Settlement>('OffsetMade', { describe, version: 3 }),
  'write-off': new EventType<Settlement>('BalanceWrittenOff', { describe, version: 3, reasonDue: true }),
  reversal: new EventType<Settlement>('SettlementReversed', { describe, version: 3, reasonDue: true }),
  transfer: new EventType<Settlement>('CashTransferred', { describe, reasonDue: true }),
};
const NAMES = new Set(Object.values(SETTLEMENT_EVENTS).map(({ type }) => type));

export function eventOf(settlement: Settlement, reason: string | undefined): NewEvent {
  const more = { effective: settlement.date, reason };
  return SETTLEMENT_EVENTS[settlement.type].of(`payer:${settlement.payer}`, settlement, more);
}

export async function lastEntry(sql: Sql): Promise<number> {
  return (await sql.first<{ last: number | null }>('SELECT max(number) AS last FROM settlements'))!.last ?? 0;
}

export const DocumentDisputed = new EventType<{ document: number }>('DocumentDisputed', {
  describe: ({ document }) => `No. ${document}`,
  reasonDue: true,
});
export const DisputeResolved = new EventType<{ document: number }>('DisputeResolved', DocumentDisputed.definition);

export const cashRecords: Projection = {
  tables: ['settlements', 'allocations', 'disputes'],
  async apply(events, sql) {
    const entries = events.filter(({ type }) => NAMES.has(type)) as RecordedEvent<Settlement>[];
    await sql.insert(
      'settlements',
      entries.map(
        ({ position, data: { number, type, payer, party, currency, amount, date, reference, reverses } }) => ({
          number,
          position,
          type,
          payer: party ?? payer,
          currency,
          amount,
          date,
          reference,
          reverses: reverses?.number,
        }),
      ),
    );
    await sql.insert(
      'allocations',
      entries.flatMap(({ position, data: { number, payer, party, currency, date, allocations } }) =>
        allocations.map(({ document, amount }) => ({
          settlement: number,
          position,
          payer: party ?? payer,
          currency,
          document,
          amount,
          date,
        })),
      ),
    );
    const disputes = events.filter((event) => DocumentDisputed.is(event) || DisputeResolved.is(event));
    await sql.insert(
      'disputes',
      disputes.map(({ type, position, data, reason }) => ({
        document: data.document,
        position,
        reason: type === DocumentDisputed.type ? reason : null,
      })),
    );
  },
};

export const CASH_INVARIANTS = [
  queryInvariant(
    'Cash is allocated in full, and no document is settled beyond its amount',
    `SELECT format('Entry %s is not allocated in full.', number) AS fault FROM settlements s
     JOIN (SELECT settlement AS number, sum(amount) AS allocated FROM allocations GROUP BY 1) a USING (number) WHERE allocated <> amount
     UNION ALL SELECT format('Document %s is settled by %s.', number, settled) FROM ${DOCUMENTS} d
     JOIN (SELECT document AS number, sum(amount) AS settled FROM allocations GROUP BY 1) a USING (number)
     WHERE settled NOT BETWEEN least(amount, 0) AND greatest(amount, 0)`,
  ),
];
