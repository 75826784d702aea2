export {
  Catalog,
  type Contribution,
  type Inspection,
  type Invariant,
  type Projection,
  queryInvariant,
} from './catalog.js';
export {
  EVENT_COLUMNS,
  EventType,
  hashOf,
  type NewEvent,
  NO_HASH,
  parsed,
  type RecordedEvent,
  sha256,
  type StoredEvent,
} from './event.js';
export { EventStore, NOW, type View } from './event-store.js';
export { mapGivingWay } from './give-way.js';
export { catchUp, type KeptTable, keptTotals, readKept, type RowsOf, type Totals } from './kept-table.js';
export { asKnown, instantSchema, knownAtSchema, todayAt } from './known-at.js';
// What a handler needs of the operations, so that it has one import for its requests and its pages.
export { type Author, MAX_PAGE, numberAfter, type Page, pageOf, paging } from '#platform/operations';
export { RebuildReadModels, RebuildReadModelsHandler } from './rebuild-read-models.js';
export { type PreparedEvent, Transaction } from './transaction.js';
export {
  headSchema,
  type Verification,
  verificationSchema,
  VerifyLedger,
  VerifyLedgerHandler,
} from './verify-ledger.js';
export { ATTACHMENT, attachmentsAt } from './attachments.js';
export { eventsAt, lastOfStreams, readStream } from './read-events.js';
export { inOrderOf, sameNames, selectPage } from './select-page.js';
export { Ask, Write } from './requests.js';
export { ExportEvents, ExportEventsHandler, RestoreEvents, RestoreEventsHandler } from './backup.js';
export { rebuildOperations } from './rebuild-read-models.js';
export { backupOperations } from './backup.js';
