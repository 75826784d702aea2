import { Sightings, readStoredClaims } from '#book/intake';
import { addDays, type Day, inBatches } from '#core';
import { attachmentsAt, NOW } from '#platform/event-store';
import type { Sql } from '#platform/database';
import { VALUATION_WINDOW_DAYS } from '#rules/rating';
import { countsBy, type Valued } from './valuations.js';

const CLAIMS_IN_BATCH = 25_000;

export interface Keeping {
  contract: string;
  valuation: Day;
  /** The numbers of those that were kept. */
  claims: string[];
  movedTo?: string[];
}

/** The valuations, from a day on, that were told to keep claims which had vanished. */
export async function readKeeping(sql: Sql, from: Day): Promise<Keeping[]> {
  const rows = await sql.rows<{ contract: string; data: string }>(
    `SELECT contract, data FROM valuations v JOIN events USING (position)
     WHERE valuation >= $1 AND strpos(data, '"choice":"keep"') > 0 AND ${countsBy(String(NOW))} ORDER BY contract, valuation`,
    [from],
  );
  return rows.map(({ contract, data }) => {
    const { valuation, missing, moved = [] } = JSON.parse(data) as Valued;
    return { contract, valuation, claims: missing!.claims, movedTo: moved.map(({ to }) => to) };
  });
}

/** Looks for the kept claims in what each contract, or each of `among`, last had by the days of those valuations. */
export async function sightingsOf(
  sql: Sql,
  keeping: readonly Keeping[],
  among?: readonly string[],
): Promise<Sightings> {
  const sightings = new Sightings(keeping.flatMap(({ claims }) => claims));
  const days = [...new Set(keeping.map(({ valuation }) => addDays(valuation, VALUATION_WINDOW_DAYS)))];
  const entries = await sql.rows<{ contract: string; position: number; claims: number }>(
    `SELECT DISTINCT contract, position, claims FROM (
       SELECT DISTINCT ON (contract, day) contract, position, claims FROM valuations v JOIN unnest($1::date[]) day ON valuation <= day
       WHERE ($2::text[] IS NULL OR contract = ANY($2)) AND ${countsBy(String(NOW))} ORDER BY contract, day, valuation DESC) latest
     ORDER BY contract, position`,
    [days, among],
  );
  for (const batch of inBatches(entries, CLAIMS_IN_BATCH, ({ claims }) => claims + 10)) {
    const stored = await attachmentsAt(
      sql,
      batch.map(({ position }) => position),
    );
    for (const { contract, position } of batch) sightings.add(contract, readStoredClaims(stored.get(position)!));
  }
  return sightings;
}
