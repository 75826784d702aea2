import { messageOf } from '#core';
import { LANE_LOCK, type Sql, WORK_LOCK } from '#platform/database';
import type { EventStore, Transaction } from '#platform/event-store';
import { type Errand, type JobKind, LaneDown, lanesOf, type Work } from './work.js';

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

async function postpone(sql: Sql, kind: JobKind | Errand, work: Work, cause: unknown): Promise<Finished> {
  const error = messageOf(cause).replaceAll('\0', '').slice(0, 2000);
  const by = cause instanceof LaneDown ? lanesOf(kind)?.by : undefined;
  await sql.run(
    `UPDATE work SET attempts = attempts + 1, error = $2, failed = ($3::float[])[attempts + 1] IS NULL,
                     not_before = clock_timestamp() + coalesce(($3::float[])[attempts + 1], 0) * interval '1 second'
     WHERE id = $1 OR (kind = $4 AND ${DUE} AND payload ->> $5 = $6)`,
    [work.id, error, kind.retryAfter, kind.name, by, by && (work.payload as Record<string, string>)[by]],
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

/** When each lane last had its turn in this process. */
const turns = new Map<string, number>();

/** The work to try for, in order, each with the keys of the lock that claims it. */
async function candidatesOf(
  sql: Sql,
  { name, lanes }: Errand,
): Promise<{ id: number; lane?: string; keys: number[] }[]> {
  if (!lanes) {
    const query = `SELECT id, ARRAY[${KEYS_OF_WORK}] AS keys FROM work WHERE kind = $1 AND ${DUE} ORDER BY id LIMIT ${CANDIDATES}`;
    return sql.rows(query, [name]);
  }
  const firsts = await sql.rows<{ id: number; lane: string; keys: number[] }>(
    `SELECT min(id) AS id, lane, ARRAY[${LANE_LOCK}, hashtext(lane)] AS keys
     FROM (SELECT id, kind || ' ' || (payload ->> $2) AS lane FROM work WHERE kind = $1 AND ${DUE}) due GROUP BY lane`,
    [name, lanes.by],
  );
  return firsts.sort((a, b) => (turns.get(a.lane) ?? 0) - (turns.get(b.lane) ?? 0));
}

/** A row lock needs a transaction, so an errand is claimed by a lock of its connection. */
function runErrand(store: EventStore, kind: Errand): Promise<Finished | undefined> {
  return store.database.session(async (sql) => {
    for (const { id, lane, keys } of await candidatesOf(sql, kind)) {
      const call = async (name: string): Promise<boolean> =>
        (await sql.first<{ done: boolean }>(`SELECT ${name}($1::int, $2::int) AS done`, keys))!.done;
      if (!(await call('pg_try_advisory_lock'))) continue;
      if (lane) turns.set(lane, performance.now());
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
