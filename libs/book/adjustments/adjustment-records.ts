import { contractOf } from '#book/contracts';
import type { Sql } from '#platform/database';
import { mapGivingWay, NOW, type Projection, type RecordedEvent, type View } from '#platform/event-store';
import { isZero } from '#core';
import {
  AdjustmentApproved,
  AdjustmentCalculated,
  AdjustmentRejected,
  AdjustmentWithdrawn,
  type Calculated,
  PeriodOpened,
} from './adjustment-events.js';

export const STATUSES = [
  'nil',
  'queued',
  'invoiced',
  'awaiting-approval',
  'rejected',
  'replaced',
  'withdrawn',
] as const;
export type Status = (typeof STATUSES)[number];

/** An adjustment in one of these states will never be billed, so later ones do not count it. */
export const VOID = "('rejected', 'replaced', 'withdrawn')";

/** SQL for the status of the adjustment `a`, as of a position. */
export function statusBy(position: string): string {
  return `coalesce((SELECT s.status FROM adjustment_steps s WHERE s.adjustment = a.position AND s.position <= ${position}
                    ORDER BY s.position DESC LIMIT 1), a.status)`;
}

export const STATUS = statusBy(String(NOW));

/** SQL that tells whether the adjustment `a` is still part of its contract's course, as of a position. */
export function liveBy(position: string): string {
  return `a.position <= ${position} AND NOT EXISTS (SELECT FROM adjustment_steps s WHERE s.adjustment = a.position
            AND s.position <= ${position} AND s.status IN ('replaced', 'withdrawn'))`;
}

export interface Step {
  adjustment: number;
  position: number;
  status: Status;
}

export function recordSteps(sql: Sql, steps: readonly Step[]): Promise<void> {
  return sql.insert(
    'adjustment_steps',
    steps.map((step) => ({ ...step })),
  );
}

function firstStatus({ parts, needsApproval }: Calculated): Status {
  if (needsApproval) return 'awaiting-approval';
  return parts.some(({ amount }) => !isZero(amount)) ? 'queued' : 'nil';
}

function stepsOf(event: RecordedEvent): Step[] {
  const { position } = event;
  if (AdjustmentApproved.is(event)) return [{ adjustment: event.data.adjustment, position, status: 'queued' }];
  if (AdjustmentRejected.is(event)) return [{ adjustment: event.data.adjustment, position, status: 'rejected' }];
  if (AdjustmentWithdrawn.is(event)) return [{ adjustment: event.data.adjustment, position, status: 'withdrawn' }];
  const replaces = AdjustmentCalculated.is(event) && event.data.replaces;
  return replaces ? [{ adjustment: replaces, position, status: 'replaced' }] : [];
}

/** The rows hold what is searched by. The worksheet is read from the event. */
export const adjustmentRecords: Projection = {
  tables: ['periods', 'adjustments', 'adjustment_steps'],
  async apply(events, sql) {
    await sql.insert(
      'periods',
      PeriodOpened.among(events).map((event) => ({
        contract: contractOf(event),
        position: event.position,
        ...event.data,
      })),
    );
    await sql.insert(
      'adjustments',
      AdjustmentCalculated.among(events).map((event) => {
        const { number, revision, period, nextPeriod, currency, deposit, total, amount, run } = event.data;
        return {
          position: event.position,
          contract: contractOf(event),
          number,
          revision,
          period,
          next_period: nextPeriod,
          currency,
          deposit,
          total,
          amount,
          run,
          status: firstStatus(event.data),
          commutation: event.data.inputs.settled !== undefined,
        };
      }),
    );
    await recordSteps(sql, events.flatMap(stepsOf));
  },
};

export interface Adjustment extends Calculated {
  contract: string;
  position: number;
  status: Status;
  actor: string;
  recordedAt: string;
}

/** Reads the adjustments `a` that the rest of the query picks. `$1` is the view's position. */
export async function selectAdjustments(
  { sql, position }: View,
  rest: string,
  ...parameters: unknown[]
): Promise<Adjustment[]> {
  const rows = await sql.rows<Omit<Adjustment, keyof Calculated> & { data: string }>(
    `SELECT a.contract, a.position, ${statusBy('$1')} AS status, e.actor, e.recorded_at AS "recordedAt", e.data
     FROM adjustments a JOIN events e USING (position) WHERE a.position <= $1 AND ${rest}`,
    [position, ...parameters],
  );
  return mapGivingWay(rows, ({ data, contract, position, status, actor, recordedAt }) =>
    Object.assign(JSON.parse(data) as Calculated, { contract, position, status, actor, recordedAt }),
  );
}

/** Each contract's last adjustment among those that meet a condition. One that was withdrawn never does. */
export async function lastAdjustments(
  view: View,
  contracts: readonly string[],
  condition = 'true',
): Promise<Map<string, Adjustment>> {
  if (contracts.length === 0) return new Map();
  const last = `SELECT a.position FROM adjustments a WHERE a.contract = wanted AND ${liveBy('$1')} AND ${condition} ORDER BY a.position DESC LIMIT 1`;
  const found = await selectAdjustments(
    view,
    `a.position = ANY(ARRAY(SELECT (${last}) FROM unnest($2::text[]) wanted))`,
    contracts,
  );
  return new Map(found.map((adjustment) => [adjustment.contract, adjustment]));
}

/** The last adjustment of each contract that is, or will be, billed. */
export function standingAdjustments(view: View, contracts: readonly string[]): Promise<Map<string, Adjustment>> {
  return lastAdjustments(
    view,
    contracts,
    `${statusBy('$1')} NOT IN ${VOID} AND ${statusBy('$1')} <> 'awaiting-approval'`,
  );
}
