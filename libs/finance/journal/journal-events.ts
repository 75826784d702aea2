import { z } from 'zod';
import { EventType, type RecordedEvent } from '#platform/event-store';
import { moneyText } from '#book/intake';

export const JOURNAL_STREAM = 'journal';

export const controlSchema = z.object({
  entries: z.number(),
  totals: z.array(z.object({ currency: z.string(), debits: moneyText, credits: moneyText })),
});
export type Control = z.output<typeof controlSchema>;

export const batchSchema = controlSchema.extend({
  number: z.number(),
  after: z.number().describe('It holds the entries after this position in the log'),
  through: z.number(),
  withdrawn: z.boolean().optional(),
});
export type Batch = z.output<typeof batchSchema>;

export const MonthClosed = new EventType<{ month: string }>('MonthClosed', {
  describe: ({ month }) => `Closed through ${month}`,
});
export const JournalBatchCut = new EventType<Batch>('JournalBatchCut', {
  describe: ({ number, entries }) => `Batch ${number}: ${entries} ${entries === 1 ? 'entry' : 'entries'}`,
});
export const MonthReopened = new EventType<{ month: string; closedThrough: string | null }>('MonthReopened', {
  describe: ({ month }) => `${month} and all after it take entries again`,
  reasonDue: true,
});
export const JournalBatchWithdrawn = new EventType<{ number: number }>('JournalBatchWithdrawn', {
  describe: ({ number }) => `The entries of batch ${number} go into the next`,
  reasonDue: true,
});

/** The last closed month after these events of the journal's stream. */
export function closedThroughIn(events: readonly RecordedEvent[]): string | null {
  for (const event of events.toReversed()) {
    if (MonthReopened.is(event)) return event.data.closedThrough;
    if (MonthClosed.is(event)) return event.data.month;
  }
  return null;
}

/** Every batch that was cut, in order. */
export function batchesIn(events: readonly RecordedEvent[]): Batch[] {
  const withdrawn = new Set(JournalBatchWithdrawn.among(events).map(({ data }) => data.number));
  return JournalBatchCut.among(events).map(({ data }) =>
    withdrawn.has(data.number) ? { ...data, withdrawn: true } : data,
  );
}
