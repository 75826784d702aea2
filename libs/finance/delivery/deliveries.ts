import { Injectable } from '@nestjs/common';
import { contractOf } from '#book/contracts';
import { Database } from '#platform/database';
import type { RecordedEvent, Transaction } from '#platform/event-store';
import { Issuer } from '#finance/invoicing';
import { type Errand, Jobs, LaneDown } from '#platform/jobs';
import { messageOf } from '#core';
import { Endpoint } from './endpoints.js';

const TIMEOUT_MS = 15_000;

interface Delivery {
  endpoint: string;
  /** The same on every attempt, so that the receiver can tell a repeat. */
  id: string;
  body: string;
}

export interface Announcement {
  type: string;
  event: RecordedEvent;
  data: object;
}

/** Tells each endpoint of what was issued, at least once, signed as Standard Webhooks. */
@Injectable()
export class Deliveries {
  private readonly kind: Errand<Delivery> = {
    name: 'webhook',
    // The schedule that Standard Webhooks suggests: about three days in all.
    retryAfter: [5, 300, 1800, 7200, 18_000, 36_000, 50_400, 72_000, 86_400],
    lanes: { by: 'endpoint', atOnce: 4 },
    go: async ({ payload }) => {
      const target = await this.database.session(({ orm }) => orm.findOneBy(Endpoint, { id: payload.endpoint }));
      if (target) await deliver(target, payload);
      return () => Promise.resolve();
    },
  };

  constructor(
    private readonly jobs: Jobs,
    private readonly database: Database,
    issuer: Issuer,
  ) {
    jobs.register(this.kind);
    issuer.onIssued((tx, documents) =>
      this.announce(
        tx,
        documents.map((event) => ({
          type: `${event.data.type.replace('-', '_')}.issued`,
          event,
          data: { contract: contractOf(event), ...event.data },
        })),
      ),
    );
  }

  async announce(tx: Transaction, announcements: readonly Announcement[]): Promise<void> {
    const deliveries = (await tx.sql.orm.find(Endpoint)).flatMap(({ id: endpoint }) =>
      announcements.map(({ type, event, data }) => ({
        endpoint,
        id: `msg_${event.hash.slice(0, 32)}`,
        body: JSON.stringify({ type, timestamp: event.recordedAt, data }),
      })),
    );
    await this.jobs.owe(tx, this.kind, deliveries);
  }
}

async function deliver(target: Endpoint, { endpoint, id, body }: Delivery): Promise<void> {
  const { Webhook } = await import('standardwebhooks');
  const now = new Date();
  const headers = {
    'content-type': 'application/json',
    'webhook-id': id,
    'webhook-timestamp': String(Math.floor(now.getTime() / 1000)),
    'webhook-signature': new Webhook(target.secret).sign(id, now, body),
  };
  // A redirect would send the document to an address that no administrator chose.
  const response = await fetch(target.url, {
    method: 'POST',
    headers,
    body,
    redirect: 'manual',
    signal: AbortSignal.timeout(TIMEOUT_MS),
  }).catch((error: Error) => {
    throw new LaneDown(`Endpoint ${endpoint} did not answer: ${messageOf(error.cause ?? error)}`);
  });
  await response.body?.cancel();
  if (!response.ok)
    throw new Error(
      `Endpoint ${endpoint} answered ${response.status}${response.status < 400 ? ', and redirects are not followed' : ''}.`,
    );
}
