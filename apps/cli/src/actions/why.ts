import { counting } from '#book/adjustments';
import { ExplainAdjustment, explainOptions, TraceInvoice } from '#oversight/audit';
import { knownAtSchema } from '#platform/event-store';
import { identifier } from '#rules/rating';
import { strict } from '#core';
import type { Call } from '../call.js';
import { showExplanation, showTrace } from '../show/why.js';

export async function explain(call: Call): Promise<void> {
  const query = new ExplainAdjustment(call.input(explainOptions.extend({ contract: identifier })));
  call.print(await call.withLedger((ledger) => ledger.ask(query)), showExplanation);
}

export async function trace(call: Call): Promise<void> {
  const query = new TraceInvoice(call.input(strict({ number: counting, knownAt: knownAtSchema })));
  call.print(await call.withLedger((ledger) => ledger.ask(query)), showTrace);
}
