import { readStoredClaims, type Sourced } from '#book/intake';
import type { Sql } from '#platform/database';
import { attachmentsAt, eventsAt } from '#platform/event-store';
import type { ValuationEntry, Valued } from './valuations.js';

export interface StoredValuation extends Sourced {
  position: number;
  data: Valued;
}

export async function openValuations(
  sql: Sql,
  entries: readonly Pick<ValuationEntry, 'position'>[],
): Promise<StoredValuation[]> {
  const positions = entries.map(({ position }) => position);
  const events = await eventsAt<Valued>(sql, positions);
  const stored = await attachmentsAt(sql, positions);
  return positions.map((position) => {
    const { data } = events.get(position)!;
    const claims = readStoredClaims(stored.get(position)!);
    return { position, data, valuation: data.valuation, claims, files: data.sources.map(({ sha256 }) => sha256) };
  });
}
