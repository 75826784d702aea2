import { plural } from '#core';
import type { LetterRequest } from '#finance/documents';
import { EventType, type Projection, type RecordedEvent } from '#platform/event-store';
import type { Handed } from './smtp.js';

export const MESSAGE_KINDS = ['documents', 'statement', 'reminder'] as const;

export function streamOf(message: number): string {
  return `message:${message}`;
}

export interface Queued {
  number: number;
  kind: (typeof MESSAGE_KINDS)[number];
  payer: string;
  /** Those that it holds, or that a reminder was made for. */
  documents: number[];
  letter?: Omit<LetterRequest, 'kind' | 'payer'>;
  /** Of its content. */
  digest: string;
  /** Absent for what was sent by other means. */
  messageId?: string;
  /** The message that was asked for, if this one is a part of it or a second try. */
  root?: number;
  /** For a second try, the addresses that asked for one. */
  only?: string[];
}

export interface Sent extends Omit<Handed, 'deferred'> {
  number: number;
  /** The end of the log when it was written. */
  readAt?: number;
  /** What a reminder asked for. */
  chased?: { number: number; balance: string; currency: string }[];
  warnings: string[];
}

function describeSent({ number, to, file }: Sent): string {
  if (to.length === 0) return `Message ${number} was sent by other means`;
  return `Message ${number} to ${to.join(', ')}${file === undefined ? '' : `, written as ${file}`}`;
}

export const MessageQueued = new EventType<Queued>('MessageQueued', {
  describe: ({ number, kind, payer, documents }) =>
    `Message ${number} to ${payer}: ${kind === 'documents' ? plural(documents.length, 'document') : `a ${kind}`}`,
});
export const MessageSent = new EventType<Sent>('MessageSent', { describe: describeSent });
export const MessageFailed = new EventType<{ number: number; answer: string }>('MessageFailed', {
  describe: ({ number, answer }) => `Message ${number}: ${answer}`,
});
export const MessageSplit = new EventType<{ number: number }>('MessageSplit', {
  describe: ({ number }) => `Message ${number} is too large, and goes in parts`,
});
export const MessageWithdrawn = new EventType<{ number: number }>('MessageWithdrawn', {
  describe: ({ number }) => `Message ${number} does not count as sent`,
  reasonDue: true,
});

export const MESSAGE_EVENTS: EventType[] = [MessageQueued, MessageSent, MessageFailed, MessageSplit, MessageWithdrawn];
export const MESSAGE_STATUSES = ['queued', 'sent', 'failed', 'split', 'withdrawn'] as const;
const STATUS_AFTER = new Map(MESSAGE_EVENTS.map(({ type }, i) => [type, MESSAGE_STATUSES[i]!]));

/** A reminder counts for what it chased when it went. */
function documentsIn(event: RecordedEvent): number[] {
  if (MessageQueued.is(event)) return event.data.kind === 'documents' ? event.data.documents : [];
  return MessageSent.is(event) ? (event.data.chased ?? []).map(({ number }) => number) : [];
}

export const messageRecords: Projection = {
  tables: ['messages', 'message_steps', 'message_documents'],
  async apply(all, sql) {
    const events = all.filter(({ type }) => STATUS_AFTER.has(type)) as RecordedEvent<{ number: number }>[];
    await sql.insert(
      'messages',
      MessageQueued.among(events).map(({ position, data: { number, kind, payer, root = number, digest } }) => ({
        number,
        position,
        kind,
        payer,
        root,
        digest,
      })),
    );
    await sql.insert(
      'message_steps',
      events.map(({ type, position, data }) => ({ message: data.number, position, status: STATUS_AFTER.get(type) })),
    );
    await sql.insert(
      'message_documents',
      events.flatMap((event) =>
        documentsIn(event).map((document) => ({ document, message: event.data.number, position: event.position })),
      ),
    );
  },
};
