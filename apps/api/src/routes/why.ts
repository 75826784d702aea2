import { Controller, Param, Query, Res } from '@nestjs/common';
import type { Response } from 'express';
import type { z } from 'zod';
import { counting } from '#book/adjustments';
import {
  ExplainAdjustment,
  explainOptions,
  type Explanation,
  explanationSchema,
  type Trace,
  TraceInvoice,
  traceSchema,
} from '#oversight/audit';
import { ExportEvents } from '#platform/event-store';
import { Ledger } from '#ledger';
import { type AsKnown, asKnown, ContractId, Reads } from '../route.js';
import { MEDIA, sendFile } from '../send-file.js';

@Controller('v1')
export class WhyRoutes {
  constructor(private readonly ledger: Ledger) {}

  @Reads('contracts/:contract/explain', 'Why an adjustment is what it is', explanationSchema)
  explain(
    @ContractId() contract: string,
    @Query({ schema: explainOptions }) options: z.output<typeof explainOptions>,
  ): Promise<Explanation> {
    return this.ledger.ask(new ExplainAdjustment({ ...options, contract }));
  }

  @Reads('invoices/:number/trace', "A document's adjustment, terms, source rows, and who did each step", traceSchema)
  trace(
    @Param('number', { schema: counting }) number: number,
    @Query({ schema: asKnown }) query: AsKnown,
  ): Promise<Trace> {
    return this.ledger.ask(new TraceInvoice({ ...query, number }));
  }

  @Reads('events/export', 'The whole log, for retro restore', [MEDIA.jsonl], 'administrator')
  async exportEvents(@Query({ schema: asKnown }) query: AsKnown, @Res() response: Response): Promise<void> {
    await sendFile(response, 'events', 'jsonl', await this.ledger.ask(new ExportEvents(query)));
  }
}
