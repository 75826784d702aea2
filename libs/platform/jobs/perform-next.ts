import { messageOf } from '#core';
import { type Sql, WORK_LOCK } from '#platform/database';
import type { EventStore, Transaction } from '#platform/event-store';
import type { Errand, JobKind, Work } from './work.js';

export const DUE = 'NOT failed AND not_before <= now()';
/** The keys of the lock that an errand's worker holds on the work `id`. */
export const KEYS_OF_WORK = `${WORK_LOCK}, (id % 2147483647)::int`;

const SELECT_WORK = 'SELECT id, kind, run, actor, request AS "requestId", payload, attempts FROM work';
/** More than all workers together have in hand. */
const CANDIDATES = 200;

export interface Performed {
  work: Work;
  error?: string;
}

interface Finished {
  performed: Performed;
  afterCommit: (() => void)[];
}

async function postpone(sql: Sql, { retryAfter }: JobKind | Errand, work: Work, cause: unknown): Promise<Finished> {
  const wait = retryAfter[work.attempts];
  const error = messageOf(cause).replaceAll('\0', '').slice(0, 2000);
  await sql.run(
    `UPDATE work SET attempts = attempts + 1, error = $2, failed = $3, not_before = clock_timestamp() + $4 * interval '1 second'
     WHERE id = $1`,
    [work.id, error, wait === undefined, wait ?? 0],
  );
  return { performed: { work, error }, afterCommit: [] };
}

async function finish(
  store: EventStore,
  sql: Sql,
  kind: JobKind | Errand,
  work: Work,
  perform: (tx: Transaction) => Promise<void>,
): Promise<Finished> {
  let afterCommit: Finished['afterCommit'];
  try {
    ({ afterCommit } = await store.attempt(sql, work, perform));
  } catch (cause) {
    return postpone(sql, kind, work, cause);
  }
  await sql.run('DELETE FROM work WHERE id = $1', [work.id]);
  return { performed: { work }, afterCommit };
}

function performJob(store: EventStore, kind: JobKind): Promise<Finished | undefined> {
  return store.database.transaction(async (sql) => {
    const query = `${SELECT_WORK} WHERE kind = $1 AND ${DUE} ORDER BY id LIMIT 1 FOR UPDATE SKIP LOCKED`;
    const work = await sql.first<Work>(query, [kind.name]);
    return work && finish(store, sql, kind, work, (tx) => kind.perform(tx, work));
  });
}

/** A row lock needs a transaction, so an errand is claimed by a lock of its connection. */
function runErrand(store: EventStore, kind: Errand): Promise<Finished | undefined> {
  return store.database.session(async (sql) => {
    const due = await sql.rows<{ id: number }>(
      `SELECT id FROM work WHERE kind = $1 AND ${DUE} ORDER BY id LIMIT ${CANDIDATES}`,
      [kind.name],
    );
    for (const { id } of due) {
      const call = async (name: string): Promise<boolean> =>
        (await sql.first<{ done: boolean }>(
          `SELECT ${name}(${KEYS_OF_WORK}) AS done FROM (SELECT $1::bigint AS id) w`,
          [id],
        ))!.done;
      if (!(await call('pg_try_advisory_lock'))) continue;
      try {
        // Another worker may have finished it since the list was read.
        const work = await sql.first<Work>(`${SELECT_WORK} WHERE id = $1 AND ${DUE}`, [id]);
        if (!work) continue;
        return await kind.go(work).then(
          (record) => store.database.transaction((inner) => finish(store, inner, kind, work, record)),
          (cause: unknown) => postpone(sql, kind, work, cause),
        );
      } finally {
        await call('pg_advisory_unlock');
      }
    }
    return undefined;
  });
}

/**
 * Claims the oldest work of a kind and does it. A worker that dies loses its lock with its connection, and a wake-up
 * too many finds nothing to claim.
 */
export async function performNext(store: EventStore, kind: JobKind | Errand): Promise<Performed | undefined> {
  const finished = await ('go' in kind ? runErrand(store, kind) : performJob(store, kind));
  for (const then of finished?.afterCommit ?? []) then();
  return finished?.performed;
}
