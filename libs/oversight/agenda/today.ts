import { type IQueryHandler, QueryHandler } from '@nestjs/cqrs';
import { z } from 'zod';
import { statusBy } from '#book/adjustments';
import { readRequests } from '#book/requests';
import { readOpenItems } from '#finance/cash';
import { Currency, groupBy, sum } from '#core';
import { Ask, asKnown, EventStore, todayAt } from '#platform/event-store';
import { dayText, moneyText } from '#book/intake';
import { readRegister } from '#oversight/capital';
import { query } from '#platform/operations';
import { NEXT_PERIODS, PERIOD_STATES } from './periods.js';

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

  execute({ input: { knownAt } }: ShowToday): Promise<Today> {
    const day = todayAt(knownAt);
    return this.store.read(knownAt, async (view) => {
      const { sql, position } = view;
      const counts = await sql.rows<{ state: string; count: number }>(
        `SELECT state, count(*) FROM (${NEXT_PERIODS}) periods GROUP BY state`,
        [position, day],
      );
      const waiting = await sql.first<{ count: number }>(
        `SELECT count(*) FROM adjustments a WHERE position <= $1 AND status = 'awaiting-approval' AND ${statusBy('$1')} = 'awaiting-approval'`,
        [position],
      );
      const unpaid = [...groupBy(await readOpenItems(view, day), ({ currency }) => currency)].map(([code, items]) => {
        const currency = Currency.of(code);
        const total = (some: typeof items, sign = 1n): string =>
          currency.format(sign * sum(some.map(({ balance }) => currency.parse(balance))));
        const ours = items.filter(({ balance }) => !balance.startsWith('-'));
        const theirs = items.filter(({ balance }) => balance.startsWith('-'));
        const documents = items.filter(({ number }) => number !== null).length;
        return {
          currency: code,
          documents,
          owedToUs: total(ours),
          overdue: total(ours.filter(({ daysOverdue }) => daysOverdue)),
          owedByUs: total(theirs, -1n),
        };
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
