import { z } from 'zod';
import { type Day, isDay, quote, strict } from '#core';
import { type Database, LOCKS } from '#platform/database';
import { noteAnswer } from './clock.js';

const INSTANT =
  /^(\d{4}-\d\d-\d\d)(?:[T ]((?:[01]\d|2[0-3]):[0-5]\d(?::[0-5]\d(?:\.\d{1,9})?)?)(Z|[+-](?:0\d|1[0-4])(?::?[0-5]\d)?))?$/i;

/** An instant with its zone. A day alone means its start or its end in UTC. */
export function instantSchema(dayMeans: 'start' | 'end'): z.ZodType<string, string> {
  return z.string().transform((text, context) => {
    const [, day = '', time = dayMeans === 'end' ? '23:59:59.999' : '00:00', zone = 'Z'] =
      INSTANT.exec(text.trim()) ?? [];
    if (isDay(day)) return `${day}T${time}${zone}`;
    context.addIssue({
      code: 'custom',
      message: `${quote(text)} is not an instant. Write it like 2025-03-31T17:00:00Z, with its zone.`,
    });
    return z.NEVER;
  });
}

export const knownAtSchema = instantSchema('end').optional().describe('Answer as the ledger stood at this instant');

/** The input of a query that takes nothing else. */
export const asKnown = strict({ knownAt: knownAtSchema });

/** The last position that was recorded by an instant. For an instant in the past, the answer never changes. */
export function positionAt(database: Database, instant: string): Promise<number> {
  return database.transaction(async (sql) => {
    const settled = await sql.first('SELECT 1 FROM events WHERE recorded_at > $1 LIMIT 1', [instant]);
    // A transaction that is still open may have taken its instant already, so wait for it.
    if (!settled) {
      await sql.run('SELECT pg_advisory_xact_lock_shared($1)', [LOCKS.append]);
      await noteAnswer(sql, instant);
    }
    const query =
      'SELECT position FROM events WHERE recorded_at <= $1 ORDER BY recorded_at DESC, position DESC LIMIT 1';
    return (await sql.first<{ position: number }>(query, [instant]))?.position ?? 0;
  });
}

/** The day that a question is asked on. */
export function todayAt(knownAt: string | undefined): Day {
  return (knownAt ?? new Date().toISOString()).slice(0, 10);
}
