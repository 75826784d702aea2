import { setImmediate } from 'node:timers/promises';
import { type Day, inBatches, messageOf } from '#core';
import { lastVersionBy, readContracts, streamOf } from '#book/contracts';
import type { Sql } from '#platform/database';
import { type NewEvent, NOW, type Transaction } from '#platform/event-store';
import {
  type Bill,
  bill,
  NeedsEndorsement,
  type Period,
  periodsAfter,
  rate,
  RULES_VERSION,
  VALUATION_WINDOW_DAYS,
} from '#rules/rating';
import { needsApproval, readSettings, type Settings, SETTINGS_STREAM } from '#book/settings';
import { AdjustmentCalculated, type Calculated, PeriodOpened } from './adjustment-events.js';
import { lastAdjustments, standingAdjustments, STATUS } from './adjustment-records.js';
import { CaseReader } from './case-reader.js';
import { InputFinder } from './input-finder.js';
import { awaitsApproval, type Obstacle, type Plan, planAdjustments, type PlannedRating } from './plan-adjustments.js';

const CLAIMS_IN_BATCH = 25_000;

/** The contracts that may need something done by a day. It errs towards too many, and reads no events. */
export async function contractsDue(sql: Sql, until: Day, only?: readonly string[]): Promise<string[]> {
  const rows = await sql.rows<{ contract: string }>(
    `SELECT c.contract FROM contract_versions c
     LEFT JOIN LATERAL (SELECT * FROM adjustments a WHERE a.contract = c.contract ORDER BY position DESC LIMIT 1) a ON true
     WHERE ${lastVersionBy(String(NOW))} AND c.status <> 'closed' AND ($2::text[] IS NULL OR c.contract = ANY($2)) AND CASE
       WHEN a.position IS NULL THEN c.first_period <= $1
       ELSE a.next_period <= $1 OR c.linked OR c.position > a.position OR ${STATUS} IN ('queued', 'awaiting-approval', 'rejected')
         OR EXISTS (SELECT FROM exclusions x WHERE x.contract = c.contract AND x.position > a.position)
         OR EXISTS (SELECT FROM valuations v WHERE v.contract = c.contract AND v.position > a.position
                    AND v.valuation BETWEEN a.period - $3::int AND a.period + $3::int)
       END
     ORDER BY c.contract`,
    [until, only, VALUATION_WINDOW_DAYS],
  );
  return rows.map(({ contract }) => contract);
}

async function planFor(
  tx: Transaction,
  ids: readonly string[],
  until: Day,
): Promise<{ plans: Plan[]; finder: InputFinder }> {
  const view = { sql: tx.sql, position: NOW };
  const contracts = await readContracts(view, ids);
  const latest = await lastAdjustments(view, ids);
  const unbilled = [...latest.values()].filter(({ status }) => status === 'awaiting-approval' || status === 'rejected');
  const standing = new Map(latest);
  for (const { contract } of unbilled) standing.delete(contract);
  for (const [id, adjustment] of await standingAdjustments(
    view,
    unbilled.map(({ contract }) => contract),
  ))
    standing.set(id, adjustment);
  const finder = await InputFinder.load(
    view,
    contracts,
    (id) => [latest.get(id)?.period, standing.get(id)?.period].filter(Boolean).sort()[0],
  );
  tx.dependOn([SETTINGS_STREAM, ...[...finder.contracts.keys()].map(streamOf)]);
  const plans = [...contracts].map(([id, state]) =>
    planAdjustments(state, { latest: latest.get(id), standing: standing.get(id) }, finder, until),
  );
  return { plans, finder };
}

/** All that runs could still do for one contract, however far ahead. */
export async function planOf(tx: Transaction, id: string): Promise<Plan> {
  return (await planFor(tx, [id], '9999-12-31')).plans[0]!;
}

interface Context {
  reader: CaseReader;
  settings: Settings;
  opened: Set<string>;
  run?: string;
}

