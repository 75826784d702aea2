import type { Contribution } from '#platform/event-store';
import { AccrualBooked, AccrualWithdrawn } from './accruals.js';
import { batchOperations, CutBatchHandler, WithdrawBatchHandler } from './batches.js';
import { CloseMonthHandler, monthOperations, ReopenMonthHandler } from './months.js';
import { JournalBatchCut, JournalBatchWithdrawn, MonthClosed, MonthReopened } from './journal-events.js';
import { ReviewMonthHandler, reviewQueries } from './review-month.js';
import { journalQueries, ListVouchersHandler, ShowJournalHandler, ShowJournalStatusHandler } from './show-journal.js';
import { journalLists, keptJournal, ListJournalHandler } from './list-journal.js';

export { AccrualBooked, type AccrualLine, accrualsIn, AccrualWithdrawn, type Booked } from './accruals.js';
export { JOURNAL_STREAM } from './journal-events.js';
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
  events: [MonthClosed, MonthReopened, JournalBatchCut, JournalBatchWithdrawn, AccrualBooked, AccrualWithdrawn],
  kept: [keptJournal],
  providers: [
    ListJournalHandler,
    ShowJournalHandler,
    ListVouchersHandler,
    ReviewMonthHandler,
    ShowJournalStatusHandler,
    CloseMonthHandler,
    ReopenMonthHandler,
    CutBatchHandler,
    WithdrawBatchHandler,
  ],
  operations: [...journalQueries, ...reviewQueries, ...monthOperations, ...batchOperations, ...journalLists],
};
