import { type IQueryHandler, QueryHandler } from '@nestjs/cqrs';
import { z } from 'zod';
import { counting } from '#book/adjustments';
import { Ask, EventStore, knownAtSchema, readStream } from '#platform/event-store';
import { Refusal, strict } from '#core';
import { controlOf, type JournalEntry, readJournal } from './entries.js';
import { type Batch, type Control, JOURNAL_STREAM, JournalBatchCut, MonthClosed } from './journal-events.js';

export const monthSchema = z.string().regex(/^(?:19|20|21)\d\d-(?:0[1-9]|1[0-2])$/, 'Write the month as YYYY-MM.');

export const journalFilter = strict({
  month: monthSchema.optional().describe('Only what is posted in this month'),
  batch: counting.optional().describe('Only this batch, the same each time'),
  knownAt: knownAtSchema,
});

export interface Journal {
  control: Control;
  entries: JournalEntry[];
}

export class ShowJournal extends Ask<z.output<typeof journalFilter>, Journal> {}

@QueryHandler(ShowJournal)
export class ShowJournalHandler implements IQueryHandler<ShowJournal> {
  constructor(private readonly store: EventStore) {}

  execute({ input: { month, batch, knownAt } }: ShowJournal): Promise<Journal> {
    return this.store.read(knownAt, async (view) => {
      const cut = JournalBatchCut.among(await readStream(view, JOURNAL_STREAM)).find(
        ({ data }) => data.number === batch,
      )?.data;
      if (batch !== undefined && !cut)
        throw new Refusal('not-found', `There is no batch ${batch}. Cut one with retro journal batch.`);
      const all = await readJournal({ ...view, position: cut?.through ?? view.position }, cut?.after ?? 0);
      const entries = all
        .filter(({ date }) => date.startsWith(month ?? ''))
        .sort((a, b) => a.date.localeCompare(b.date));
      return { control: controlOf(entries), entries };
    });
  }
}

export interface JournalStatus {
  closedThrough: string | null;
  batches: Batch[];
}

export class ShowJournalStatus extends Ask<{ knownAt?: string }, JournalStatus> {}

@QueryHandler(ShowJournalStatus)
export class ShowJournalStatusHandler implements IQueryHandler<ShowJournalStatus> {
  constructor(private readonly store: EventStore) {}

  async execute({ input }: ShowJournalStatus): Promise<JournalStatus> {
    const events = await this.store.read(input.knownAt, (view) => readStream(view, JOURNAL_STREAM));
    return {
      closedThrough: MonthClosed.among(events).at(-1)?.data.month ?? null,
      batches: JournalBatchCut.among(events).map(({ data }) => data),
    };
  }
}
