import { type Day, plural } from '#core';
import type { Sql } from '#platform/database';
import { queryInvariant } from './catalog.js';

/** Far more than clocks that are kept right ever differ by. */
const MOST_MINUTES_APART = 5;

/**
 * The instant and the day of the events that follow the one at a position. The instant is rounded up, and is after the last
 * event and after every instant that was asked about, so that no past changes. The day is the clock's own, so that one wrong
 * instant in the log dates nothing else.
 */
export async function readClock(sql: Sql, head: number): Promise<{ instant: string; day: Day }> {
  const before = Date.now();
  const { clock, instant } = (await sql.first<{ clock: string; instant: string }>(
    `SELECT clock, interval '1 millisecond' + greatest(
       clock, (SELECT recorded_at FROM events WHERE position = $1), (SELECT answered_through FROM ledger)) AS instant
     FROM date_trunc('milliseconds', clock_timestamp()) clock`,
    [head],
  ))!;
  const minutes = Math.floor(Math.max(before - Date.parse(clock), Date.parse(clock) - Date.now()) / 60_000);
  if (minutes < MOST_MINUTES_APART) return { instant, day: clock.slice(0, 10) };
  throw new Error(
    `Nothing was recorded, as the clocks are ${plural(minutes, 'minute')} apart: the database's says ${clock}, and this machine's ${new Date().toISOString()}. Set the wrong one right.`,
  );
}

/** Notes that the past up to an instant has been told. What is still to come by either clock is not the past. */
export async function noteAnswer(sql: Sql, instant: string): Promise<void> {
  await sql.run(
    `UPDATE ledger SET answered_through = told FROM date_trunc('milliseconds', least($1, $2, clock_timestamp())) told
     WHERE answered_through IS NULL OR answered_through < told`,
    [instant, new Date().toISOString()],
  );
}

export const headIsPast = queryInvariant(
  'No event is dated in the future',
  `SELECT format('Event %s and all after it are dated from %s, which is ahead of the clock. A clock was wrong then, or is now. '
                 'Until that instant, --known-at does not see them.', position, recorded_at) AS fault
   FROM (SELECT position, recorded_at FROM events WHERE recorded_at > clock_timestamp() + interval '${MOST_MINUTES_APART} minutes'
         ORDER BY recorded_at, position LIMIT 1) first`,
);
