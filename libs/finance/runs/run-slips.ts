import { type IQueryHandler, QueryHandler } from '@nestjs/cqrs';
import { contractsDue, liveBy, planFor } from '#book/adjustments';
import { lastVersionBy } from '#book/contracts';
import { addDays, type Day, daySchema, Findings, inBatches, plural, strict, type Warning, warningSchema } from '#core';
import { warnBeforeIssuing } from '#finance/invoicing';
import { Ask, EventStore, NOW, type Transaction } from '#platform/event-store';
import { pageSchema, query } from '#platform/operations';
import { identifier, INSTALMENT, VALUATION_WINDOW_DAYS } from '#rules/rating';
import type { Batch } from './run-jobs.js';
import { z } from 'zod';

/** Those that were never billed here and could have two periods ready. It spares planning all the others twice. */
const UNBILLED_WITH_HISTORY = `
  SELECT contract FROM contract_versions c
  WHERE contract = ANY($1) AND ${lastVersionBy(String(NOW))} AND first_period < $2::date - ${VALUATION_WINDOW_DAYS}
    AND state #> '{terms,opening}' IS NULL
    AND NOT EXISTS (SELECT FROM adjustments a WHERE a.contract = c.contract AND ${liveBy(String(NOW))})
    AND (linked OR (SELECT count(*) FROM valuations v WHERE v.contract = c.contract) > 1)
  ORDER BY contract`;

async function warnOfPastPeriods(tx: Transaction, due: string[], until: Day, findings: Findings): Promise<void> {
  const rows = await tx.sql.rows<{ contract: string }>(UNBILLED_WITH_HISTORY, [due, until]);
  const message =
    'This bills several past periods of a contract that has no opening. If another system has billed them, give it an opening first.';
  for (const ids of inBatches(
    rows.map(({ contract }) => contract),
    1000,
  )) {
    for (const { state, ratings: all } of (await planFor(tx, ids, until)).plans) {
      const ratings = all.filter(({ period }) => period.number !== INSTALMENT);
      if (ratings.length < 2 || state.held !== undefined) continue;
      const periods = `${plural(ratings.length, 'period')}, from ${ratings[0]!.period.date}`;
      findings.warn('past-periods', message, { contract: state.terms.id, message: periods });
    }
  }
}

/** What looks wrong about a run, before any of it is done. */
export async function warnBeforeRun(tx: Transaction, run: Batch, findings: Findings): Promise<void> {
  const { contracts, valuation, issueDate } = run;
  if (contracts.length === 0) return;
  await warnOfPastPeriods(tx, contracts, valuation, findings);
  const today = new Date().toISOString().slice(0, 10);
  const isAhead = valuation > addDays(today, VALUATION_WINDOW_DAYS);
  if (isAhead) findings.warn('future-valuation', 'The run is to a day that is still to come.', { message: valuation });
  await warnBeforeIssuing(tx, findings, { issueDate, valuation: isAhead ? undefined : valuation });
}

const checkInput = strict({
  valuation: daySchema,
  issueDate: daySchema.optional(),
  contracts: z
    .preprocess((given) => (given === undefined ? given : [given].flat()), z.array(identifier).max(999))
    .optional(),
});

/** The same warnings without the run, for a form to show as soon as it has its day. */
export class CheckRun extends Ask<z.output<typeof checkInput>, Warning[]> {}

@QueryHandler(CheckRun)
export class CheckRunHandler implements IQueryHandler<CheckRun> {
  constructor(private readonly store: EventStore) {}

  execute({ input: { contracts: only, ...days } }: CheckRun): Promise<Warning[]> {
    return this.store.write({ actor: 'nobody', dryRun: true }, async (tx) => {
      const findings = new Findings('invalid-input');
      await warnBeforeRun(tx, { contracts: await contractsDue(tx.sql, days.valuation, only), ...days }, findings);
      return findings.warnings;
    });
  }
}

export const runCheckQueries = [
  query({
    name: 'checkRun',
    summary: 'What would look wrong about a run to a day',
    route: 'GET /v1/run-warnings',
    input: checkInput,
    result: pageSchema(warningSchema),
    request: (input) => new CheckRun(input),
  }),
];
