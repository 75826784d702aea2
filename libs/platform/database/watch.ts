import type { Socket } from 'node:net';
import type pg from 'pg';
import { type Connector, silenceSeconds } from './connection.js';

const TICK_MS = 500;
/** A query that takes less is not looked into. */
const LOOK_EVERY_MS = 2000;
/** With no way to ask the server, a long query cannot be told from a lost one, so it is given longer. */
const BLIND_PATIENCE = 3;

/** A process of the server. `mark` changes whenever it gets anywhere. */
interface Seen {
  pid: number;
  blockers: number[];
  waitsForClient: boolean;
  mark: string;
  who: string;
}

const SEEN = `
  SELECT pid, pg_blocking_pids(pid) AS blockers, coalesce(wait_event_type = 'Client', false) AS "waitsForClient",
         concat_ws(' ', state_change, query_start, bytes_processed) AS mark,
         concat_ws(', ', nullif(application_name, ''), 'user ' || a.usename, 'from ' || host(client_addr)) AS who
  FROM pg_stat_activity a LEFT JOIN pg_stat_progress_copy USING (pid)
  WHERE pid = ANY($1) OR pid IN (SELECT unnest(pg_blocking_pids(ours)) FROM unnest($1::int[]) ours)`;

type Client = pg.PoolClient & { readyForQuery: boolean; connection: { stream: Socket } };

interface Lent {
  pid: number;
  /** All the bytes that had passed either way, and since when no more have. */
  traffic: number;
  quietSince: number;
  hasTold: boolean;
}

/**
 * Looks after the connections that are in use. One that is idle is kept talking, so that the server can tell it from one
 * that is lost. One that waits long is looked into over another connection.
 */
export class Watch {
  private readonly lent = new Map<Client, Lent>();
  /** Since when each process of the server has waited for its client without getting anywhere. */
  private stuck = new Map<number, { mark: string; since: number }>();
  private readonly timer = setInterval(() => this.tick(), TICK_MS).unref();
  private readonly patience = 1000 * silenceSeconds();
  private nextLook = 0;

  constructor(
    private readonly connector: Connector,
    private readonly tell: (message: string) => void,
  ) {}

  /** Gives the way to end the watch over it. */
  over(client: pg.PoolClient, pid: number): () => void {
    this.lent.set(client as Client, { pid, traffic: -1, quietSince: performance.now(), hasTold: false });
    return () => this.lent.delete(client as Client);
  }

  stop(): void {
    clearInterval(this.timer);
  }

  private tick(): void {
    const now = performance.now();
    const waiting: [Client, Lent][] = [];
    for (const [client, lent] of this.lent) {
      const { bytesRead, bytesWritten } = client.connection.stream;
      if (bytesRead + bytesWritten !== lent.traffic)
        Object.assign(lent, { traffic: bytesRead + bytesWritten, quietSince: now });
      // An empty statement is answered even in a transaction that has failed.
      else if (client.readyForQuery) client.query(';').catch(() => undefined);
      else if (now - lent.quietSince >= LOOK_EVERY_MS) waiting.push([client, lent]);
    }
    if (waiting.length === 0 || now < this.nextLook) return;
    this.nextLook = Infinity;
    void this.connector
      .aside((other) => this.look(other, waiting))
      .catch(() => waiting.forEach(([client, lent]) => this.giveUpAfter(BLIND_PATIENCE * this.patience, client, lent)))
      .finally(() => (this.nextLook = performance.now() + Math.min(LOOK_EVERY_MS, this.patience / 4)));
  }

  private async look(other: pg.Client, waiting: [Client, Lent][]): Promise<void> {
    const { rows } = await other.query<Seen>(SEEN, [waiting.map(([, { pid }]) => pid)]);
    const now = performance.now();
    const marks = rows
      .filter(({ waitsForClient }) => waitsForClient)
      .map(({ pid, mark }) => {
        const before = this.stuck.get(pid);
        return [pid, before?.mark === mark ? before : { mark, since: now }] as const;
      });
    this.stuck = new Map(marks);
    const isSilent = (pid: number): boolean => now - (this.stuck.get(pid)?.since ?? now) >= this.patience;

    for (const [client, lent] of waiting) {
      const own = rows.find(({ pid }) => pid === lent.pid);
      if (!own || isSilent(own.pid)) this.giveUpAfter(this.patience, client, lent);
      const holder = rows.find(({ pid }) => pid === own?.blockers[0]);
      if (!holder) continue;
      if (!lent.hasTold)
        this.tell(
          `Waiting for another write to end. PostgreSQL's process ${holder.pid} (${holder.who}) holds the lock.`,
        );
      lent.hasTold = true;
      // Only the product's own connections keep talking, so another's silence means nothing.
      if (!isSilent(holder.pid) || !(await holdsAdvisoryLock(other, holder.pid))) continue;
      this.tell(
        `Process ${holder.pid} has been silent for ${silenceSeconds()} seconds, so it is ended, and its write is rolled back.`,
      );
      await other.query('SELECT pg_terminate_backend($1)', [holder.pid]).catch(() => undefined);
      this.stuck.delete(holder.pid);
    }
  }

  private giveUpAfter(patience: number, client: Client, lent: Lent): void {
    if (this.lent.get(client) !== lent || performance.now() - lent.quietSince < patience) return;
    const cure = 'A write is then wholly there or wholly absent, and retro audit shows which. Check the network.';
    client.connection.stream.destroy(new Error(`The connection to PostgreSQL went silent. ${cure}`));
  }
}

async function holdsAdvisoryLock(other: pg.Client, pid: number): Promise<boolean> {
  const { rows } = await other.query("SELECT FROM pg_locks WHERE pid = $1 AND locktype = 'advisory' AND granted", [
    pid,
  ]);
  return rows.length > 0;
}
