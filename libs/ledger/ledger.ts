import 'reflect-metadata';
import { setTimeout as sleep } from 'node:timers/promises';
import { setFlagsFromString } from 'node:v8';
import type { INestApplicationContext } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { type Command, CommandBus, type Query, QueryBus } from '@nestjs/cqrs';
import { Sessions } from '#oversight/access';
import { RecomputeAdjustments } from '#book/adjustments';
import { ShowSnapshotRequest, type Snapshot } from '#oversight/capital';
import { Database, type Location } from '#platform/database';
import { type Author, MAX_PAGE, type Page, type Verification, VerifyLedger } from '#platform/event-store';
import { Jobs, Threads } from '#platform/jobs';
import { type RunSummary, ShowProgress, ShowRun } from '#finance/runs';
import { LedgerModule, SCHEMA } from './ledger.module.js';

export interface LedgerOptions extends Location {
  redisUrl?: string;
}

/** An open ledger: what every door sends its commands and queries to. */
export class Ledger {
  readonly jobs: Jobs;
  /** Not commands, as they have no author yet and carry secrets. */
  readonly sessions: Sessions;

  private constructor(
    private readonly app: INestApplicationContext,
    private readonly database: Database,
  ) {
    this.jobs = app.get(Jobs);
    this.sessions = app.get(Sessions);
  }

  static async open(options: LedgerOptions): Promise<Ledger> {
    // On a large machine V8 lets the heap grow to four times what is in use, which takes a large import past 1 GB.
    setFlagsFromString('--heap-growing-percent=70');
    const database = await Database.open(options, SCHEMA);
    try {
      const module = LedgerModule.on(database, options.redisUrl);
      return new Ledger(
        await NestFactory.createApplicationContext(module, { logger: false, abortOnError: false }),
        database,
      );
    } catch (error) {
      await database.close();
      throw error;
    }
  }

  async send<Result>(command: Command<Result>): Promise<Result> {
    return this.app.get(CommandBus).execute(command);
  }

  async ask<Result>(query: Query<Result>): Promise<Result> {
    return this.app.get(QueryBus).execute(query);
  }

  /** Sends or asks on another thread, for what would keep this one busy. `aside.ts` lists the requests that can. */
  aside<Result>(request: (Command<Result> | Query<Result>) & { input: unknown; author?: Author }): Promise<Result> {
    const { input, author } = request;
    const args = [this.database.url, request.constructor.name, input, author];
    return this.app.get(Threads).call('#ledger', 'perform', args, undefined, author ? 'writes' : 'queries');
  }

  /** Every page of a list in turn. */
  async *pages<Item>(query: (page: { after?: string; limit: number }) => Query<Page<Item>>): AsyncGenerator<Item[]> {
    let after: string | undefined;
    do {
      const page: Page<Item> = await this.ask(query({ after, limit: MAX_PAGE }));
      yield page.items;
      after = page.next;
    } while (after !== undefined);
  }

  async all<Item>(query: (page: { after?: string; limit: number }) => Query<Page<Item>>): Promise<Item[]> {
    const all: Item[] = [];
    for await (const items of this.pages(query)) all.push(...items);
    return all;
  }

  /** Waits until no work of a run is owed. Some process must have workers. */
  async finish(id: string, onProgress?: (jobs: RunSummary['jobs']) => void): Promise<RunSummary> {
    for (let wait = 10; ; wait = Math.min(2 * wait, 100)) {
      const { running, jobs } = await this.ask(new ShowProgress({ id }));
      onProgress?.(jobs);
      if (!running) return this.ask(new ShowRun({ id }));
      await sleep(wait);
    }
  }

  /** Waits until none of the jobs that this process performs is due. */
  async idle(): Promise<void> {
    while (await this.jobs.anyDue()) await sleep(100);
  }

  /** Waits for a snapshot that was asked for. Some process must have workers. */
  async snapshotFor(id: string): Promise<Snapshot> {
    for (; ; await sleep(100)) {
      const { snapshot, error } = await this.ask(new ShowSnapshotRequest({ id }));
      if (snapshot) return snapshot;
      if (error !== undefined) throw new Error(`The snapshot failed: ${error}`);
    }
  }

  async verify({ head, recompute }: { head?: string; recompute?: boolean } = {}): Promise<Verification> {
    const verified = await this.ask(new VerifyLedger({ head }));
    if (!recompute) return verified;
    const { adjustments, differences } = await this.ask(new RecomputeAdjustments({}));
    const check = {
      name: `Rating the ${adjustments} stored adjustments again gives the same figures`,
      faults: differences,
    };
    return { ...verified, ok: verified.ok && differences.length === 0, checks: [...verified.checks, check] };
  }

  /** Fails if the database does not answer. */
  async ping(): Promise<void> {
    await this.database.session((sql) => sql.run('SELECT 1'));
  }

  async close(): Promise<void> {
    await this.jobs.stop();
    await this.app.get(Threads).close();
    await this.app.close();
    await this.database.close();
  }
}
