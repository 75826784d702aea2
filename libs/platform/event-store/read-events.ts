import type { Sql } from '#platform/database';
import { EVENT_COLUMNS, parsed, type RecordedEvent, type StoredEvent } from './event.js';
import type { View } from './event-store.js';

/** A whole stream. Short ones, such as the settings, need no read model. */
export async function readStream({ sql, position }: View, stream: string): Promise<RecordedEvent[]> {
  const query = `SELECT ${EVENT_COLUMNS} FROM events WHERE stream = $1 AND position <= $2 ORDER BY position`;
  return (await sql.rows<StoredEvent>(query, [stream, position])).map(parsed);
}

/** The last event of each stream whose name starts with a prefix. */
export async function lastOfStreams<Data>({ sql, position }: View, prefix: string): Promise<RecordedEvent<Data>[]> {
  const query = `SELECT DISTINCT ON (stream) ${EVENT_COLUMNS} FROM events
                 WHERE stream >= $1 AND stream < $1 || chr(1114111) AND position <= $2 ORDER BY stream, position DESC`;
  return (await sql.rows<StoredEvent>(query, [prefix, position])).map(parsed<Data>);
}

export async function eventsAt<Data>(
  sql: Sql,
  positions: readonly number[],
): Promise<Map<number, RecordedEvent<Data>>> {
  if (positions.length === 0) return new Map();
  const events = await sql.rows<StoredEvent>(`SELECT ${EVENT_COLUMNS} FROM events WHERE position = ANY($1)`, [
    positions,
  ]);
  return new Map(events.map((event) => [event.position, parsed<Data>(event)]));
}
