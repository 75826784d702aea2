import type { ReadFact } from '#book/intake';
import { type Day, groupBy, grouped } from '#core';
import { EventType, type Projection, type View } from '#platform/event-store';
import { contractOf } from '../contract-events.js';

export type Reported = Pick<ReadFact, 'name' | 'date' | 'value' | 'source'>;

const describe = ({ name, date, value }: Reported): string => `${name} on ${date}: ${grouped(value)}`;
export const FactReported = new EventType<Reported>('FactReported', { describe });
export const FactRestated = new EventType<Reported & { replaces: number }>('FactRestated', {
  describe,
  reasonDue: true,
});
export const FactWithdrawn = new EventType<{ name: string; date: Day }>('FactWithdrawn', {
  describe: ({ name, date }) => `${name} on ${date} does not count`,
  reasonDue: true,
});

export const FACT_EVENTS: EventType[] = [FactReported, FactRestated, FactWithdrawn];

export const facts: Projection = {
  tables: ['facts'],
  async apply(events, sql) {
    const rows = events.flatMap((event) => {
      if (!FACT_EVENTS.some(({ type }) => type === event.type)) return [];
      const { name, date, value } = event.data as Partial<Reported>;
      return [{ position: event.position, contract: contractOf(event), name, date, value }];
    });
    await sql.insert('facts', rows);
  },
};

export interface FactEntry {
  contract: string;
  name: string;
  date: Day;
  value: string;
  position: number;
}

/** Each contract's facts as they stand, by name and then by day. */
export async function standingFacts(
  { sql, position }: View,
  contracts: readonly string[],
): Promise<Map<string, FactEntry[]>> {
  if (contracts.length === 0) return new Map();
  const rows = await sql.rows<FactEntry>(
    `SELECT * FROM (
       SELECT DISTINCT ON (contract, name, date) contract, name, date, value, position FROM facts
       WHERE contract = ANY($1) AND position <= $2 ORDER BY contract, name, date, position DESC) last
     WHERE value IS NOT NULL`,
    [contracts, position],
  );
  return groupBy(rows, ({ contract }) => contract);
}

/** The positions of every value of the facts that stand withdrawn. */
export async function withdrawnFacts({ sql, position }: View, contracts: readonly string[]): Promise<number[]> {
  if (contracts.length === 0) return [];
  const rows = await sql.rows<{ position: number }>(
    `SELECT position FROM (
       SELECT position, first_value(value) OVER (PARTITION BY contract, name, date ORDER BY position DESC) AS last
       FROM facts WHERE contract = ANY($1) AND position <= $2) reported
     WHERE last IS NULL`,
    [contracts, position],
  );
  return rows.map((row) => row.position);
}
