import { type IQueryHandler, QueryHandler } from '@nestjs/cqrs';
import { z } from 'zod';
import {
  adjustmentChoice,
  adjustmentSchema,
  causesSchema,
  readAdjustment,
  readWhy,
  showAdjustment,
  showCauses,
} from '#book/adjustments';
import { Ask, EventStore, knownAtSchema } from '#platform/event-store';
import { dayText } from '#book/intake';
import { Currency, strict } from '#core';
import { identifier } from '#rules/rating';
import { query } from '#platform/operations';

export const explainOptions = strict({ ...adjustmentChoice, knownAt: knownAtSchema });

export const explanationSchema = adjustmentSchema.extend({
  since: z
    .object({ number: z.number(), revision: z.number(), valuation: dayText })
    .optional()
    .describe('The adjustment billed before it, here or before a takeover'),
  changedTerms: z.array(z.string()),
  causes: causesSchema,
});
export type Explanation = z.output<typeof explanationSchema>;

export class ExplainAdjustment extends Ask<z.output<typeof explainOptions> & { contract: string }, Explanation> {}

@QueryHandler(ExplainAdjustment)
export class ExplainAdjustmentHandler implements IQueryHandler<ExplainAdjustment> {
  constructor(private readonly store: EventStore) {}

  execute({ input }: ExplainAdjustment): Promise<Explanation> {
    return this.store.read(input.knownAt, async (view) => {
      const adjustment = await readAdjustment(view, input);
      const { since, changedTerms, causes, ...change } = await readWhy(view, adjustment);
      const shown = showCauses(change, causes, Currency.of(adjustment.currency));
      return { ...showAdjustment(adjustment), since, changedTerms, causes: shown };
    });
  }
}

export const explanationQueries = [
  query({
    name: 'explain',
    summary: 'Show why an adjustment is what it is',
    route: 'GET /v1/contracts/:contract/explain',
    params: { contract: identifier },
    input: explainOptions,
    fields: {
      number: { help: 'The adjustment (default: the latest)' },
      revision: { help: 'Its revision (default: the latest)' },
    },
    result: explanationSchema,
    request: (input) => new ExplainAdjustment(input),
    cli: {
      usage: 'explain <contract>',
      section: 'Look up',
      examples: ['WC-1', 'WC-1 --number 2'],
      print: 'explanation',
    },
  }),
];
