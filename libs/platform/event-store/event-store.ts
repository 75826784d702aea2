import { Injectable } from '@nestjs/common';
import { Database, type Sql } from '#platform/database';
import { Refusal } from '#core';
import type { Author } from '#platform/operations';
import { Catalog } from './catalog.js';
import { positionAt } from './known-at.js';
import { Conflict, headOf, Transaction } from './transaction.js';

/** The ledger as it stood at one position. */
export interface View {
  sql: Sql;
  position: number;
}

/** Stands for the end of the log, inside a transaction that may still append. */
export const NOW = Number.MAX_SAFE_INTEGER;

@Injectable()
export class EventStore {
  constructor(
    readonly database: Database,
    readonly catalog: Catalog,
  ) {}

  /** The one write path. A dry run is the same path, rolled back. */
  async write<T>(
    { actor, requestId, dryRun, idempotency }: Author,
    decide: (tx: Transaction) => Promise<T>,
  ): Promise<T> {
    let afterCommit: (() => void)[] = [];
    const result = await this.database.transaction(
      async (sql) => {
        const key = dryRun ? undefined : idempotency;
        const earlier = key ? await claimKey<T>(sql, actor, key) : undefined;
        if (earlier) return earlier.result;
        const done = await this.attempt(sql, { actor, requestId }, decide);
        if (key)
          await sql.run('UPDATE idempotency SET result = $3 WHERE actor = $1 AND key = $2', [
            actor,
            key.key,
            JSON.stringify({ result: done.result }),
          ]);
        afterCommit = done.afterCommit;
        return done.result;
      },
      dryRun ? 'dry-run' : undefined,
    );
    if (!dryRun) for (const then of afterCommit) then();
    return result;
  }

  /** Decides without the append lock, and if a stream moved meanwhile, once more while holding it. */
  async attempt<T>(
    sql: Sql,
    { actor, requestId }: Author,
    decide: (tx: Transaction) => Promise<T>,
  ): Promise<{ result: T; afterCommit: (() => void)[] }> {
    await sql.run('SAVEPOINT decision');
    for (let exclusive = false; ; exclusive = true) {
      const tx = new Transaction(sql, actor, this.catalog, (await headOf(sql)).position, requestId);
      try {
        if (exclusive) await tx.exclusive();
        return { result: await decide(tx), afterCommit: tx.afterCommit };
      } catch (error) {
        await sql.run('ROLLBACK TO SAVEPOINT decision').catch(() => Promise.reject(error as Error));
        if (exclusive || !(error instanceof Conflict)) throw error;
      }
    }
  }

  /** Answers a question from the ledger as it stands, or as it stood at an instant. */
  async read<T>(knownAt: string | undefined, ask: (view: View) => Promise<T>): Promise<T> {
    const then = knownAt === undefined ? undefined : await positionAt(this.database, knownAt);
    return this.database.session(async (sql) => ask({ sql, position: then ?? (await headOf(sql)).position }));
  }
}

/** A second request with the key waits here until the first has committed or failed. */
async function claimKey<T>(
  sql: Sql,
  actor: string,
  { key, fingerprint }: NonNullable<Author['idempotency']>,
): Promise<{ result: T } | undefined> {
  const insert = 'INSERT INTO idempotency (actor, key, fingerprint) VALUES ($1, $2, $3) ON CONFLICT DO NOTHING';
  if (await sql.run(insert, [actor, key, fingerprint])) return undefined;
  const select = 'SELECT fingerprint, result FROM idempotency WHERE actor = $1 AND key = $2';
  const earlier = (await sql.first<{ fingerprint: string; result: string }>(select, [actor, key]))!;
  if (earlier.fingerprint === fingerprint) return JSON.parse(earlier.result) as { result: T };
  throw new Refusal('idempotency-key-reused', 'That Idempotency-Key was used for another request. Send a new key.');
}
