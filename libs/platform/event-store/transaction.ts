import { type Day, inBatches } from '#core';
import { LOCKS, type Sql, type Value } from '#platform/database';
import { storeAttachments } from './attachments.js';
import type { Catalog } from './catalog.js';
import { readHeadAndClock } from './clock.js';
import { hashOfDigests, type NewEvent, NO_HASH, type RecordedEvent, sha256 } from './event.js';
import { mapGivingWay } from './give-way.js';

const EVENTS_IN_BATCH = 5000;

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

/** An event that lacks only its place in the log. */
export interface PreparedEvent extends Omit<NewEvent, 'attachment'> {
  text: string;
  digest: string;
  attachmentId?: number;
  attachmentDigest: string | null;
}

/** A row of the table of events. `text` is the event's data as it is hashed. */
export function rowOf(event: RecordedEvent, text: string, attachmentId?: number): Record<string, Value> {
  const { position, stream, type, version, actor, reason, effective, recordedAt, hash } = event;
  return {
    position,
    stream,
    type,
    version,
    actor,
    reason,
    effective,
    recorded_at: recordedAt,
    hash,
    data: text,
    attachment_id: attachmentId,
  };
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
    return this.appendBatch(await this.prepare(events));
  }

  /** Does the part of appending that needs no lock. What it returns is small, as the attachments are stored by then. */
  async prepare(events: readonly NewEvent[]): Promise<PreparedEvent[]> {
    const ids = await storeAttachments(
      this.sql,
      events.map(({ attachment }) => attachment),
    );
    // The objects are written out in full, as spreading one costs more than hashing it.
    return mapGivingWay(events, ({ stream, type, version, reason, effective, data, attachment }, i) => {
      const text = JSON.stringify(data);
      const attachmentDigest = attachment === undefined ? null : sha256(attachment);
      return {
        stream,
        type,
        version,
        reason,
        effective,
        data,
        text,
        digest: sha256(text),
        attachmentId: ids[i],
        attachmentDigest,
      };
    });
  }

  /** For an import. The read models take a batch at a time, so that their rows are never all in memory. */
  async appendPrepared(events: readonly PreparedEvent[]): Promise<void> {
    for (const batch of inBatches(events, EVENTS_IN_BATCH)) await this.appendBatch(batch);
  }

  private async appendBatch(events: readonly PreparedEvent[]): Promise<RecordedEvent[]> {
    if (events.length === 0) return [];
    const held = await this.lock();
    if (held.before > this.began) await this.checkStreams(events, held.before);

    const { actor } = this;
    const recordedAt = held.instant;
    const recorded: RecordedEvent[] = [];
    await this.sql.insertEach('events', events, (prepared) => {
      const { stream, type, version, reason, effective = held.day, data } = prepared;
      const position = held.head.position + 1;
      const event = { position, stream, type, version, actor, reason, effective, recordedAt, hash: '', data };
      event.hash = hashOfDigests(held.head.hash, event, prepared.digest, prepared.attachmentDigest);
      held.head = { position, hash: event.hash };
      recorded.push(event);
      return rowOf(event, prepared.text, prepared.attachmentId);
    });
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
    const { instant, day, ...head } = await readHeadAndClock(this.sql);
    this.held = { head, before: head.position, instant, day };
    return this.held;
  }

  private async checkStreams(events: readonly PreparedEvent[], before: number): Promise<void> {
    const streams = [...new Set([...this.read, ...events.map(({ stream }) => stream)])];
    const query = 'SELECT stream FROM events WHERE position > $1 AND position <= $2 AND stream = ANY($3) LIMIT 1';
    const moved = await this.sql.first<{ stream: string }>(query, [this.began, before, streams]);
    if (moved) throw new Conflict(`${moved.stream} changed meanwhile.`);
  }
}
