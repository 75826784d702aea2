import type { Contribution } from '#platform/event-store';
import { ageingQueries, keptAgeing, ListAgeingHandler } from './ageing.js';
import { DisputeDocumentHandler, disputeOperations } from './dispute-document.js';
import { CancellationFollower } from './follow-cancellations.js';
import { ImportOpenItemsHandler, openItemOperations } from './import-open-items.js';
import { entryQueries, ListEntriesHandler } from './list-entries.js';
import { ListOpenItemsHandler, openItemQueries } from './list-open-items.js';
import { keptOpenItems } from './open-items.js';
import { oldDocuments, OpenItemTakenOver, OpenItemWithdrawn } from './old-documents.js';
import { cashOperations, RecordCashHandler } from './record-cash.js';
import { reversalOperations, ReverseEntryHandler } from './reverse-entry.js';
import { CASH_INVARIANTS, cashRecords, DisputeResolved, DocumentDisputed, SETTLEMENT_EVENTS } from './settlement.js';
import { ListStatementHandler, statementQueries } from './statement.js';

export { age, type Aged } from './aged.js';
export { type EntryView, ListEntries } from './list-entries.js';
export { isDebit, keptOpenItems, type OpenItem, readOpenItems } from './open-items.js';
export { entryInput } from './entry.js';
export { DisputeDocument } from './dispute-document.js';
export { type CashResult, RecordCash } from './record-cash.js';
export { ReverseEntry } from './reverse-entry.js';
export { Documents } from './documents.js';
export { followCancellations } from './follow-cancellations.js';
export { ImportOpenItems } from './import-open-items.js';
export { DOCUMENTS, OLD_DOCUMENTS_STREAM, type OldDocument, OpenItemWithdrawn } from './old-documents.js';
export { describeAllocations, DocumentDisputed, type Settlement } from './settlement.js';
export { accountNamed, ListStatement, readStatementLines, type StatementLine } from './statement.js';

export const cash: Contribution = {
  events: [
    ...Object.values(SETTLEMENT_EVENTS),
    DocumentDisputed,
    DisputeResolved,
    OpenItemTakenOver,
    OpenItemWithdrawn,
  ],
  projections: [oldDocuments, cashRecords],
  kept: [keptOpenItems, keptAgeing],
  invariants: CASH_INVARIANTS,
  providers: [
    RecordCashHandler,
    ImportOpenItemsHandler,
    CancellationFollower,
    ReverseEntryHandler,
    DisputeDocumentHandler,
    ListOpenItemsHandler,
    ListAgeingHandler,
    ListStatementHandler,
    ListEntriesHandler,
  ],
  operations: [
    ...cashOperations,
    ...openItemOperations,
    ...reversalOperations,
    ...disputeOperations,
    ...openItemQueries,
    ...ageingQueries,
    ...entryQueries,
    ...statementQueries,
  ],
};
