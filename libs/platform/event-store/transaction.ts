import type { Day } from '#core';
import { LOCKS, type Sql } from '#platform/database';
import type { Catalog } from './catalog.js';
import { readClock } from './clock.js';
import { hashOf, type NewEvent, NO_HASH, type RecordedEvent, sha256, type StoredEvent } from './event.js';

/** A stream moved after the decision began, so the decision is made again. */
export class Conflict extends Error {}

export interface Head {
  position: number;
  hash: string;
}

export async function headOf(sql: Sql, by = Number.MAX_SAFE_INTEGER): Promise<Head> {
  const head = await sql.first<Head>(
    'SELECT position, hash FROM events WHERE position <= $1 ORDER BY position DESC LIMIT 1',
    [by],
  );
  return head ?? { position: 0, hash: NO_HASH };
}

export async function insertEvents(sql: Sql, events: readonly StoredEvent[]): Promise<void> {
  await sql.insert(
    'events',
    events.map(({ position, stream, type, version, actor, reason, effective, recordedAt, hash, data, attachment }) => ({
      position,
      stream,
      type,
      version,
      actor,
      reason,
      effective,
      recorded_at: recordedAt,
      hash,
      data,
      attachment,
    })),
  );
}

/** One attempt at a decision: what it reads, and the events that it appends. */
export class Transaction {
  /** What to do once the events are safe, such as waking workers. */
  readonly afterCommit: (() => void)[] = [];
  private held?: { head: Head; before: number; instant: string; day: Day };
  private readonly read = new Set<string>();

  constructor(
    readonly sql: Sql,
    readonly actor: string,
    private readonly catalog: Catalog,
    /** The end of the log when the decision began. */
    private began: number,
    readonly requestId?: string,
  ) {}

  /** Every event that this transaction appends stands after this position. */
  get start(): number {
    return this.began;
  }

  /** Takes the append lock before anything is read, so that no conflict can arise. */
  async exclusive(): Promise<void> {
    this.began = (await this.lock()).before;
  }

  /** Takes the append lock now, so that what is read from here on is final. */
  async holdLock(): Promise<void> {
    await this.lock();
  }

  /** Names streams that the decision rests on, beside those that it writes. */
  dependOn(streams: Iterable<string>): void {
    for (const stream of streams) this.read.add(stream);
  }

  /** The day, in UTC, on which this transaction's events are recorded. It takes the append lock. */
  async today(): Promise<Day> {
    return (await this.lock()).day;
  }

  async append(events: readonly NewEvent[]): Promise<RecordedEvent[]> {
    if (events.length === 0) return [];
    const held = await this.lock();
    if (held.before > this.began) await this.checkStreams(events, held.before);

    const { actor } = this;
    const recordedAt = held.instant;
    const stored: StoredEvent[] = [];
    // The objects are written out in full, as spreading one costs more than hashing it.
    const recorded = events.map(({ stream, type, version, reason, effective = held.day, data, attachment }) => {
      const position = held.head.position + 1;
      const event = {
        position,
        stream,
        type,
        version,
        actor,
        reason,
        effective,
        recordedAt,
        hash: '',
        data: JSON.stringify(data),
        attachment,
      };
      const hash = hashOf(held.head.hash, event, attachment === undefined ? null : sha256(attachment));
      event.hash = hash;
      held.head = { position, hash };
      stored.push(event);
      return { position, stream, type, version, actor, reason, effective, recordedAt, hash, data };
    });
    await insertEvents(this.sql, stored);
    await this.catalog.project(recorded, this.sql);
    return recorded;
  }

  /** Does some work, and takes all of it back unless its result is to be kept. */
  async tentatively<T>(work: () => Promise<T>, keep: (result: T) => boolean): Promise<T> {
    const held = await this.lock();
    const { head } = held;
    const owed = this.afterCommit.length;
    await this.sql.run('SAVEPOINT tentative');
    const result = await work();
    if (keep(result)) return result;
    await this.sql.run('ROLLBACK TO SAVEPOINT tentative');
    held.head = head;
    this.afterCommit.length = owed;
    return result;
  }

  /** The lock is held until commit, so commit order is log order. */
  private async lock(): Promise<NonNullable<Transaction['held']>> {
    if (this.held) return this.held;
    await this.sql.run('SELECT pg_advisory_xact_lock($1)', [LOCKS.append]);
    const head = await headOf(this.sql);
    this.held = { head, before: head.position, ...(await readClock(this.sql, head.position)) };
    return this.held;
  }

  private async checkStreams(events: readonly NewEvent[], before: number): Promise<void> {
    const streams = [...new Set([...this.read, ...events.map(({ stream }) => stream)])];
    const query = 'SELECT stream FROM events WHERE position > $1 AND position <= $2 AND stream = ANY($3) LIMIT 1';
    const moved = await this.sql.first<{ stream: string }>(query, [this.began, before, streams]);
    if (moved) throw new Conflict(`${moved.stream} changed meanwhile.`);
  }
}
