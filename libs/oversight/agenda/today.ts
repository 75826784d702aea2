import { type IQueryHandler, QueryHandler } from '@nestjs/cqrs';
import { z } from 'zod';
import { statusBy } from '#book/adjustments';
import { readRequests } from '#book/requests';
import { keptOpenItems } from '#finance/cash';
import { Currency } from '#core';
import { Ask, asKnown, EventStore, keptTotals, todayAt } from '#platform/event-store';
import { dayText, moneyText } from '#book/intake';
import { readRegister } from '#oversight/capital';
import { query } from '#platform/operations';
import { keptPeriods, PERIOD_STATES } from './periods.js';

export const todaySchema = z.object({
  day: dayText,
  periods: z.record(z.enum(PERIOD_STATES), z.number()),
  awaitingApproval: z.number(),
  requestsWaiting: z.number().describe('Refunds, write-offs and undoings that wait for a second person'),
  collateralLapsing: z.number().describe('Pieces of collateral that lapse soon'),
  unpaid: z.array(
    z.object({
      currency: z.string(),
      documents: z.number(),
      owedToUs: moneyText,
      overdue: moneyText,
      owedByUs: moneyText,
    }),
  ),
});
type Today = z.output<typeof todaySchema>;

export class ShowToday extends Ask<{ knownAt?: string }, Today> {}

@QueryHandler(ShowToday)
export class ShowTodayHandler implements IQueryHandler<ShowToday> {
  constructor(private readonly store: EventStore) {}

  async execute({ input: { knownAt } }: ShowToday): Promise<Today> {
    const day = todayAt(knownAt);
    const counts = await keptTotals<{ state: string; count: number }>(this.store, keptPeriods, { knownAt });
    const sums = await keptTotals<Today['unpaid'][number]>(this.store, keptOpenItems, { knownAt });
    return this.store.read(knownAt, async (view) => {
      const { sql, position } = view;
      const waiting = await sql.first<{ count: number }>(
        `SELECT count(*) FROM adjustments a WHERE position <= $1 AND status = 'awaiting-approval' AND ${statusBy('$1')} = 'awaiting-approval'`,
        [position],
      );
      const unpaid = sums.map((row) => {
        const currency = Currency.of(row.currency);
        const exact = (text: string): string => currency.format(currency.parse(text));
        return { ...row, owedToUs: exact(row.owedToUs), overdue: exact(row.overdue), owedByUs: exact(row.owedByUs) };
      });
      const periods = Object.fromEntries(
        PERIOD_STATES.map((name) => [name, counts.find(({ state }) => state === name)?.count ?? 0]),
      );
      const requestsWaiting = (await readRequests(view)).filter(({ status }) => status === 'waiting').length;
      const collateralLapsing = (await readRegister(view, day)).filter(({ status }) => status === 'lapsing').length;
      return {
        day,
        periods: periods as Today['periods'],
        awaitingApproval: waiting!.count,
        requestsWaiting,
        collateralLapsing,
        unpaid,
      };
    });
  }
}

export const todayQueries = [
  query({
    name: 'today',
    summary: 'How much is due, awaits approval or is unpaid',
    route: 'GET /v1/today',
    input: asKnown,
    result: todaySchema,
    request: (input) => new ShowToday(input),
  }),
];
