import type { Sql } from '#platform/database';
import { ATTACHMENT } from './attachments.js';
import type { Catalog } from './catalog.js';
import { EVENT_COLUMNS, hashOf, NO_HASH, parsed, type RecordedEvent, type StoredEvent } from './event.js';
import type { Head } from './transaction.js';

const BATCH = 2000;

/** The log is not what was recorded. */
export class BrokenChain extends Error {}

/** Follows the chain from its start. */
export class ChainCheck {
  head: Head = { position: 0, hash: NO_HASH };
  private instant = '';

  pass(event: StoredEvent, attachmentDigest: string | null): void {
    const { position, hash, recordedAt } = event;
    if (position !== this.head.position + 1) throw new BrokenChain(`Event ${this.head.position + 1} is missing.`);
    if (hashOf(this.head.hash, event, attachmentDigest) !== hash) {
      throw new BrokenChain(`Event ${position} does not match its hash: it was changed or moved.`);
    }
    if (recordedAt < this.instant)
      throw new BrokenChain(`Event ${position} is dated before the event that it follows.`);
    this.head = { position, hash };
    this.instant = recordedAt;
  }
}

/** Checks the chain and feeds it to the projections, whose tables must be empty. It never rates, and wakes no one. */
export async function replay(sql: Sql, catalog: Catalog, inspect?: (event: RecordedEvent) => void): Promise<Head> {
  const chain = new ChainCheck();
  for (;;) {
    const events = await sql.rows<StoredEvent & { digest: string | null }>(
      `SELECT ${EVENT_COLUMNS}, encode(sha256(convert_to(${ATTACHMENT}, 'UTF8')), 'hex') AS digest
       FROM events e WHERE position > $1 ORDER BY position LIMIT ${BATCH}`,
      [chain.head.position],
    );
    if (events.length === 0) return chain.head;
    for (const event of events) chain.pass(event, event.digest);
    const recorded = events.map(parsed);
    await catalog.project(recorded, sql);
    if (inspect) recorded.forEach(inspect);
  }
}
