import { setTimeout as sleep } from 'node:timers/promises';
import { Inject, Injectable } from '@nestjs/common';
import type { Queue, Worker } from 'bullmq';
import { isPermanent } from '#platform/database';
import { EventStore, type Transaction } from '#platform/event-store';
import { messageOf } from '#core';
import { type Backend, openBackend } from './backend.js';
import { DUE, KEYS_OF_WORK, type Performed, performNext } from './perform-next.js';
import { type Errand, type JobKind, lanesOf, type QueueState } from './work.js';

export const REDIS_URL = Symbol('REDIS_URL');
const SWEEP_EVERY_MS = 1000;
const MAX_WAKE_UPS = 1000;
const CLOSE_WITHIN_MS = 2000;
/** Work that has been due for so long has had no wake-up that arrived. */
const OVERDUE = "not_before < now() - interval '5 seconds'";

/** PostgreSQL knows what is owed. BullMQ only wakes the workers, and a sweeper repeats the call. */
@Injectable()
export class Jobs {
  private readonly kinds = new Map<string, JobKind | Errand>();
  private readonly queues = new Map<string, Queue>();
  private readonly workers: Worker[] = [];
  /** The jobs in hand, with their kinds. */
  private readonly active = new Map<Promise<unknown>, string>();
  /** What a wake-up does, for each kind that has a worker here. */
  private readonly performers = new Map<string, () => Promise<boolean>>();
  private readonly calls = new Set<string>();
  private breakDown: (error: Error) => void = () => undefined;
  /** It gives the cause once the queues meet an error that trying again cannot mend. */
  readonly broken = new Promise<Error>((resolve) => (this.breakDown = resolve));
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
    const backend = await openBackend(database.connector, this.redisUrl, ledger!.id);
    this.backend = backend;
    let last = '';
    // While Redis is down, the same error comes several times a second.
    this.onTrouble = (error) => {
      if (isPermanent(error))
        return this.breakDown(
          new Error(`The queues cannot work: ${messageOf(error)}. Check the database and its role.`, { cause: error }),
        );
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
  async work(concurrency?: number, onPerformed?: (performed: Performed) => void): Promise<void> {
    for (const name of this.queues.keys()) {
      const kind = this.kinds.get(name)!;
      const perform = async (): Promise<boolean> => {
        if (!this.backend) return false;
        const job = performNext(this.store, kind).catch(this.onTrouble);
        this.active.set(job, name);
        const done = await job.finally(() => this.active.delete(job));
        if (done) onPerformed?.(done);
        return Boolean(done);
      };
      this.performers.set(name, perform);
      const lanes = lanesOf(kind);
      const wake = lanes ? () => drain(perform) : () => perform().then(() => undefined);
      const worker = this.backend!.worker(name, lanes?.atOnce ?? concurrency ?? kind.atOnce ?? 2, wake).on(
        'error',
        this.onTrouble,
      );
      this.workers.push(worker);
      // One that is run although its first connection failed would spin for ever.
      await worker.waitUntilReady();
      worker.run().catch(this.onTrouble);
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
    await Promise.allSettled(this.active.keys());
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
      ?.addBulk(Array.from({ length: Math.min(times, this.mostWakeUps(kind)) }, () => ({ name: kind, data: {} })));
  }

  /** A wake-up of an errand with lanes goes on until no lane is free, so few are needed. */
  private mostWakeUps(kind: string): number {
    return lanesOf(this.kinds.get(kind))?.atOnce ?? MAX_WAKE_UPS;
  }

  private async sweep(): Promise<void> {
    if (this.sweeping) return;
    this.sweeping = true;
    try {
      const query = `SELECT kind, count(*), bool_or(${OVERDUE}) AS overdue FROM work WHERE ${DUE} GROUP BY kind`;
      const due = await this.store.database.session((sql) =>
        sql.rows<{ kind: string; count: number; overdue: boolean }>(query),
      );
      for (const { kind, count, overdue } of due) {
        void this.callAgain(kind, count);
        // The queue's own connection may be the one that is lost.
        const perform = this.performers.get(kind);
        if (overdue && perform && ![...this.active.values()].includes(kind)) void drain(perform);
      }
    } catch (error) {
      if (this.backend) this.onTrouble(error);
    } finally {
      this.sweeping = false;
    }
  }

  /** The sweep does not wait for this, so a queue that does not answer holds up no other. */
  private async callAgain(kind: string, due: number): Promise<void> {
    const queue = this.queues.get(kind);
    if (!queue || this.calls.has(kind)) return;
    this.calls.add(kind);
    try {
      await this.wake(kind, Math.min(due, this.mostWakeUps(kind)) - (await queue.getWaitingCount()));
    } catch (error) {
      if (this.backend) this.onTrouble(error);
    } finally {
      this.calls.delete(kind);
    }
  }
}

async function drain(perform: () => Promise<boolean>): Promise<void> {
  let hasPerformed = true;
  while (hasPerformed) hasPerformed = await perform();
}
