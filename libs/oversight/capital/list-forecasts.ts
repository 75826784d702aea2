import { type IQueryHandler, QueryHandler } from '@nestjs/cqrs';
import { z } from 'zod';
import { counting } from '#book/adjustments';
import { moneyText } from '#book/intake';
import { Currency, strict } from '#core';
import { Ask, EventStore, knownAtSchema } from '#platform/event-store';
import { columns, list } from '#platform/operations';
import { readSnapshot, type Snapshot } from './snapshot-event.js';

type Forecast = Snapshot['contracts'][number];

const FIGURES = {
  ultimateLoss: (row) => row.ultimateLoss,
  low: (row) => row.ultimateRange?.low,
  high: (row) => row.ultimateRange?.high,
  paid: (row) => row.gross?.paid,
  caseReserves: (row) => row.gross?.caseReserves,
  ibnr: (row) => row.gross?.ibnr,
  ceded: (row) => row.ceded?.ultimate,
  net: (row) => row.net?.ultimate,
  accrued: (row) => row.accrued,
  accruedEarned: (row) => row.accruedEarned,
  nextAdjustment: (row) => row.nextAdjustment?.amount,
  allocatedEs: (row) => row.allocatedEs,
} satisfies Record<string, (row: Forecast) => number | undefined>;
type Figure = keyof typeof FIGURES;
const NAMES = Object.keys(FIGURES) as Figure[];

const figures = Object.fromEntries(NAMES.map((name) => [name, moneyText.optional()])) as Record<
  Figure,
  z.ZodOptional<typeof moneyText>
>;
const rowSchema = z.object({ contract: z.string(), counterparty: z.string(), currency: z.string(), ...figures });
type Row = z.output<typeof rowSchema>;

/** A snapshot's contracts as flat rows. Its estimates are rounded to the minor unit, so that they add up as shown. */
export class ListForecasts extends Ask<{ snapshot: number; knownAt?: string }, Row[]> {}

@QueryHandler(ListForecasts)
export class ListForecastsHandler implements IQueryHandler<ListForecasts> {
  constructor(private readonly store: EventStore) {}

  async execute({ input }: ListForecasts): Promise<Row[]> {
    const { contracts, currency } = await this.store.read(input.knownAt, (view) => readSnapshot(view, input.snapshot));
    return contracts.map((row) => {
      const { digits } = Currency.of(currency!);
      const amounts = NAMES.map(
        (name) =>
          [
            name,
            FIGURES[name](row)
              ?.toFixed(digits)
              .replace(/^-(?=[0.]+$)/, ''),
          ] as const,
      );
      return {
        contract: row.contract,
        counterparty: row.counterparty,
        currency: currency!,
        ...Object.fromEntries(amounts),
      };
    });
  }
}

export const forecastQueries = [
  list({
    name: 'listForecasts',
    summary: "A snapshot's contracts",
    route: 'GET /v1/forecasts',
    input: strict({ snapshot: counting, knownAt: knownAtSchema }),
    row: rowSchema,
    request: (filter) => new ListForecasts(filter),
    columns: columns<Row>('contract', 'counterparty?', 'currency', ...NAMES.map((name) => `${name}:money` as const)),
    labels: {
      ultimateLoss: 'Ultimate, at 100%',
      low: '90% from',
      high: '90% to',
      ibnr: 'IBNR',
      accruedEarned: 'Of that earned',
      allocatedEs: 'Part of ES',
    },
    // Losses at 100% and intervals have no sum that means anything.
    totals: NAMES.filter((name) => !['ultimateLoss', 'low', 'high'].includes(name)),
    cli: {
      usage: 'forecasts <snapshot>',
      section: 'Price and reserve',
      summary: "List a snapshot's contracts",
      examples: ['2 --sort -accrued'],
    },
  }),
];
