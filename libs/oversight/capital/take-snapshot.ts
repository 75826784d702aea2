import { randomUUID } from 'node:crypto';
import { CommandHandler, type ICommandHandler, type IQueryHandler, QueryHandler } from '@nestjs/cqrs';
import { z } from 'zod';
import { setTimeout as sleep } from 'node:timers/promises';
import { type Day, daySchema, Refusal, strict } from '#core';
import { Ask, EventStore, NOW, type Transaction, Write } from '#platform/event-store';
import { type JobKind, Jobs, Threads } from '#platform/jobs';
import { RunJobs } from '#finance/runs';
import { Deliveries } from '#finance/delivery';
import { type Buses, query, type Terminal, write } from '#platform/operations';
import { METHOD } from '#rules/forecast';
import { assumptionsIn, readAssumptions } from './assumptions.js';
import { calculate } from './forecasting/calculate.js';
import {
  type Detail,
  readSnapshot,
  selectSnapshots,
  type Snapshot,
  snapshotSchema,
  SnapshotTaken,
  streamOf,
} from './snapshot-event.js';

export const SNAPSHOT_JOB = 'snapshot';

export const snapshotInput = strict({ valuation: daySchema.describe('Losses and bills up to this day count') });

export const snapshotRequestSchema = z.object({
  id: z.string(),
  status: z.enum(['queued', 'done', 'failed']),
  snapshot: snapshotSchema.optional(),
  error: z.string().optional(),
});
export type SnapshotRequest = z.output<typeof snapshotRequestSchema>;

interface Order {
  id: string;
  valuation: Day;
  run?: string;
}

/** Queues a snapshot and returns. A dry run takes it at once, and rolls it back. */
export class TakeSnapshot extends Write<z.output<typeof snapshotInput>, SnapshotRequest> {}

@CommandHandler(TakeSnapshot)
export class TakeSnapshotHandler implements ICommandHandler<TakeSnapshot> {
  private readonly kind: JobKind<Order> = {
    name: SNAPSHOT_JOB,
    retryAfter: [2],
    perform: async (tx, { payload }) => {
      if (!payload.run || (await hasMoved(tx, payload.valuation))) await this.take(tx, payload);
    },
  };

  constructor(
    private readonly store: EventStore,
    private readonly jobs: Jobs,
    private readonly threads: Threads,
    private readonly deliveries: Deliveries,
    runJobs: RunJobs,
  ) {
    jobs.register(this.kind);
    // With no assumptions it would only list every contract as not covered.
    runJobs.onFinished(async (tx, run, valuation) => {
      if (await readAssumptions({ sql: tx.sql, position: NOW }))
        await jobs.owe(tx, this.kind, [{ id: run, valuation, run }]);
    });
  }

  execute({ input: { valuation }, author }: TakeSnapshot): Promise<SnapshotRequest> {
    const id = randomUUID();
    return this.store.write(author, async (tx): Promise<SnapshotRequest> => {
      if (author.dryRun)
        return {
          id,
          status: 'done',
          snapshot: await readSnapshot({ sql: tx.sql, position: NOW }, await this.take(tx, { id, valuation })),
        };
      await this.jobs.owe(tx, this.kind, [{ id, valuation }]);
      return { id, status: 'queued' };
    });
  }

  private async take(tx: Transaction, { id, valuation, run }: Order): Promise<number> {
    const { position } = (await tx.sql.first<{ position: number }>(
      'SELECT coalesce(max(position), 0) AS position FROM events',
    ))!;
    const view = { sql: tx.sql, position };
    const assumptions = await assumptionsIn(view);
    const { contracts, notCovered, counterparties, triangles, ...summary } = await calculate(
      view,
      this.threads,
      valuation,
      assumptions,
    );
    const detail: Detail = { assumptions, contracts, notCovered, counterparties, triangles };

    await tx.holdLock();
    const [last] = await selectSnapshots({ sql: tx.sql, position: NOW }, 'ORDER BY position DESC LIMIT 1');
    const data = { number: (last?.number ?? 0) + 1, position, method: METHOD, run, ...summary };
    const [event] = await tx.append([
      SnapshotTaken.of(streamOf(id), data, { effective: valuation, attachment: JSON.stringify(detail) }),
    ]);
    await this.deliveries.announce(tx, [{ type: 'snapshot.taken', event: event!, data }]);
    return data.number;
  }
}

