import type { Contribution } from '#platform/event-store';
import { CompareInstantsHandler, comparisonQueries } from './compare-instants.js';
import { GatherEvidenceHandler } from './evidence/gather-evidence.js';
import { PlanEvidenceHandler } from './evidence/plan-evidence.js';
import { evidenceQueries } from './evidence/write-pack.js';
import { ExplainAdjustmentHandler, explanationQueries } from './explain-adjustment.js';
import { eventQueries, ListEventsHandler } from './list-events.js';
import { TraceInvoiceHandler, traceQueries } from './trace-invoice.js';
import { VerifyHandler, verifyQueries } from './verify.js';

export { CompareInstants, type Difference } from './compare-instants.js';
export { type CheckedPack, checkPack } from './evidence/check-pack.js';
export type { Gathered } from './evidence/gather-evidence.js';
export { evidenceInput, PlanEvidence } from './evidence/plan-evidence.js';
export { writePack } from './evidence/write-pack.js';
export { ExplainAdjustment, type Explanation } from './explain-adjustment.js';
export { eventColumns, type EventView, ListEvents } from './list-events.js';
export { type Trace, TraceInvoice } from './trace-invoice.js';
export { Verify } from './verify.js';

export const audit: Contribution = {
  providers: [
    ListEventsHandler,
    ExplainAdjustmentHandler,
    TraceInvoiceHandler,
    CompareInstantsHandler,
    VerifyHandler,
    PlanEvidenceHandler,
    GatherEvidenceHandler,
  ],
  operations: [
    ...explanationQueries,
    ...traceQueries,
    ...eventQueries,
    ...comparisonQueries,
    ...verifyQueries,
    ...evidenceQueries,
  ],
};