/** Opens the periods that are due and rates them. A contract that cannot be rated stops no other. */
export async function adjustContracts(
  tx: Transaction,
  ids: readonly string[],
  until: Day,
  run?: string,
): Promise<Obstacle[]> {
  const { sql } = tx;
  const { plans, finder } = await planFor(tx, ids, until);
  const settings = await readSettings({ sql, position: NOW });
  const due = plans.flatMap(({ state, ratings, blocked }) =>
    [...ratings.map(({ period }) => period), ...(blocked ? [blocked] : [])].map(
      ({ number }) => [state.terms.id, number] as const,
    ),
  );
  const periods = await sql.rows<{ key: string }>(
    "SELECT contract || ' ' || number || ' ' || date AS key FROM unnest($1::text[], $2::int[]) due (contract, number) JOIN periods USING (contract, number)",
    [due.map(([contract]) => contract), due.map(([, number]) => number)],
  );
  const opened = new Set(periods.map(({ key }) => key));

  const events: NewEvent[] = [];
  const obstacles: Obstacle[] = [];
  for (const batch of inBatches(plans, CLAIMS_IN_BATCH, ({ ratings }) =>
    ratings.reduce((sum, { claims }) => sum + claims, 0),
  )) {
    const inputs = batch.flatMap(({ ratings }) => ratings.map((each) => each.inputs));
    const reader = await CaseReader.load(sql, inputs, finder.contracts.values());
    for (const [i, plan] of batch.entries()) {
      // Another job of this process may hold the append lock, and must not wait for this one's arithmetic.
      if (i % 10 === 0) await setImmediate();
      const obstacle = carryOut(plan, { reader, settings, opened, run }, events);
      if (obstacle) obstacles.push(obstacle);
    }
  }
  await tx.append(events);
  return obstacles;
}

function carryOut(plan: Plan, context: Context, events: NewEvent[]): Obstacle | undefined {
  const { state, ratings, blocked } = plan;
  const contract = state.terms.id;
  if (state.held !== undefined) return { contract, needs: 'release', message: `Its billing is held: ${state.held}` };
  const open = (period: Period): void => {
    if (context.opened.has(`${contract} ${period.number} ${period.date}`)) return;
    events.push(PeriodOpened.of(streamOf(contract), period, { effective: period.date }));
  };

  let last: Bill | undefined = plan.standing;
  for (const planned of ratings) {
    open(planned.period);
    try {
      const data = calculate(plan, planned, last, context);
      events.push(AdjustmentCalculated.of(streamOf(contract), data, { effective: data.valuation }));
      if (data.needsApproval) return awaitsApproval(contract, data);
      last = data;
    } catch (error) {
      return {
        contract,
        needs: error instanceof NeedsEndorsement ? 'endorsement' : 'repair',
        period: planned.period.date,
        message: messageOf(error),
      };
    }
  }
  if (blocked) open(blocked);
  return plan.obstacle;
}

function calculate(
  { state }: Plan,
  planned: PlannedRating,
  last: Bill | undefined,
  { reader, settings, run }: Context,
): Calculated {
  const { period, inputs, valuation, corrects } = planned;
  const { kind, currency } = state.terms;
  const rating = rate(reader.caseOf(inputs, period.number));
  const billing = bill(state, rating, last);
  return {
    number: period.number,
    revision: (corrects?.revision ?? 0) + 1,
    period: period.date,
    valuation,
    kind,
    currency,
    ...billing,
    ...rating,
    inputs,
    rules: RULES_VERSION,
    corrects: corrects?.position,
    replaces: corrects?.status === 'awaiting-approval' ? corrects.position : undefined,
    needsApproval:
      needsApproval(
        settings,
        currency,
        [billing, ...billing.parts].map(({ amount }) => amount),
      ) || undefined,
    nextPeriod: state.commutation ? undefined : periodsAfter(state, period).next().value?.date,
    run,
  };
}
