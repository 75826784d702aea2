import { Currency, type Day, grouped, type Money } from '#core';
import type { Issued } from '#finance/invoicing';
import { attachmentsAt, EventType, type RecordedEvent, type View } from '#platform/event-store';
import type { Labels } from './voucher.js';

/** One contract's earned accrual, in its own currency. Positive means that the payer will owe it. */
export interface AccrualLine extends Pick<Issued, 'payer' | 'kind' | 'side' | 'currency' | 'amount'>, Labels {
  contract: string;
  /** The part of the amount that is a treaty's commission. */
  commission?: string;
}

export interface Booked {
  snapshot: number;
  valuation: Day;
  totals: { currency: string; amount: string }[];
}

/** Its attachment holds the lines. */
export const AccrualBooked = new EventType<Booked>('AccrualBooked', {
  describe: ({ snapshot, valuation, totals }) =>
    [
      `Snapshot ${snapshot}, at ${valuation}`,
      ...totals.map(({ currency, amount }) => `${grouped(amount)} ${currency}`),
    ].join(', '),
});
export const AccrualWithdrawn = new EventType<{ snapshot: number }>('AccrualWithdrawn', {
  describe: ({ snapshot }) => `The accrual of snapshot ${snapshot} is reversed, and the one before it stands again`,
  reasonDue: true,
});

/** The accruals that were booked and not withdrawn. The last one stands in the accounts. */
export function accrualsIn(events: readonly RecordedEvent[]): RecordedEvent<Booked>[] {
  const booked: RecordedEvent<Booked>[] = [];
  for (const event of events) {
    if (AccrualBooked.is(event)) booked.push(event);
    else if (AccrualWithdrawn.is(event)) booked.pop();
  }
  return booked;
}

/** One line that an event books or reverses. */
export interface AccrualMove {
  entry: number;
  day: Day;
  accrual: RecordedEvent<Booked>;
  line: AccrualLine;
  sign: Money;
}

/** Each of the journal's events after a position reverses the accrual that stood before it, and books the one that stands after. */
export async function accrualMoves(
  { sql }: View,
  steps: readonly RecordedEvent[],
  after: number,
): Promise<AccrualMove[]> {
  const changes = steps.flatMap((event, i) => {
    const old = accrualsIn(steps.slice(0, i)).at(-1);
    const now = accrualsIn(steps.slice(0, i + 1)).at(-1);
    if (event.position <= after || old === now) return [];
    const at = { entry: event.position, day: event.effective };
    return [...(old ? [{ ...at, accrual: old, sign: -1n }] : []), ...(now ? [{ ...at, accrual: now, sign: 1n }] : [])];
  });
  const lines = await attachmentsAt(
    sql,
    changes.map(({ accrual }) => accrual.position),
  );
  return changes.flatMap((change) =>
    (JSON.parse(lines.get(change.accrual.position)!) as AccrualLine[]).map((line) => ({ ...change, line })),
  );
}

export function moneyOf({ line, sign }: AccrualMove, amount = '0'): Money {
  return sign * Currency.of(line.currency).parse(amount);
}
