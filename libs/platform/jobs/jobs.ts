import { setTimeout as sleep } from 'node:timers/promises';
import { Inject, Injectable } from '@nestjs/common';
import type { Queue, Worker } from 'bullmq';
import { EventStore, type Transaction } from '#platform/event-store';
import { messageOf } from '#core';
import { type Backend, openBackend } from './backend.js';
import { DUE, KEYS_OF_WORK, type Performed, performNext } from './perform-next.js';
import type { Errand, JobKind, QueueState } from './work.js';

export const REDIS_URL = Symbol('REDIS_URL');
const SWEEP_EVERY_MS = 1000;
const MAX_WAKE_UPS = 1000;
const CLOSE_WITHIN_MS = 2000;

/** PostgreSQL knows what is owed. BullMQ only wakes the workers, and a sweeper repeats the call. */
@Injectable()
export class Jobs {
  private readonly kinds = new Map<string, JobKind | Errand>();
  private readonly queues = new Map<string, Queue>();
  private readonly workers: Worker[] = [];
  private readonly active = new Set<Promise<unknown>>();
  private backend?: Backend;
  private sweeper?: NodeJS.Timeout;
  private sweeping = false;
  private onTrouble: (error: unknown) => void = () => undefined;

  constructor(
    private readonly store: EventStore,
    @Inject(REDIS_URL) private readonly redisUrl: string | undefined,
  ) {}

  register(kind: JobKind | Errand): void {
    this.kinds.set(kind.name, kind);
  }

  async owe<Payload>(
    tx: Transaction,
    { name }: JobKind<Payload> | Errand<Payload>,
    payloads: readonly Payload[],
    run?: string,
  ): Promise<void> {
    await tx.sql.insert(
      'work',
      payloads.map((payload) => ({
        kind: name,
        run,
        actor: tx.actor,
        request: tx.requestId,
        payload: JSON.stringify(payload),
      })),
    );
    tx.afterCommit.push(() => void this.wake(name, payloads.length).catch(this.onTrouble));
  }

  /** Takes an errand off the queue. It tells whether that worked, which it does not while a worker has it in hand. */
  async recall<Payload>({ sql }: Transaction, { name }: Errand<Payload>, payload: Payload): Promise<boolean> {
    const owed = 'FROM work WHERE kind = $1 AND payload::text = $2';
    const parameters = [name, JSON.stringify(payload)];
    const locks = await sql.rows<{ free: boolean }>(
      `SELECT pg_try_advisory_xact_lock(${KEYS_OF_WORK}) AS free ${owed}`,
      parameters,
    );
    if (locks.some(({ free }) => !free)) return false;
    await sql.run(`DELETE ${owed}`, parameters);
    return true;
  }

  /** Opens the queues of some kinds, or of all. Trouble loses nothing, as the work stays owed. */
  async connect(kinds: readonly string[] = [...this.kinds.keys()], onTrouble = this.onTrouble): Promise<void> {
    const { database } = this.store;
    const ledger = await database.session((sql) => sql.first<{ id: string }>('SELECT id FROM ledger'));
    const backend = await openBackend(database.url, this.redisUrl, ledger!.id);
    this.backend = backend;
    let last = '';
    // While Redis is down, the same error comes several times a second.
    this.onTrouble = (error) => {
      if (messageOf(error) !== last) onTrouble(error);
      last = messageOf(error);
    };
    for (const name of kinds) {
      this.queues.set(name, backend.queue(name).on('error', this.onTrouble));
      await this.queues.get(name)!.waitUntilReady();
    }
    this.sweeper = setInterval(() => void this.sweep(), SWEEP_EVERY_MS);
  }

  /** Starts a worker on each open queue. */
  async work(concurrency = 2, onPerformed?: (performed: Performed) => void): Promise<void> {
    for (const name of this.queues.keys()) {
      const wake = async (): Promise<void> => {
        if (!this.backend) return;
        const job = performNext(this.store, this.kinds.get(name)!).then((done) => {
          if (done) onPerformed?.(done);
        }, this.onTrouble);
        this.active.add(job);
        await job.finally(() => this.active.delete(job));
      };
      this.workers.push(this.backend!.worker(name, concurrency, wake).on('error', this.onTrouble));
    }
    await this.sweep();
  }

  /** One row for every kind, so that an empty queue reads as 0. */
  queueStates(): Promise<QueueState[]> {
    const query = `SELECT kind, count(id) FILTER (WHERE ${DUE}) AS due, count(id) FILTER (WHERE NOT failed AND not_before > now()) AS later,
                          count(id) FILTER (WHERE failed) AS failed,
                          coalesce(extract(epoch FROM now() - min(owed_since) FILTER (WHERE NOT failed)), 0)::float AS "oldestSeconds"
                   FROM unnest($1::text[]) kind LEFT JOIN work USING (kind) GROUP BY kind`;
    return this.store.database.session((sql) => sql.rows<QueueState>(query, [[...this.kinds.keys()]]));
  }

  async anyDue(): Promise<boolean> {
    const query = `SELECT 1 FROM work WHERE kind = ANY($1) AND ${DUE} LIMIT 1`;
    return (await this.store.database.session((sql) => sql.first(query, [[...this.queues.keys()]]))) !== undefined;
  }

  /** Lets the jobs in hand finish. */
  async stop(): Promise<void> {
    const { backend } = this;
    this.backend = undefined;
    clearInterval(this.sweeper);
    await Promise.allSettled(this.active);
    const closing = [...this.workers.splice(0), ...this.queues.values()].map((each) => each.close());
    this.queues.clear();
    // With Redis down, closing would wait for it to come back.
    await Promise.race([Promise.allSettled(closing), sleep(CLOSE_WITHIN_MS, undefined, { ref: false })]);
    backend?.close();
  }

  private async wake(kind: string, times: number): Promise<void> {
    if (times <= 0) return;
    await this.queues
      .get(kind)
      ?.addBulk(Array.from({ length: Math.min(times, MAX_WAKE_UPS) }, () => ({ name: kind, data: {} })));
  }

  private async sweep(): Promise<void> {
    if (this.sweeping) return;
    this.sweeping = true;
    try {
      const query = `SELECT kind, count(*) FROM work WHERE ${DUE} GROUP BY kind`;
      const due = await this.store.database.session((sql) => sql.rows<{ kind: string; count: number }>(query));
      for (const { kind, count } of due) {
        const waiting = (await this.queues.get(kind)?.getWaitingCount()) ?? count;
        await this.wake(kind, Math.min(count, MAX_WAKE_UPS) - waiting);
      }
    } catch (error) {
      if (this.backend) this.onTrouble(error);
    } finally {
      this.sweeping = false;
    }
  }
}
