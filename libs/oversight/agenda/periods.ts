import { type IQueryHandler, QueryHandler } from '@nestjs/cqrs';
import { z } from 'zod';
import { strict } from '#core';
import { liveBy } from '#book/adjustments';
import { lastVersionBy } from '#book/contracts';
import { countsBy } from '#book/losses';
import { Ask, EventStore, keyAfter, knownAtSchema, type Page, pageOf, paging, todayAt } from '#platform/event-store';
import { dayText } from '#book/intake';
import { INSTALMENT, VALUATION_WINDOW_DAYS } from '#rules/rating';
import { pageSchema, query } from '#platform/operations';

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

export const NEXT_PERIODS = `
  SELECT contract, counterparty, number, date, CASE
    WHEN date > $2 THEN 'upcoming'
    WHEN NOT commuted AND number <> ${INSTALMENT} AND EXISTS (
      SELECT FROM json_array_elements_text(coalesce(subjects, json_build_array(contract))) valued WHERE NOT EXISTS (
        SELECT FROM valuations v WHERE v.contract = valued AND ${countsBy('$1')}
        AND v.valuation BETWEEN date - ${VALUATION_WINDOW_DAYS} AND date + ${VALUATION_WINDOW_DAYS})) THEN 'waiting'
    WHEN date < $2::date - ${GRACE_DAYS} THEN 'overdue' ELSE 'due' END AS state
  FROM (
    SELECT c.contract, c.state -> 'terms' ->> 'counterparty' AS counterparty, c.status = 'commuted' AS commuted,
           CASE WHEN instalment IS NOT NULL THEN ${INSTALMENT} ELSE coalesce(a.number, (c.state #>> '{terms,opening,adjustment}')::int, 0) + 1 END AS number,
           CASE WHEN c.linked THEN c.state -> 'terms' -> 'subjectContracts' END AS subjects,
           CASE WHEN a.commutation THEN NULL WHEN instalment IS NOT NULL THEN instalment WHEN a.number IS NULL OR c.status = 'commuted' THEN c.first_period ELSE a.next_period END AS date
    FROM contract_versions c
    LEFT JOIN LATERAL (SELECT * FROM adjustments a WHERE a.contract = c.contract AND ${liveBy('$1')} ORDER BY position DESC LIMIT 1) a ON true
    LEFT JOIN LATERAL (
      SELECT min((pair ->> 0)::date) AS instalment FROM json_array_elements(c.state #> '{terms,instalments}') pair
      WHERE c.linked AND c.status = 'open' AND coalesce(a.number, 0) = ${INSTALMENT} AND c.state #> '{terms,opening}' IS NULL
        AND (pair ->> 0)::date > coalesce(a.period, '-infinity') AND (pair ->> 0)::date <= c.first_period) due ON true
    WHERE ${lastVersionBy('$1')} AND c.status NOT IN ('closed', 'withdrawn')) next
  WHERE date <= $2::date + ${GRACE_DAYS}`;

export class ListPeriods extends Ask<z.output<typeof periodFilter>, Page<Period>> {}

@QueryHandler(ListPeriods)
export class ListPeriodsHandler implements IQueryHandler<ListPeriods> {
  constructor(private readonly store: EventStore) {}

  execute({ input: { state, knownAt, after, limit } }: ListPeriods): Promise<Page<Period>> {
    return this.store.read(knownAt, async ({ sql, position }) => {
      const query = `SELECT * FROM (${NEXT_PERIODS}) periods WHERE state = coalesce($3, state) AND contract > $4 ORDER BY contract LIMIT $5`;
      const rows = await sql.rows<Period>(query, [position, todayAt(knownAt), state, keyAfter(after) ?? '', limit + 1]);
      return pageOf(
        rows,
        limit,
        ({ contract }) => contract,
        (period) => period,
      );
    });
  }
}

export const periodQueries = [
  query({
    name: 'listPeriods',
    summary: "Each contract's next period, if it is near or past",
    route: 'GET /v1/periods',
    input: periodFilter,
    result: pageSchema(periodSchema),
    request: (filter) => new ListPeriods(filter),
  }),
];
