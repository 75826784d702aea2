import { type IQueryHandler, QueryHandler } from '@nestjs/cqrs';
import { z } from 'zod';
import { InputFinder, selectAdjustments, statusBy } from '#book/adjustments';
import { addMonths } from '#core';
import { isSettled, lookUpContract } from '#book/contracts';
import { Ask, asKnown, EventStore, todayAt } from '#platform/event-store';
import { dayText, moneyText } from '#book/intake';
import { figuresOf, identifier, INSTALMENT, periodsAfter, periodsTakenOver } from '#rules/rating';
import { query } from '#platform/operations';

const BILLED = ['nil', 'queued', 'invoiced'];

export const scheduleSchema = z.object({
  periods: z.array(
    z.object({
      number: z.number(),
      date: dayText,
      status: z.string().describe("Its standing revision's, or taken-over, due, waiting or upcoming"),
      correction: z.string().optional().describe('The status of a later revision that is not billed'),
      valuation: dayText.optional(),
      revision: z.number().optional(),
      total: moneyText.optional(),
      amount: moneyText.optional(),
      figures: z.record(z.string(), moneyText).optional(),
    }),
  ),
  valuations: z.array(dayText),
});
type Schedule = z.output<typeof scheduleSchema>;

/** A contract's periods: those rated, and those to come up to the first that is a year ahead. */
export class ShowSchedule extends Ask<{ contract: string; knownAt?: string }, Schedule> {}

@QueryHandler(ShowSchedule)
export class ShowScheduleHandler implements IQueryHandler<ShowSchedule> {
  constructor(private readonly store: EventStore) {}

  execute({ input: { contract, knownAt } }: ShowSchedule): Promise<Schedule> {
    return this.store.read(knownAt, async (view) => {
      const state = await lookUpContract(view, contract);
      const day = todayAt(knownAt);
      const finder = await InputFinder.load(view, new Map([[contract, state]]));
      const rated = new Map<number, Schedule['periods'][number]>();
      const adjustments = await selectAdjustments(
        view,
        `a.contract = $2 AND ${statusBy('$1')} <> 'withdrawn' AND a.number <> ${INSTALMENT} ORDER BY a.position`,
        contract,
      );
      for (const { number, period, status, valuation, revision, total, amount, worksheet } of adjustments) {
        const standing = rated.get(number);
        // A correction that is not billed leaves the billed figures standing.
        if (standing && BILLED.includes(standing.status) && !BILLED.includes(status)) standing.correction = status;
        else
          rated.set(number, {
            number,
            date: period,
            status,
            valuation,
            revision,
            total,
            amount,
            figures: figuresOf(worksheet),
          });
      }
      const takenOver = periodsTakenOver(state).filter(({ number }) => !rated.has(number));
      const periods = [...takenOver.map((period) => ({ ...period, status: 'taken-over' })), ...rated.values()];
      const statusOn = (date: string): string => {
        if (date > day) return 'upcoming';
        return 'inputs' in finder.forRating(contract, date) ? 'due' : 'waiting';
      };
      for (const period of isSettled(state) || state.withdrawn ? [] : periodsAfter(state, periods.at(-1))) {
        periods.push({ ...period, status: statusOn(period.date) });
        if (period.date > addMonths(day, 12)) break;
      }
      return { periods, valuations: finder.valuationDays(contract) };
    });
  }
}

export const scheduleQueries = [
  query({
    name: 'showSchedule',
    summary: "A contract's periods and valuations",
    route: 'GET /v1/contracts/:contract/schedule',
    params: { contract: identifier },
    input: asKnown,
    result: scheduleSchema,
    request: (input) => new ShowSchedule(input),
  }),
];
