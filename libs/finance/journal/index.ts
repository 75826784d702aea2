import type { Contribution } from '#platform/event-store';
import { CloseMonthHandler, CutBatchHandler, journalOperations } from './close-and-cut.js';
import { JournalBatchCut, MonthClosed } from './journal-events.js';
import { journalQueries, ShowJournalHandler, ShowJournalStatusHandler } from './show-journal.js';

export { CloseMonth, CutBatch } from './close-and-cut.js';
export { type Journal, journalFilter, type JournalStatus, ShowJournal, ShowJournalStatus } from './show-journal.js';
export { describeControl, JOURNAL_FORMATS, writeJournal } from './write-journal.js';

export const journal: Contribution = {
  events: [MonthClosed, JournalBatchCut],
  providers: [ShowJournalHandler, ShowJournalStatusHandler, CloseMonthHandler, CutBatchHandler],
  operations: [...journalQueries, ...journalOperations],
};
