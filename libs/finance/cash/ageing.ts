import { type IQueryHandler, QueryHandler } from '@nestjs/cqrs';
import { z } from 'zod';
import { flagSchema, groupBy } from '#core';
import {
  Ask,
  EventStore,
  type KeptTable,
  type Page,
  readKept,
  type RowsOf,
  sameNames,
  selectPage,
} from '#platform/event-store';
import { type Arranging, columns, list, type Shape, showList } from '#platform/operations';
import { type Aged, agedOf, agedSchema, AMOUNTS, PARTS } from './aged.js';
import { ACCOUNT_WORDINGS, accountFilter } from './list-open-items.js';
import { accountsTouched, openItemsSql } from './open-items.js';

const ALL_PAYERS = 'All payers';

const ageingOptions = accountFilter.extend({
  side: z.enum(['debits', 'credits']).optional().describe('Only debits, which are owed to us, or only credits'),
  totals: flagSchema.optional().describe('One row for each currency, in place of the payers'),
});
type Options = z.output<typeof ageingOptions>;

function ageingOf({ payer, side }: Pick<Options, 'payer' | 'side'>): RowsOf {
  const sums = AMOUNTS.map((name) => `coalesce(sum(balance) FILTER (WHERE ${PARTS[name].sql}), 0) AS "${name}"`);
  return async (view, day, where, keys) => `
    SELECT payer, currency, ${sums.join(', ')}
    FROM (${await openItemsSql(view, day, where, { payers: payer === undefined ? keys : [payer] })}) items
    WHERE ${PARTS[side ?? 'total'].sql} GROUP BY payer, currency`;
}

export const keptAgeing: KeptTable = {
  table: 'kept_ageing',
  key: 'payer',
  rows: ageingOf({}),
  touched: accountsTouched,
};

function byCurrency(from: string): string {
  const sums = AMOUNTS.map((name) => `sum("${name}") AS "${name}"`);
  return `(SELECT '${ALL_PAYERS}'::text AS payer, currency, ${sums.join(', ')} FROM ${from} GROUP BY currency) r`;
}

const AGEING: Shape<Aged> = {
  columns: columns('payer', 'currency', ...AMOUNTS.map((name) => `${name}:money` as const)),
  labels: { days1To30: '1 to 30', days31To60: '31 to 60', days61To90: '61 to 90' },
  totals: AMOUNTS,
  sql: { ...sameNames('currency', ...AMOUNTS), payer: 'payer' },
};

function printAgeing(rows: Aged[]): string[] {
  const totals = [...groupBy(rows, ({ currency }) => currency)]
    .sort(([a], [b]) => (a < b ? -1 : 1))
    .map(([currency, some]) => agedOf({ payer: ALL_PAYERS, currency }, (name) => some.map((row) => row[name])));
  return showList(AGEING, rows.length > totals.length ? [...rows, ...totals] : rows);
}

/** One row for each payer and currency. */
export class ListAgeing extends Ask<Options & Arranging, Page<Aged>> {}

@QueryHandler(ListAgeing)
export class ListAgeingHandler implements IQueryHandler<ListAgeing> {
  constructor(private readonly store: EventStore) {}

  execute({ input }: ListAgeing): Promise<Page<Aged>> {
    const rows = (input.payer ?? input.side) === undefined ? undefined : ageingOf(input);
    return readKept(this.store, keptAgeing, { ...input, rows }, ({ sql }, from, where) =>
      selectPage(sql, AGEING, input, {
        from: input.totals ? byCurrency(from) : from,
        where,
        key: ['payer', 'currency'],
        select: 'r.*',
        show: (found: Aged[]) => found.map((row) => agedOf(row, (name) => [row[name]])),
      }),
    );
  }
}

export const ageingQueries = [
  list({
    name: 'listAgeing',
    summary: 'What each payer owes, by how long it is overdue',
    route: 'GET /v1/ageing',
    input: ageingOptions,
    fields: ACCOUNT_WORDINGS,
    row: agedSchema,
    request: (filter) => new ListAgeing(filter),
    ...AGEING,
    cli: {
      usage: 'ageing',
      section: 'Look up',
      summary: 'Show what each payer owes, by how long it is overdue',
      examples: ['--as-of 2025-09-30', '--side debits'],
      print: printAgeing,
    },
  }),
];
