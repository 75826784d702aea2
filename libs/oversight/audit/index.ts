import type { Contribution } from '#platform/event-store';
import { CompareInstantsHandler } from './compare-instants.js';
import { ExplainAdjustmentHandler } from './explain-adjustment.js';
import { ListEventsHandler } from './list-events.js';
import { TraceInvoiceHandler } from './trace-invoice.js';

export { CompareInstants, comparisonFilter, type Difference, differenceSchema } from './compare-instants.js';
export { ExplainAdjustment, explainOptions, type Explanation, explanationSchema } from './explain-adjustment.js';
export { eventFilter, eventSchema, type EventView, ListEvents } from './list-events.js';
export { type Trace, TraceInvoice, traceSchema } from './trace-invoice.js';

export const audit: Contribution = {
  providers: [ListEventsHandler, ExplainAdjustmentHandler, TraceInvoiceHandler, CompareInstantsHandler],
};
