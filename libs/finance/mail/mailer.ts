import { Inject, Injectable } from '@nestjs/common';
import type { SendMailOptions } from 'nodemailer';
import { readSettings } from '#book/settings';
import { inBatches, messageOf, Refusal } from '#core';
import { EventStore, NOW, readStream, sha256, type Transaction, type View } from '#platform/event-store';
import { type Errand, Jobs, Threads } from '#platform/jobs';
import { compose } from './compose.js';
import { MAIL_JOB, WORK_OF_MESSAGE } from './list-messages.js';
import {
  MessageFailed,
  MessageQueued,
  MessageSent,
  MessageSplit,
  type Queued,
  type Sent,
  streamOf,
} from './message-events.js';
import { type Handed, handToServer, NotSent, SMTP_URL, tryServer } from './smtp.js';

/** In seconds. A command waits through the first three, and the others outlast greylisting and a day's outage. */
const RETRY_AFTER = [1, 3, 8, 300, 900, 3600, 14_400, 72_000];

/** A message before it has a number. `content` stands for all that a letter says. */
export type Draft = Omit<Queued, 'number' | 'digest'> & { content?: unknown };

export type Carrier = (mail: SendMailOptions & { to: string[] }, message: Queued) => Promise<Handed>;

/** How a message ended, and the messages that follow from it. */
type Ending = ({ sent: Omit<Sent, 'number'> } | { failed: string } | { split: true }) & { next?: Draft[] };

export function digestOf({ kind, payer, documents, letter, content }: Draft): string {
  return sha256(JSON.stringify([kind, payer, documents, letter, content]));
}

async function stillQueued(view: View, number: number): Promise<Queued | undefined> {
  const last = (await readStream(view, streamOf(number))).at(-1);
  return last && MessageQueued.is(last) ? last.data : undefined;
}

function inParts({ kind, payer, only, root, number }: Queued, parts: number[][]): Ending {
  return { split: true, next: parts.map((documents) => ({ kind, payer, documents, only, root: root ?? number })) };
}

/** Queues messages, and takes each to its end. */
@Injectable()
export class Mailer {
  readonly errand: Errand<{ message: number }> = {
    name: MAIL_JOB,
    retryAfter: RETRY_AFTER,
    go: ({ payload, attempts }) => this.bySmtp(payload.message, attempts),
  };

  constructor(
    private readonly store: EventStore,
    private readonly jobs: Jobs,
    private readonly threads: Threads,
    @Inject(SMTP_URL) private readonly url: string | undefined,
  ) {
    // A worker without a server leaves the mail to those that have one.
    if (url !== undefined) jobs.register(this.errand);
  }

  /** A wrong password is tried once, and not for every payer. A server that is only down is left to the retries. */
  async refuseUnfitServer(): Promise<void> {
    if (this.url === undefined)
      throw new Refusal(
        'invalid-input',
        'No mail server is named. Start Retroledger with SMTP_URL, such as smtp://user:password@host:587.',
      );
    await tryServer(this.url).catch((error: unknown) => {
      if (!(error instanceof NotSent)) throw error;
      if (error.is !== 'temporary')
        throw new Refusal('mail-refused', `The mail server cannot be used: ${error.message}. Check SMTP_URL.`);
    });
  }

