import type { Contribution } from '#platform/event-store';
import { ageingQueries, ListAgeingHandler, ListOpenItemsHandler } from './ageing.js';
import { DisputeDocumentHandler, disputeOperations } from './dispute-document.js';
import { cashOperations, RecordCashHandler } from './record-cash.js';
import { reversalOperations, ReverseEntryHandler } from './reverse-entry.js';
import { CASH_INVARIANTS, cashRecords, DisputeResolved, DocumentDisputed, SETTLEMENT_EVENTS } from './settlement.js';
import { ListEntriesHandler, ListStatementHandler, statementQueries } from './statement.js';

export { type Aged, ListAgeing, ListOpenItems, type OpenItem, readOpenItems } from './ageing.js';
export { entryInput } from './decide-settlement.js';
export { DisputeDocument } from './dispute-document.js';
export { type CashResult, RecordCash } from './record-cash.js';
export { ReverseEntry } from './reverse-entry.js';
export { describeAllocations, type Settlement } from './settlement.js';
export { type EntryView, ListEntries, ListStatement, type StatementLine } from './statement.js';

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
  operations: [...cashOperations, ...reversalOperations, ...disputeOperations, ...ageingQueries, ...statementQueries],
};
