import type { Contribution } from '#platform/event-store';
import { ListAgeingHandler, ListOpenItemsHandler } from './ageing.js';
import { DisputeDocumentHandler } from './dispute-document.js';
import { RecordCashHandler } from './record-cash.js';
import { ReverseEntryHandler } from './reverse-entry.js';
import { CASH_INVARIANTS, cashRecords, DisputeResolved, DocumentDisputed, SETTLEMENT_EVENTS } from './settlement.js';
import { ListEntriesHandler, ListStatementHandler } from './statement.js';

export {
  type Aged,
  agedSchema,
  ageingFilter,
  ListAgeing,
  ListOpenItems,
  type OpenItem,
  openItemFilter,
  openItemSchema,
  readOpenItems,
} from './ageing.js';
export { entryInput } from './decide-settlement.js';
export { DisputeDocument, disputeInput, disputeSchema } from './dispute-document.js';
export { type CashResult, cashResultSchema, RecordCash } from './record-cash.js';
export { reversalInput, ReverseEntry } from './reverse-entry.js';
export { describeAllocations, type Settlement } from './settlement.js';
export {
  entryFilter,
  entrySchema,
  type EntryView,
  ListEntries,
  ListStatement,
  statementFilter,
  type StatementLine,
  statementLineSchema,
} from './statement.js';

export const cash: Contribution = {
  events: [...Object.values(SETTLEMENT_EVENTS), DocumentDisputed, DisputeResolved],
  projections: [cashRecords],
  invariants: CASH_INVARIANTS,
  providers: [
    RecordCashHandler,
    ReverseEntryHandler,
    DisputeDocumentHandler,
    ListOpenItemsHandler,
    ListAgeingHandler,
    ListStatementHandler,
    ListEntriesHandler,
  ],
};
