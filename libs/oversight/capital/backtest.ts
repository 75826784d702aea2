import { type IQueryHandler, QueryHandler } from '@nestjs/cqrs';
import type { z } from 'zod';
import { readCases } from '#book/adjustments';
import { daySchema, strict } from '#core';
import { Ask, EventStore, knownAtSchema } from '#platform/event-store';
import { type Backtest, backtestOf, backtestSchema, type Trial } from '#rules/forecast';
import { adjustmentNear, rate } from '#rules/rating';
import { Threads } from '#platform/jobs';
import { query } from '#platform/operations';
import { assumptionsIn } from './assumptions.js';
import { Exposures } from './exposures.js';
import { scopeOf } from './scope.js';
import { ageOn, knownIn } from './valued.js';

export const backtestInput = strict({
  valuation: daySchema.describe('Forecast from the losses known by this day'),
  knownAt: knownAtSchema,
});

/** Forecasts each contract's last valuation from an earlier day, and sets the outcome beside it. */
export class RunBacktest extends Ask<z.output<typeof backtestInput>, Backtest> {}

@QueryHandler(RunBacktest)
export class RunBacktestHandler implements IQueryHandler<RunBacktest> {
  constructor(
    private readonly store: EventStore,
    private readonly threads: Threads,
  ) {}

  execute({ input: { valuation, knownAt } }: RunBacktest): Promise<Backtest> {
    return this.store.read(knownAt, async (view) => {
      const scope = await scopeOf(view, valuation, await assumptionsIn(view));
      const exposures = await Exposures.load(view, valuation, scope);
      const all: Trial[] = [];
      for await (const batch of exposures.batches()) {
        const later = batch.flatMap((exposure) => {
          const found = exposures.finder.latest(exposure.agreement.terms.id);
          return 'inputs' in found && found.valuation > valuation ? { ...found, exposure } : [];
        });
        for await (const read of readCases(view.sql, exposures.finder, later)) {
          const cases = read.map(({ exposure, subject, valuation: date }) => {
            const due = {
              number: adjustmentNear(exposure.agreement, date),
              date,
              age: ageOn(exposure.agreement.terms, date),
            };
            return {
              exposure,
              outcome: {
                due,
                known: knownIn(subject),
                total: Number(rate({ ...subject, adjustment: due.number }).total),
              },
            };
          });
          for (const [i, trial] of (
            await this.threads.call<(Trial | string)[]>('#rules/forecast', 'trials', [cases])
          ).entries()) {
            if (typeof trial === 'string')
              scope.notCovered.push({ contract: cases[i]!.exposure.agreement.terms.id, reason: trial });
            else all.push(trial);
          }
        }
      }
      return backtestOf(all, scope.notCovered);
    });
  }
}

export const backtestQueries = [
  query({
    name: 'backtest',
    summary: 'Forecast from an earlier day, and compare with what came',
    route: 'GET /v1/backtest',
    input: backtestInput,
    result: backtestSchema,
    request: (input) => new RunBacktest(input),
    cli: { usage: 'backtest', section: 'Price and reserve', examples: ['--valuation 2024-06-30'], print: 'backtest' },
  }),
];
