import { type IQueryHandler, QueryHandler } from '@nestjs/cqrs';
import type { z } from 'zod';
import { readCases } from '#book/adjustments';
import { daySchema, strict } from '#core';
import { Ask, EventStore, knownAtSchema } from '#platform/event-store';
import { type Backtest, backtestOf, backtestSchema, orReason, type Trial } from '#rules/forecast';
import { planOf } from '#rules/pricing';
import { adjustmentNear, daysIn, rate } from '#rules/rating';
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
          const cases = read.flatMap(({ exposure, subject, valuation: date }) => {
            const { agreement } = exposure;
            const number = adjustmentNear(agreement, date);
            const due = { number, date, age: ageOn(agreement.terms, date) };
            // The plan comes first, as it names the line that a forecast could not follow.
            const rating = orReason(() => {
              planOf(agreement, number);
              return rate({ ...subject, adjustment: number, days: daysIn(agreement, number) });
            });
            if (typeof rating !== 'string')
              return [{ exposure, outcome: { due, known: knownIn(subject), total: Number(rating.total) } }];
            scope.notCovered.push({ contract: agreement.terms.id, reason: rating });
            return [];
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
