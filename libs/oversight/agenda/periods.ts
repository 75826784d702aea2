import { type IQueryHandler, QueryHandler } from '@nestjs/cqrs';
import { z } from 'zod';
import { strict } from '#core';
import { liveBy } from '#book/adjustments';
import { contractOf, isOfContract, lastVersionBy } from '#book/contracts';
import { countsBy } from '#book/losses';
import {
  Ask,
  EventStore,
  type KeptTable,
  knownAtSchema,
  type Page,
  paging,
  readKept,
  sameNames,
  selectPage,
} from '#platform/event-store';
import type { Sql } from '#platform/database';
import { dayText } from '#book/intake';
import { INSTALMENT, VALUATION_WINDOW_DAYS } from '#rules/rating';
import { type Arranging, columns, list, type Shape } from '#platform/operations';

const GRACE_DAYS = 30;

export const PERIOD_STATES = ['overdue', 'due', 'waiting', 'upcoming'] as const;
const state = z
  .enum(PERIOD_STATES)
  .describe(
    `waiting has no losses yet. overdue has them, and is over ${GRACE_DAYS} days old. upcoming is within ${GRACE_DAYS} days`,
  );

export const periodSchema = z.object({
  contract: z.string(),
  counterparty: z.string(),
  number: z.number().describe('0 for an instalment'),
  date: dayText,
  state,
});
type Period = z.output<typeof periodSchema>;

export const periodFilter = strict({ state: state.optional(), knownAt: knownAtSchema, ...paging });

/** `OFFSET 0` keeps the search for losses a look-up by contract. PostgreSQL would otherwise read all of the day's for each one. */
function nextPeriods(position: string, day: string, contracts: string): string {
  return `
  SELECT contract, counterparty, number, date, CASE
    WHEN date > ${day} THEN 'upcoming'
    WHEN NOT commuted AND number <> ${INSTALMENT} AND EXISTS (
      SELECT FROM json_array_elements_text(coalesce(subjects, json_build_array(contract))) valued WHERE NOT EXISTS (
        SELECT FROM valuations v WHERE v.contract = valued AND ${countsBy(position)}
        AND v.valuation BETWEEN date - ${VALUATION_WINDOW_DAYS} AND date + ${VALUATION_WINDOW_DAYS} OFFSET 0)) THEN 'waiting'
    WHEN date < ${day} - ${GRACE_DAYS} THEN 'overdue' ELSE 'due' END AS state
  FROM (
    SELECT c.contract, c.counterparty, c.status = 'commuted' AS commuted,
           CASE WHEN instalment IS NOT NULL THEN ${INSTALMENT} ELSE coalesce(a.number, (c.state #>> '{terms,opening,adjustment}')::int, 0) + 1 END AS number,
           CASE WHEN c.linked THEN c.state -> 'terms' -> 'subjectContracts' END AS subjects,
           CASE WHEN a.commutation THEN NULL WHEN instalment IS NOT NULL THEN instalment WHEN a.number IS NULL OR c.status = 'commuted' THEN c.first_period ELSE a.next_period END AS date
    FROM contract_versions c
    LEFT JOIN LATERAL (SELECT * FROM adjustments a WHERE a.contract = c.contract AND ${liveBy(position)} ORDER BY position DESC LIMIT 1) a ON true
    LEFT JOIN LATERAL (
      SELECT min((pair ->> 0)::date) AS instalment FROM json_array_elements(c.state #> '{terms,instalments}') pair
      WHERE c.linked AND c.status = 'open' AND coalesce(a.number, 0) = ${INSTALMENT} AND c.state #> '{terms,opening}' IS NULL
        AND (pair ->> 0)::date > coalesce(a.period, '-infinity') AND (pair ->> 0)::date <= c.first_period) due ON true
    WHERE ${lastVersionBy(position)} AND c.status NOT IN ('closed', 'withdrawn') AND (${contracts} IS NULL OR c.contract = ANY(${contracts}))) next
  WHERE date <= ${day} + ${GRACE_DAYS}`;
}

export async function contractsMoved(sql: Sql, since: number): Promise<string[]> {
  const events = await sql.rows<{ stream: string }>('SELECT DISTINCT stream FROM events WHERE position > $1', [since]);
  return events.filter(isOfContract).map(contractOf);
}

export const keptPeriods: KeptTable = {
  table: 'kept_periods',
  key: 'contract',
  rows: ({ position }, day, where, contracts) =>
    Promise.resolve(nextPeriods(where.bind(position), `${where.bind(day)}::date`, `${where.bind(contracts)}::text[]`)),
  async touched({ sql }, since) {
    const moved = await contractsMoved(sql, since);
    if (moved.length === 0) return [];
    // These wait for the losses of other contracts.
    const treaties = await sql.rows<{ contract: string }>(
      "SELECT DISTINCT contract FROM contract_versions WHERE linked AND state #> '{terms,subjectContracts}' IS NOT NULL",
    );
    return [...moved, ...treaties.map(({ contract }) => contract)];
  },
  totals: { by: 'state', sums: {} },
};

const PERIODS: Shape<Period> = {
  columns: columns('contract', 'counterparty', 'number:count', 'date:day', 'state'),
  labels: { number: 'Period' },
  sql: { ...sameNames('counterparty', 'number', 'date', 'state'), contract: 'contract' },
};

export class ListPeriods extends Ask<z.output<typeof periodFilter> & Arranging, Page<Period>> {}

@QueryHandler(ListPeriods)
export class ListPeriodsHandler implements IQueryHandler<ListPeriods> {
  constructor(private readonly store: EventStore) {}

  execute({ input }: ListPeriods): Promise<Page<Period>> {
    return readKept(this.store, keptPeriods, input, ({ sql }, from, where) =>
      selectPage(sql, PERIODS, input, {
        from,
        where: where.when(input.state, 'state = ?'),
        key: ['contract'],
        select: 'r.*',
        show: (found: Period[]) => found,
      }),
    );
  }
}

export const periodQueries = [
  list({
    name: 'listPeriods',
    summary: "Each contract's next period, if it is near or past",
    route: 'GET /v1/periods',
    input: periodFilter,
    row: periodSchema,
    request: (filter) => new ListPeriods(filter),
    ...PERIODS,
    cli: { usage: 'periods', section: 'Look up', summary: "List each contract's next period, if it is near or past" },
  }),
];
