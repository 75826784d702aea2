import { type IQueryHandler, QueryHandler } from '@nestjs/cqrs';
import { z } from 'zod';
import { statusBy } from '#book/adjustments';
import { readRequests } from '#book/requests';
import { keptOpenItems } from '#finance/cash';
import { Currency } from '#core';
import { Ask, asKnown, EventStore, type KeptTable, keptTotals, todayAt, type Totals } from '#platform/event-store';
import { dayText, moneyText } from '#book/intake';
import { readRegister } from '#oversight/capital';
import { query } from '#platform/operations';
import { contractsMoved, keptPeriods, PERIOD_STATES } from './periods.js';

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

export const keptApprovals: KeptTable = {
  table: 'kept_approvals',
  key: 'contract',
  rows: ({ position }, _, where, contracts) => {
    const by = where.bind(position);
    const among = `${where.bind(contracts)}::text[]`;
    return Promise.resolve(`
      SELECT contract, position FROM adjustments a WHERE position <= ${by} AND (${among} IS NULL OR contract = ANY(${among}))
      AND status = 'awaiting-approval' AND ${statusBy(by)} = 'awaiting-approval'`);
  },
  touched: ({ sql }, since) => contractsMoved(sql, since),
  totals: { by: "'all'::text", sums: {} },
};

export class ShowToday extends Ask<{ knownAt?: string }, Today> {}

@QueryHandler(ShowToday)
export class ShowTodayHandler implements IQueryHandler<ShowToday> {
  constructor(private readonly store: EventStore) {}

  async execute({ input: { knownAt } }: ShowToday): Promise<Today> {
    const day = todayAt(knownAt);
    const totalsOf = (kept: KeptTable): Promise<Totals> => keptTotals(this.store, kept, { knownAt });
    const [states, approvals, open] = await Promise.all([
      totalsOf(keptPeriods),
      totalsOf(keptApprovals),
      totalsOf(keptOpenItems),
    ]);
    const periods = Object.fromEntries(PERIOD_STATES.map((name) => [name, Number(states[name]?.count ?? 0)]));
    const unpaid = Object.keys(open)
      .sort()
      .map((code) => {
        const currency = Currency.of(code);
        const amount = (name: string): string => currency.format(currency.parse(open[code]![name]!));
        const documents = Number(open[code]!.documents);
        return {
          currency: code,
          documents,
          owedToUs: amount('owedToUs'),
          overdue: amount('overdue'),
          owedByUs: amount('owedByUs'),
        };
      });
    return this.store.read(knownAt, async (view) => {
      const requestsWaiting = (await readRequests(view)).filter(({ status }) => status === 'waiting').length;
      const collateralLapsing = (await readRegister(view, day)).filter(({ status }) => status === 'lapsing').length;
      return {
        day,
        periods: periods as Today['periods'],
        awaitingApproval: Number(approvals.all?.count ?? 0),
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
