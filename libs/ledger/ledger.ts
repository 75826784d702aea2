import 'reflect-metadata';
import { setTimeout as sleep } from 'node:timers/promises';
import type { INestApplicationContext } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { type Command, CommandBus, type Query, QueryBus } from '@nestjs/cqrs';
import { Sessions } from '#oversight/access';
import { awaitSnapshot, type Snapshot } from '#oversight/capital';
import { Database, type Location } from '#platform/database';
import { type Author, catchUp, EventStore, MAX_PAGE, type Page, type Verification } from '#platform/event-store';
import { Jobs, Threads } from '#platform/jobs';
import { finishRun, type RunSummary } from '#finance/runs';
import type { Buses, Operation } from '#platform/operations';
import { Verify } from '#oversight/audit';
import { LedgerModule, SCHEMA } from './ledger.module.js';
import { limitHeapGrowth } from './limit-heap.js';

export interface LedgerOptions extends Location {
  redisUrl?: string;
  smtpUrl?: string;
}

/** An open ledger: what every door sends its commands and queries to. */
export class Ledger implements Buses {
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
    limitHeapGrowth();
    const database = await Database.open(options, SCHEMA);
    try {
      const module = LedgerModule.on(database, options);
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

  /** `input` has been checked. A write needs its author. */
  perform(operation: Operation, input: object, author?: Author): Promise<unknown> {
    const request = operation.request(input, author);
    return operation.kind === 'query' ? this.ask(request) : this.send(request);
  }

  /** Performs an operation on another thread, for what would keep this one busy. */
  aside<Result>({ name, kind }: Operation, input: object, author?: Author): Promise<Result> {
    const lane = kind === 'query' ? 'queries' : 'writes';
    return this.app.get(Threads).call('#ledger', 'perform', [this.database.url, name, input, author], undefined, lane);
  }

  /** Every page of a list, joined. */
  async all<Item>(query: (page: { after?: string; limit: number }) => Query<Page<Item>>): Promise<Item[]> {
    const all: Item[] = [];
    let after: string | undefined;
    do {
      const page: Page<Item> = await this.ask(query({ after, limit: MAX_PAGE }));
      all.push(...page.items);
      after = page.next;
    } while (after !== undefined);
    return all;
  }

  /** Waits until no work of a run is owed. Some process must have workers. */
  finish(id: string): Promise<RunSummary> {
    return finishRun(this, id);
  }

  /** Waits until none of the jobs that this process performs is due. */
  async idle(): Promise<void> {
    while (await this.jobs.anyDue()) await sleep(100);
  }

  /** Waits for a snapshot that was asked for. Some process must have workers. */
  snapshotFor(id: string): Promise<Snapshot> {
    return awaitSnapshot(this, id);
  }

  verify(options: Verify['input'] = {}): Promise<Verification> {
    return this.ask(new Verify(options));
  }

  /** Brings the kept answers up to date ahead of their next reader, unless a run is about to change them again. */
  async catchUp(): Promise<void> {
    const store = this.app.get(EventStore);
    if (
      await this.database.session((sql) => sql.first('SELECT FROM work WHERE run IS NOT NULL AND NOT failed LIMIT 1'))
    )
      return;
    for (const kept of store.catalog.kept) if (!kept.isHistory) await catchUp(store, kept);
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