/** A run that changed nothing needs no second snapshot of its day. */
async function hasMoved({ sql }: Transaction, valuation: Day): Promise<boolean> {
  const [last] = await selectSnapshots(
    { sql, position: NOW },
    'AND effective = $2 ORDER BY position DESC LIMIT 1',
    valuation,
  );
  return (
    !last ||
    (await sql.first('SELECT 1 FROM events WHERE position > $1 AND type <> $2 LIMIT 1', [
      last.position,
      SnapshotTaken.type,
    ])) !== undefined
  );
}

export class ShowSnapshotRequest extends Ask<{ id: string }, SnapshotRequest> {}

@QueryHandler(ShowSnapshotRequest)
export class ShowSnapshotRequestHandler implements IQueryHandler<ShowSnapshotRequest> {
  constructor(private readonly store: EventStore) {}

  execute({ input: { id } }: ShowSnapshotRequest): Promise<SnapshotRequest> {
    return this.store.database.session(async (sql): Promise<SnapshotRequest> => {
      // The work is read first: once it is gone, its event is there.
      const work = await sql.first<{ failed: boolean; error: string }>(
        "SELECT failed, error FROM work WHERE kind = $1 AND payload ->> 'id' = $2",
        [SNAPSHOT_JOB, id],
      );
      if (work) return work.failed ? { id, status: 'failed', error: work.error } : { id, status: 'queued' };
      const view = { sql, position: NOW };
      const [taken] = await selectSnapshots(view, 'AND stream = $2', streamOf(id));
      if (!taken) throw new Refusal('not-found', 'No such snapshot was asked for.');
      return { id, status: 'done', snapshot: await readSnapshot(view, taken.number) };
    });
  }
}

/** Waits for a snapshot that was asked for. Some process must have workers. */
export async function awaitSnapshot(ledger: Buses, id: string): Promise<Snapshot> {
  for (;;) {
    const { snapshot, error } = await ledger.ask(new ShowSnapshotRequest({ id }));
    if (snapshot) return snapshot;
    if (error !== undefined) throw new Error(`The snapshot failed: ${error}`);
    await sleep(100);
  }
}

/** The command does the queued work itself, so that it needs no worker. */
async function takeAndWait(terminal: Terminal): Promise<void> {
  const command = new TakeSnapshot(terminal.input(snapshotInput), terminal.author);
  const snapshot = await terminal.withLedger(async (ledger) => {
    if (command.author.dryRun) return (await ledger.send(command)).snapshot!;
    await ledger.jobs.connect([SNAPSHOT_JOB]);
    const { id } = await ledger.send(command);
    await ledger.jobs.work(1);
    return awaitSnapshot(ledger, id);
  });
  terminal.print(snapshot, 'snapshot');
}

export const snapshotOperations = [
  write({
    name: 'takeSnapshot',
    summary: 'Queue a snapshot. Ask for it by id until its status is no longer "queued"',
    route: 'POST /v1/capital',
    status: 202,
    role: 'analyst',
    input: snapshotInput,
    result: snapshotRequestSchema,
    request: (input, author) => new TakeSnapshot(input, author),
    cli: {
      usage: 'capital',
      section: 'Price and reserve',
      summary: 'Take a capital snapshot',
      examples: ['--valuation 2025-06-30'],
      run: takeAndWait,
    },
    console: { page: '/capital' },
  }),
  query({
    name: 'showSnapshotRequest',
    summary: 'A snapshot that was asked for',
    route: 'GET /v1/capital/:id',
    params: { id: z.uuid() },
    result: snapshotRequestSchema,
    request: (input) => new ShowSnapshotRequest(input),
  }),
];
