export { Catalog, type Contribution, type Invariant, type Projection, queryInvariant } from './catalog.js';
export {
  EVENT_COLUMNS,
  EventType,
  type NewEvent,
  parsed,
  type RecordedEvent,
  sha256,
  type StoredEvent,
} from './event.js';
export { type Author, EventStore, NOW, type View } from './event-store.js';
export { instantSchema, knownAtSchema } from './known-at.js';
export { keyAfter, MAX_PAGE, numberAfter, optionalPaging, type Page, pageOf, paging, sliceOf } from './paging.js';
export { RebuildReadModels, RebuildReadModelsHandler, replayedSchema } from './rebuild-read-models.js';
export { Transaction } from './transaction.js';
export {
  headSchema,
  type Verification,
  verificationSchema,
  VerifyLedger,
  VerifyLedgerHandler,
} from './verify-ledger.js';
export { attachmentsAt, eventsAt, lastOfStreams, readStream } from './read-events.js';
export { Ask, Write } from './requests.js';
export { ExportEvents, ExportEventsHandler, RestoreEvents, RestoreEventsHandler } from './backup.js';
