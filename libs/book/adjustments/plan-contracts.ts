import { type ContractState, lastVersionBy, readContracts, streamOf, withLinked } from '#book/contracts';
import { SETTINGS_STREAM } from '#book/settings';
import type { Day } from '#core';
import type { Sql } from '#platform/database';
import { mapGivingWay, NOW, type Transaction } from '#platform/event-store';
import { INSTALMENT, VALUATION_WINDOW_DAYS } from '#rules/rating';
import { type Adjustment, lastAdjustments, liveBy, STATUS } from './adjustment-records.js';
import { InputFinder } from './input-finder.js';
import { type History, type Plan, planAdjustments } from './plan-adjustments.js';
import { readCourses, readWithdrawnInputs, takeBackOf, whyUncalledFor } from './take-back.js';

export const END_OF_TIME = '9999-12-31';

/** The contracts that may need something done by a day. It errs towards too many, and reads no events. */
export async function contractsDue(sql: Sql, until: Day, only?: readonly string[]): Promise<string[]> {
  const rows = await sql.rows<{ contract: string }>(
    `SELECT c.contract FROM contract_versions c
     LEFT JOIN LATERAL (
       SELECT * FROM adjustments a WHERE a.contract = c.contract AND ${liveBy(String(NOW))} ORDER BY position DESC LIMIT 1) a ON true
     WHERE ${lastVersionBy(String(NOW))} AND c.status NOT IN ('closed', 'withdrawn') AND ($2::text[] IS NULL OR c.contract = ANY($2)) AND CASE
       WHEN a.position IS NULL THEN c.first_period <= $1 OR (c.linked AND (c.state #>> '{terms,instalments,0,0}')::date <= $1)
       ELSE a.next_period <= $1 OR c.linked OR c.position > a.position OR ${STATUS} IN ('queued', 'awaiting-approval', 'rejected')
         OR EXISTS (SELECT FROM exclusions x WHERE x.contract = c.contract AND x.position > a.position)
         OR EXISTS (SELECT FROM valuations v WHERE v.contract = c.contract AND v.position > a.position
                    AND (v.withdrawn OR v.valuation BETWEEN a.period - $3::int AND a.period + $3::int))
       END
     ORDER BY c.contract`,
    [until, only, VALUATION_WINDOW_DAYS],
  );
  return rows.map(({ contract }) => contract);
}

export function isBilled({ status }: Adjustment): boolean {
  return status === 'nil' || status === 'queued' || status === 'invoiced';
}

function historyOf(course: readonly Adjustment[]): History {
  const live = course.filter(({ status }) => status !== 'replaced');
  const standing = live.findLast(isBilled);
  const standingPeriod = live.findLast(({ number }) => number === standing?.number);
  return { latest: live.at(-1), standing, standingPeriod };
}

export async function planFor(
  tx: Transaction,
  ids: readonly string[],
  until: Day,
): Promise<{ plans: Plan[]; finder: InputFinder }> {
  const view = { sql: tx.sql, position: NOW };
  const contracts = await readContracts(view, ids);
  const latest = await lastAdjustments(view, ids);
  const withdrawn = await readWithdrawnInputs(view, [...(await withLinked(view, contracts)).values()]);
  // For most contracts the latest adjustment tells all.
  const needsCourse = (state: ContractState): boolean => {
    const last = latest.get(state.terms.id);
    return last !== undefined && (withdrawn.size > 0 || !isBilled(last) || whyUncalledFor(state, last) !== undefined);
  };
  const courses = await readCourses(
    view,
    [...contracts.values()].filter(needsCourse).map(({ terms }) => terms.id),
  );
  // An instalment may be later than the first period.
  const finder = await InputFinder.load(view, contracts, (id) =>
    courses.has(id) || latest.get(id)?.number === INSTALMENT ? undefined : latest.get(id)?.period,
  );
  tx.dependOn([SETTINGS_STREAM, ...[...finder.contracts.keys()].map(streamOf)]);

  const plans = await mapGivingWay(contracts, ([id, state]): Plan => {
    const course = courses.get(id);
    if (!course) return planAdjustments(state, { latest: latest.get(id), standing: latest.get(id) }, finder, until);
    const takeBack = state.closed ? undefined : takeBackOf(state, course, withdrawn, finder);
    const left = course.slice(0, course.length - (takeBack?.adjustments.length ?? 0));
    const plan = planAdjustments(state, historyOf(left), finder, until);
    return takeBack ? { ...plan, takeBack, outdated: true } : plan;
  });
  return { plans, finder };
}

/** All that runs could still do for one contract, however far ahead. */
export async function planOf(tx: Transaction, id: string): Promise<Plan> {
  return (await planFor(tx, [id], END_OF_TIME)).plans[0]!;
}
