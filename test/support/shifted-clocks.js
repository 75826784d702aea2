import { resolve } from 'node:path';

export const YEAR = 365 * 86_400_000;

/** A connection that puts `public` first in its search path gets this clock in place of the real one. */
export const SHIFTED_CLOCK = `
  CREATE FUNCTION public.clock_timestamp() RETURNS timestamptz LANGUAGE sql
  AS $$ SELECT pg_catalog.clock_timestamp() + current_setting('test.shift')::bigint * interval '1 millisecond' $$`;

/** The settings of a command for which the database's clock, and its own, are off by some milliseconds. */
export function withClocksOff(url, database = 0, own = 0) {
  return {
    DATABASE_URL: `${url}&options=${encodeURIComponent(`-c search_path=public,pg_catalog -c test.shift=${database}`)}`,
    NODE_OPTIONS: `--require ${resolve('test/support/shift-clock.cjs')}`,
    CLOCK_SHIFT_MS: String(own),
  };
}
