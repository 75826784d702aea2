import { z } from 'zod';
import { EventType } from '#platform/event-store';
import { moneyText } from '#book/intake';
import { plural } from '#core';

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
});
export type Batch = z.output<typeof batchSchema>;

export const MonthClosed = new EventType<{ month: string }>('MonthClosed', {
  describe: ({ month }) => `Closed through ${month}`,
});
export const JournalBatchCut = new EventType<Batch>('JournalBatchCut', {
  describe: ({ number, entries }) => `Batch ${number}: ${plural(2 * entries, 'posting')}`,
});
