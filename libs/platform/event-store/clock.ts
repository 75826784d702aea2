import { type Day, plural } from '#core';
import type { Sql } from '#platform/database';
import { queryInvariant } from './catalog.js';
import { NO_HASH } from './event.js';

/** Far more than clocks that are kept right ever differ by. */
const MOST_MINUTES_APART = 5;

/**
 * The end of the log, with the instant and the day of the events that follow it. The instant is rounded up, and is after the last
 * event and after every instant that was asked about, so that no past changes. The day is the clock's own, so that one wrong
 * instant in the log dates nothing else.
 */
export async function readHeadAndClock(
  sql: Sql,
): Promise<{ position: number; hash: string; instant: string; day: Day }> {
  const before = Date.now();
  const { clock, ...found } = (await sql.first<{ position: number; hash: string; instant: string; clock: string }>(
    `SELECT coalesce(position, 0) AS position, coalesce(hash, $1) AS hash, clock,
            interval '1 millisecond' + greatest(clock, recorded_at, (SELECT answered_through FROM ledger)) AS instant
     FROM date_trunc('milliseconds', clock_timestamp()) clock
     LEFT JOIN (SELECT position, hash, recorded_at FROM events ORDER BY position DESC LIMIT 1) head ON true`,
    [NO_HASH],
  ))!;
  const minutes = Math.floor(Math.max(before - Date.parse(clock), Date.parse(clock) - Date.now()) / 60_000);
  if (minutes < MOST_MINUTES_APART) return { ...found, day: clock.slice(0, 10) };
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
