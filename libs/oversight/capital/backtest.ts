import { type IQueryHandler, QueryHandler } from '@nestjs/cqrs';
import type { z } from 'zod';
import { type Case, readCases } from '#book/adjustments';
import { type Day, daySchema, strict } from '#core';
import { Ask, EventStore, knownAtSchema, type View } from '#platform/event-store';
import {
  type Assumptions,
  type Backtest,
  backtestOf,
  backtestSchema,
  type Due,
  type Exposure,
  orReason,
  type Trial,
} from '#rules/forecast';
import { planOf } from '#rules/pricing';
import { adjustmentNear, daysIn, inLayerByOccurrence, rate } from '#rules/rating';
import { Threads } from '#platform/jobs';
import { query } from '#platform/operations';
import { assumptionsIn } from './assumptions.js';
import { needsCurves } from './forecasting/curves.js';
import { Exposures } from './forecasting/exposures.js';
import { scopeOf } from './forecasting/scope.js';
import { ageOn, BASES, valuedIn } from './forecasting/valued.js';

export const backtestInput = strict({
  valuation: daySchema.describe('Forecast from the losses known by this day'),
  knownAt: knownAtSchema,
});

function outcomeOf(subject: Case, due: Due, total: number): Pick<Exposure, 'known'> & { due: Due; total: number } {
  const { known } = valuedIn(subject);
  for (const basis of needsCurves(subject.contract.terms) ? BASES : []) {
    const counted = known[basis] && inLayerByOccurrence(subject, basis).reduce((a, b) => a + b, 0);
    if (counted !== undefined) known[basis]!.curve = { growth: [1], counted: [counted] };
  }
  return { due, known, total };
}

/** Forecasts from a day, and sets beside that each contract's last valuation, or its last by `until`. */
export async function backtest(
  view: View,
  threads: Threads,
  assumptions: Assumptions,
  valuation: Day,
  until?: Day,
): Promise<Backtest> {
  const scope = await scopeOf(view, valuation, assumptions);
  const exposures = await Exposures.load(view, valuation, scope, assumptions);
  const options = { seed: 1, correlation: assumptions.correlation };
  const all: Trial[] = [];
  for await (const batch of exposures.batches()) {
    const later = batch.flatMap((exposure) => {
      const found = exposures.finder.latest(exposure.agreement.terms.id, until);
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
        if (typeof rating !== 'string') return [{ exposure, outcome: outcomeOf(subject, due, Number(rating.total)) }];
        scope.notCovered.push({ contract: agreement.terms.id, reason: rating });
        return [];
      });
      for (const [i, trial] of (
        await threads.call<(Trial | string)[]>('#rules/forecast', 'trials', [cases, options])
      ).entries()) {
        if (typeof trial === 'string')
          scope.notCovered.push({ contract: cases[i]!.exposure.agreement.terms.id, reason: trial });
        else all.push(trial);
      }
    }
  }
  return backtestOf(all, scope.notCovered);
}

/** Forecasts each contract's last valuation from an earlier day, and sets the outcome beside it. */
export class RunBacktest extends Ask<z.output<typeof backtestInput>, Backtest> {}

@QueryHandler(RunBacktest)
export class RunBacktestHandler implements IQueryHandler<RunBacktest> {
  constructor(
    private readonly store: EventStore,
    private readonly threads: Threads,
  ) {}

  execute({ input: { valuation, knownAt } }: RunBacktest): Promise<Backtest> {
    return this.store.read(knownAt, async (view) => backtest(view, this.threads, await assumptionsIn(view), valuation));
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