  /** Numbers the drafts. The same content has the same Message-ID until it is known to have gone. */
  async queue(tx: Transaction, drafts: readonly Draft[], isMailed = true): Promise<number[]> {
    if (drafts.length === 0) return [];
    await tx.holdLock();
    const { issuerEmail } = await readSettings({ sql: tx.sql, position: NOW });
    const { last, ledger } = (await tx.sql.first<{ last: number; ledger: string }>(
      'SELECT (SELECT coalesce(max(number), 0) FROM messages) AS last, hash AS ledger FROM events WHERE position = 1',
    ))!;
    const gone = await tx.sql.rows<{ digest: string; count: number }>(
      "SELECT digest, count(*) FROM messages JOIN message_steps ON message = number WHERE status = 'sent' AND digest = ANY($1) GROUP BY 1",
      [drafts.map(digestOf)],
    );
    const times = new Map(gone.map(({ digest, count }) => [digest, count]));
    const messages = drafts.map((draft, i): Queued => {
      const { content, messageId, ...rest } = draft;
      const digest = digestOf(draft);
      const made = `<${sha256(`${ledger} ${digest} ${times.get(digest) ?? 0}`).slice(0, 40)}@${issuerEmail?.split('@')[1]}>`;
      return { number: last + i + 1, ...rest, digest, messageId: isMailed ? (messageId ?? made) : undefined };
    });
    await tx.append(messages.map((message) => MessageQueued.of(streamOf(message.number), message)));
    return messages.map(({ number }) => number);
  }

  /** Makes messages due now. One that was restored from a backup, or was meant for a folder, has no work yet. */
  async hurry(tx: Transaction, numbers: readonly number[]): Promise<void> {
    const owed = await tx.sql.rows<{ id: number; message: number }>(
      `SELECT id, message FROM ${WORK_OF_MESSAGE} WHERE message = ANY($1)`,
      [numbers],
    );
    await tx.sql.run('UPDATE work SET failed = false, attempts = 0, not_before = now() WHERE id = ANY($1)', [
      owed.map(({ id }) => id),
    ]);
    const known = new Set(owed.map(({ message }) => message));
    await this.jobs.owe(
      tx,
      this.errand,
      numbers.filter((number) => !known.has(number)).map((message) => ({ message })),
    );
  }

  /** Hands a message over, and says what to record. It throws what may pass. */
  async carry(number: number, carrier: Carrier): Promise<Ending | undefined> {
    const queued = await this.store.read(undefined, (view) => stillQueued(view, number));
    if (!queued) return undefined;
    try {
      const composed = await this.store.read(undefined, (view) => compose(view, this.threads, queued));
      if ('parts' in composed) return inParts(queued, composed.parts);
      const { deferred, ...handed } = await carrier(composed.mail, queued);
      const { digest, number: first, ...same } = queued;
      const next = deferred.length > 0 ? [{ ...same, only: deferred, root: queued.root ?? first }] : [];
      return { sent: { ...handed, ...composed.facts }, next };
    } catch (error) {
      if (!(error instanceof NotSent) || error.is === 'temporary') throw error;
      const { kind, documents } = queued;
      const canSplit = error.is === 'too-large' && kind === 'documents' && documents.length > 1;
      return canSplit
        ? inParts(queued, [...inBatches(documents, Math.ceil(documents.length / 2))])
        : { failed: error.message };
    }
  }

  /** It returns the numbers of the messages that follow. */
  async record(tx: Transaction, number: number, ending: Ending | undefined): Promise<number[]> {
    await tx.exclusive();
    if (!ending || !(await stillQueued({ sql: tx.sql, position: NOW }, number))) return [];
    const stream = streamOf(number);
    if ('sent' in ending) await tx.append([MessageSent.of(stream, { number, ...ending.sent })]);
    else if ('failed' in ending) await tx.append([MessageFailed.of(stream, { number, answer: ending.failed })]);
    else await tx.append([MessageSplit.of(stream, { number })]);
    return this.queue(tx, ending.next ?? []);
  }

  private async bySmtp(number: number, attempts: number): Promise<(tx: Transaction) => Promise<void>> {
    let ending: Ending | undefined;
    try {
      // While the server is down, the PDFs need not be made again and again.
      if (attempts > 0) await tryServer(this.url!);
      ending = await this.carry(number, (mail) => handToServer(this.url!, mail));
    } catch (error) {
      if (attempts < RETRY_AFTER.length) throw error;
      ending = { failed: `After ${attempts + 1} attempts: ${messageOf(error)}` };
    }
    return async (tx) => this.hurry(tx, await this.record(tx, number, ending));
  }
}
