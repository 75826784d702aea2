import type { Contribution } from '#platform/event-store';
import { batchOperations, CutBatchHandler, WithdrawBatchHandler } from './batches.js';
import { CloseMonthHandler, monthOperations, ReopenMonthHandler } from './months.js';
import { JournalBatchCut, JournalBatchWithdrawn, MonthClosed, MonthReopened } from './journal-events.js';
import { ReviewMonthHandler, reviewQueries } from './review-month.js';
import { journalQueries, ListVouchersHandler, ShowJournalHandler, ShowJournalStatusHandler } from './show-journal.js';

export { CutBatch } from './batches.js';
export { CloseMonth } from './months.js';
export {
  type Journal,
  journalFilter,
  type JournalStatus,
  ListVouchers,
  ShowJournal,
  ShowJournalStatus,
} from './show-journal.js';
export { describeControl, JOURNAL_FORMATS, writeJournal } from './write-journal.js';

export const journal: Contribution = {
  events: [MonthClosed, MonthReopened, JournalBatchCut, JournalBatchWithdrawn],
  providers: [
    ShowJournalHandler,
    ListVouchersHandler,
    ReviewMonthHandler,
    ShowJournalStatusHandler,
    CloseMonthHandler,
    ReopenMonthHandler,
    CutBatchHandler,
    WithdrawBatchHandler,
  ],
  operations: [...journalQueries, ...reviewQueries, ...monthOperations, ...batchOperations],
};
