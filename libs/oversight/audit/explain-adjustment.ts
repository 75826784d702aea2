import { type IQueryHandler, QueryHandler } from '@nestjs/cqrs';
import { z } from 'zod';
import {
  adjustmentChoice,
  adjustmentSchema,
  CaseReader,
  readAdjustment,
  showAdjustment,
  standingAdjustments,
} from '#book/adjustments';
import { changedTerms } from '#book/contracts';
import { Ask, EventStore, knownAtSchema } from '#platform/event-store';
import { dayText, moneyText, pairClaims } from '#book/intake';
import { Currency, strict } from '#core';
import { CAUSES, explainChange, identifier } from '#rules/rating';
import { query } from '#platform/operations';

export const explainOptions = strict({ ...adjustmentChoice, knownAt: knownAtSchema });

export const explanationSchema = adjustmentSchema.extend({
  since: z
    .object({ number: z.number(), revision: z.number(), valuation: dayText })
    .optional()
    .describe('The adjustment billed before it'),
  changedTerms: z.array(z.string()),
  causes: z
    .array(
      z.object({
        cause: z.enum(CAUSES),
        claim: z.string().optional(),
        loss: moneyText.optional().describe("How the claim's own loss moved"),
        amount: moneyText,
      }),
    )
    .describe('They add up to the amount exactly'),
});
export type Explanation = z.output<typeof explanationSchema>;

export class ExplainAdjustment extends Ask<z.output<typeof explainOptions> & { contract: string }, Explanation> {}

@QueryHandler(ExplainAdjustment)
export class ExplainAdjustmentHandler implements IQueryHandler<ExplainAdjustment> {
  constructor(private readonly store: EventStore) {}

  execute({ input }: ExplainAdjustment): Promise<Explanation> {
    return this.store.read(input.knownAt, async (view) => {
      const adjustment = await readAdjustment(view, input);
      const last = (await standingAdjustments({ ...view, position: adjustment.position - 1 }, [input.contract])).get(
        input.contract,
      );
      const reader = await CaseReader.load(view.sql, last ? [adjustment.inputs, last.inputs] : [adjustment.inputs]);
      const before = last ? reader.caseOf(last.inputs, last.number) : undefined;
      const now = reader.caseOf(adjustment.inputs, adjustment.number);

      const currency = Currency.of(adjustment.currency);
      const moreDeposit = currency.parse(adjustment.deposit) - currency.parse(last?.deposit ?? '0');
      const pairs = [...pairClaims(before?.claims ?? [], now.claims)];
      const causes = explainChange({ before, now, pairs }, currency.parse(adjustment.amount), moreDeposit);
      const events = (['audit', 'cancellation'] as const).filter(
        (name) => JSON.stringify(before?.contract[name]) !== JSON.stringify(now.contract[name]),
      );
      return {
        ...showAdjustment(adjustment),
        since: last ? { number: last.number, revision: last.revision, valuation: last.valuation } : undefined,
        changedTerms: before ? [...changedTerms(before.contract.terms, now.contract.terms), ...events] : [],
        causes: causes.map(({ loss, amount, ...cause }) => ({
          ...cause,
          loss: loss === undefined ? undefined : currency.format(loss),
          amount: currency.format(amount),
        })),
      };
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
