import type { EventStore } from '#platform/event-store';
import { messageOf } from '#core';
import type { JobKind, Work } from './work.js';

export const DUE = 'NOT failed AND not_before <= now()';

export interface Performed {
  work: Work;
  error?: string;
}

/**
 * Claims the oldest work of a kind and does it, in one transaction. A worker that dies loses its row lock with its
 * connection, and a wake-up too many finds nothing to claim.
 */
export async function performNext(store: EventStore, kind: JobKind): Promise<Performed | undefined> {
  let afterCommit: (() => void)[] = [];
  const performed = await store.database.transaction(async (sql): Promise<Performed | undefined> => {
    const work = await sql.first<Work>(
      `SELECT id, kind, run, actor, request AS "requestId", payload, attempts FROM work
       WHERE kind = $1 AND ${DUE} ORDER BY id LIMIT 1 FOR UPDATE SKIP LOCKED`,
      [kind.name],
    );
    if (!work) return undefined;
    try {
      ({ afterCommit } = await store.attempt(sql, work, (tx) => kind.perform(tx, work)));
    } catch (cause) {
      const wait = kind.retryAfter[work.attempts];
      const error = messageOf(cause).replaceAll('\0', '').slice(0, 2000);
      await sql.run(
        `UPDATE work SET attempts = attempts + 1, error = $2, failed = $3, not_before = clock_timestamp() + $4 * interval '1 second'
         WHERE id = $1`,
        [work.id, error, wait === undefined, wait ?? 0],
      );
      return { work, error };
    }
    await sql.run('DELETE FROM work WHERE id = $1', [work.id]);
    return { work };
  });
  for (const then of afterCommit) then();
  return performed;
}
