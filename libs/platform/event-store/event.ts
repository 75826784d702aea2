import { hash } from 'node:crypto';
import type { Day } from '#core';

export interface NewEvent<Data = unknown> {
  stream: string;
  type: string;
  version: number;
  reason?: string;
  /** The day that it applies to. The default is the day on which it is recorded. */
  effective?: Day;
  data: Data;
  /** Bulk that read models do not need, such as the claims of a valuation. */
  attachment?: string;
}

export interface Envelope {
  position: number;
  stream: string;
  type: string;
  version: number;
  actor: string;
  reason?: string | null;
  effective: Day;
  recordedAt: string;
}

export interface RecordedEvent<Data = unknown> extends Envelope {
  hash: string;
  data: Data;
}

/** An event exactly as it is stored and hashed. */
export interface StoredEvent extends RecordedEvent<string> {
  attachment?: string | null;
}

export const EVENT_COLUMNS =
  'position, stream, type, version, actor, reason, effective, recorded_at AS "recordedAt", hash, data';
export const NO_HASH = '0'.repeat(64);

export function sha256(text: string): string {
  return hash('sha256', text);
}

export function hashOf(previous: string, event: Envelope & { data: string }, attachmentDigest: string | null): string {
  return hashOfDigests(previous, event, sha256(event.data), attachmentDigest);
}

export function hashOfDigests(
  previous: string,
  { position, stream, type, version, actor, reason = null, effective, recordedAt }: Envelope,
  dataDigest: string,
  attachmentDigest: string | null,
): string {
  return sha256(
    JSON.stringify([
      previous,
      position,
      stream,
      type,
      version,
      actor,
      reason,
      effective,
      recordedAt,
      dataDigest,
      attachmentDigest,
    ]),
  );
}

export function parsed<Data>(event: StoredEvent): RecordedEvent<Data> {
  const { position, stream, type, version, actor, reason, effective, recordedAt, hash } = event;
  return {
    position,
    stream,
    type,
    version,
    actor,
    reason,
    effective,
    recordedAt,
    hash,
    data: JSON.parse(event.data) as Data,
  };
}

interface Definition<Data> {
  /** One line for the audit trail. */
  describe(data: Data): string;
  reasonDue?: boolean;
  /** The default is 1. A later version only adds optional fields, so the earlier ones are read as they are. */
  version?: number;
}

/** A type of event. Once released its shape is frozen: a change takes a new version. */
export class EventType<Data = unknown> {
  constructor(
    readonly type: string,
    readonly definition: Definition<Data>,
  ) {}

  get version(): number {
    return this.definition.version ?? 1;
  }

  of(stream: string, data: Data, more: Pick<NewEvent, 'reason' | 'effective' | 'attachment'> = {}): NewEvent<Data> {
    return { stream, type: this.type, version: this.version, data, ...more };
  }

  is<Event extends { type: string; data: unknown }>(event: Event): event is Event & { data: Data } {
    return event.type === this.type;
  }

  among(events: readonly RecordedEvent[]): RecordedEvent<Data>[] {
    return events.filter((event) => this.is(event));
  }
}
