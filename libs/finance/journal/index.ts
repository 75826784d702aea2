import type { Contribution } from '#platform/event-store';
import { CloseMonthHandler, CutBatchHandler } from './close-and-cut.js';
import { JournalBatchCut, MonthClosed } from './journal-events.js';
import { ShowJournalHandler, ShowJournalStatusHandler } from './show-journal.js';

export { closedSchema, closeInput, CloseMonth, CutBatch, cutSchema } from './close-and-cut.js';
export { journalEntrySchema } from './entries.js';
export { batchSchema, controlSchema } from './journal-events.js';
export { type Journal, journalFilter, type JournalStatus, ShowJournal, ShowJournalStatus } from './show-journal.js';
export { describeControl, JOURNAL_FORMATS, writeJournal } from './write-journal.js';

export const journal: Contribution = {
  events: [MonthClosed, JournalBatchCut],
  providers: [ShowJournalHandler, ShowJournalStatusHandler, CloseMonthHandler, CutBatchHandler],
};
