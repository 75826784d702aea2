import { type IQueryHandler, QueryHandler } from '@nestjs/cqrs';
import { z } from 'zod';
import {
  adjustmentChoice,
  adjustmentSchema,
  type Case,
  CaseReader,
  InputFinder,
  rateOpenings,
  readAdjustment,
  showAdjustment,
  standingAdjustments,
} from '#book/adjustments';
import { changedTerms, type ContractState } from '#book/contracts';
import { Ask, EventStore, knownAtSchema, type View } from '#platform/event-store';
import { dayText, moneyText, pairClaims } from '#book/intake';
import { Currency, strict } from '#core';
import { CAUSES, explainChange, identifier, INSTALMENT } from '#rules/rating';
import { query } from '#platform/operations';

export const explainOptions = strict({ ...adjustmentChoice, knownAt: knownAtSchema });

export const explanationSchema = adjustmentSchema.extend({
  since: z
    .object({ number: z.number(), revision: z.number(), valuation: dayText })
    .optional()
    .describe('The adjustment billed before it, here or before a takeover'),
  changedTerms: z.array(z.string()),
  causes: z
    .array(
      z.object({
        cause: z.enum(CAUSES),
        claim: z.string().optional(),
        contract: z.string().optional().describe('For inuring, the treaty whose recoveries moved'),
        loss: moneyText.optional().describe("How the claim's own loss moved"),
        amount: moneyText,
      }),
    )
    .describe('They add up to the amount exactly'),
});
export type Explanation = z.output<typeof explanationSchema>;

/** The last adjustment that was made elsewhere, if its losses are here as history. */
async function openingOf(
  view: View,
  state: ContractState,
): Promise<{ number: number; revision: number; valuation: string; total: string; subject: Case } | undefined> {
  if (!state.terms.opening) return undefined;
  const finder = await InputFinder.load(view, new Map([[state.terms.id, state]]));
  for await (const opening of rateOpenings(view.sql, finder, [state])) {
    if ('why' in opening) break;
    const { period, valuation, rating, subject } = opening;
    return { number: period.number, revision: 1, valuation, total: rating.total, subject };
  }
  return undefined;
}

export class ExplainAdjustment extends Ask<z.output<typeof explainOptions> & { contract: string }, Explanation> {}

@QueryHandler(ExplainAdjustment)
export class ExplainAdjustmentHandler implements IQueryHandler<ExplainAdjustment> {
  constructor(private readonly store: EventStore) {}

  execute({ input }: ExplainAdjustment): Promise<Explanation> {
    return this.store.read(input.knownAt, async (view) => {
      const adjustment = await readAdjustment(view, input);
      const billed = (await standingAdjustments({ ...view, position: adjustment.position - 1 }, [input.contract])).get(
        input.contract,
      );
      // Instalments have no losses to compare with, and count as the deposit.
      const last = billed?.number === INSTALMENT ? undefined : billed;
      const reader = await CaseReader.load(view.sql, last ? [adjustment.inputs, last.inputs] : [adjustment.inputs]);
      const now = reader.caseOf(adjustment.inputs, adjustment.number);
      const opening = last ? undefined : await openingOf(view, now.contract);
      const before = last ? reader.caseOf(last.inputs, last.number) : opening?.subject;
      const since = last ?? opening;

      const currency = Currency.of(adjustment.currency);
      const moreDeposit =
        billed && !last
          ? currency.parse(adjustment.billed)
          : currency.parse(adjustment.deposit) - currency.parse(last?.deposit ?? opening?.total ?? '0');
      const pairs = [...pairClaims(before?.claims ?? [], now.claims)];
      const causes = explainChange({ before, now, pairs }, currency.parse(adjustment.amount), moreDeposit);
      const events = (['audit', 'cancellation'] as const).filter(
        (name) => JSON.stringify(before?.contract[name]) !== JSON.stringify(now.contract[name]),
      );
      return {
        ...showAdjustment(adjustment),
        since: since ? { number: since.number, revision: since.revision, valuation: since.valuation } : undefined,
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
