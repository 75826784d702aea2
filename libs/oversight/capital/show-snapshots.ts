import { type IQueryHandler, QueryHandler } from '@nestjs/cqrs';
import { z } from 'zod';
import {
  Ask,
  asKnown,
  EventStore,
  knownAtSchema,
  NOW,
  numberAfter,
  type Page,
  pageOf,
  paging,
} from '#platform/event-store';
import { compareSnapshots, type Comparison, comparisonSchema } from '#rules/forecast';
import { strict } from '#core';
import { Threads } from '#platform/jobs';
import { pageSchema, query, type Terminal } from '#platform/operations';
import { counting } from '#book/adjustments';
import { calculate } from './forecasting/calculate.js';
import { rollForward } from './roll-forward.js';
import {
  readSnapshot,
  selectSnapshots,
  type Snapshot,
  type SnapshotHead,
  snapshotHeadSchema,
  snapshotSchema,
} from './snapshot-event.js';

export const snapshotFilter = strict({ knownAt: knownAtSchema, ...paging });

/** Newest first. */
export class ListSnapshots extends Ask<z.output<typeof snapshotFilter>, Page<SnapshotHead>> {}

@QueryHandler(ListSnapshots)
export class ListSnapshotsHandler implements IQueryHandler<ListSnapshots> {
  constructor(private readonly store: EventStore) {}

  execute({ input: { knownAt, after, limit } }: ListSnapshots): Promise<Page<SnapshotHead>> {
    return this.store.read(knownAt, async (view) => {
      const rows = await selectSnapshots(
        view,
        'AND position < $2 ORDER BY position DESC LIMIT $3',
        numberAfter(after) ?? NOW,
        limit + 1,
      );
      return pageOf(
        rows,
        limit,
        ({ at }) => at,
        ({ at, ...head }) => head,
      );
    });
  }
}

export class ShowSnapshot extends Ask<{ number: number; knownAt?: string }, Snapshot> {}

@QueryHandler(ShowSnapshot)
export class ShowSnapshotHandler implements IQueryHandler<ShowSnapshot> {
  constructor(private readonly store: EventStore) {}

  execute({ input }: ShowSnapshot): Promise<Snapshot> {
    return this.store.read(input.knownAt, (view) => readSnapshot(view, input.number));
  }
}

export class CompareSnapshots extends Ask<{ from: number; to: number }, Comparison> {}

@QueryHandler(CompareSnapshots)
export class CompareSnapshotsHandler implements IQueryHandler<CompareSnapshots> {
  constructor(
    private readonly store: EventStore,
    private readonly threads: Threads,
  ) {}

  execute({ input }: CompareSnapshots): Promise<Comparison> {
    return this.store.read(undefined, async (view) => {
      const from = await readSnapshot(view, input.from);
      const to = await readSnapshot(view, input.to);
      return { ...compareSnapshots(from, to), ...(await rollForward(view, this.threads, from, to)) };
    });
  }
}

export const reproductionSchema = z.object({
  number: z.number(),
  identical: z.boolean(),
  differences: z.array(z.string()).describe('The fields that differ'),
});

/** Another release may add the same floats in another order, which moves their last digits, and may give more fields. */
function agree(again: unknown, stored: unknown): boolean {
  if (typeof again === 'number' && typeof stored === 'number')
    return Math.abs(again - stored) <= Math.max(1e-3, 1e-6 * Math.abs(stored));
  if (typeof again !== 'object' || typeof stored !== 'object' || again === null || stored === null)
    return again === stored;
  if (Array.isArray(again) && Array.isArray(stored) && again.length !== stored.length) return false;
  return Object.keys(stored).every((name) => agree(Reflect.get(again, name), Reflect.get(stored, name)));
}

export class ReproduceSnapshot extends Ask<{ number: number }, z.output<typeof reproductionSchema>> {}

@QueryHandler(ReproduceSnapshot)
export class ReproduceSnapshotHandler implements IQueryHandler<ReproduceSnapshot> {
  constructor(
    private readonly store: EventStore,
    private readonly threads: Threads,
  ) {}

  execute({ input: { number } }: ReproduceSnapshot): Promise<z.output<typeof reproductionSchema>> {
    return this.store.read(undefined, async (view) => {
      const stored = await readSnapshot(view, number);
      const again = await calculate(
        { ...view, position: stored.position },
        this.threads,
        stored.valuation,
        stored.assumptions,
        stored.method,
      );
      const differences = (Object.keys(again) as (keyof typeof again)[]).filter(
        (name) => name in stored && !agree(JSON.parse(JSON.stringify(again[name] ?? null)), stored[name] ?? null),
      );
      return { number, identical: differences.length === 0, differences };
    });
  }
}

async function listAll(terminal: Terminal): Promise<void> {
  const filter = terminal.input(asKnown);
  const heads = await terminal.withLedger((ledger) => ledger.all((page) => new ListSnapshots({ ...filter, ...page })));
  terminal.print(heads, 'snapshots');
}

const snapshotFlags = asKnown.extend({
  number: counting,
  since: counting.optional(),
  reproduce: z.boolean().optional(),
  triangles: z.boolean().optional(),
});

function showCompareOrReproduce(terminal: Terminal): Promise<void> {
  const { number, since, reproduce, triangles, knownAt } = terminal.input(snapshotFlags);
  return terminal.withLedger(async (ledger) => {
    if (since) {
      terminal.print(await ledger.ask(new CompareSnapshots({ from: since, to: number })), 'comparison');
    } else if (reproduce) {
      const reproduction = await ledger.ask(new ReproduceSnapshot({ number }));
      terminal.print(reproduction, ({ identical, differences }) => [
        identical ? `Snapshot ${number} comes out exactly the same.` : `These differ: ${differences.join(', ')}.`,
      ]);
      if (!reproduction.identical) terminal.fail();
    } else {
      terminal.print(await ledger.ask(new ShowSnapshot({ number, knownAt })), triangles ? 'triangles' : 'snapshot');
    }
  });
}

export const snapshotQueries = [
  query({
    name: 'listSnapshots',
    summary: 'Capital snapshots, newest first',
    route: 'GET /v1/snapshots',
    input: snapshotFilter,
    result: pageSchema(snapshotHeadSchema),
    request: (filter) => new ListSnapshots(filter),
    cli: {
      usage: 'snapshots',
      section: 'Price and reserve',
      summary: 'List capital snapshots',
      omit: ['after', 'limit'],
      run: listAll,
    },
  }),
  query({
    name: 'showSnapshot',
    summary: 'A snapshot, with its contracts and counterparties',
    route: 'GET /v1/snapshots/:number',
    params: { number: counting },
    input: asKnown,
    result: snapshotSchema,
    request: (input) => new ShowSnapshot(input),
    cli: {
      usage: 'snapshot <number>',
      section: 'Price and reserve',
      summary: 'Show a snapshot, compare it with another, or work it out again',
      examples: ['2 --since 1', '2 --reproduce'],
      flags: {
        since: {
          value: 'number',
          help: 'Roll forward from that snapshot, with what changed and which contracts drove it',
        },
        triangles: { kind: 'switch', help: 'Show each triangle, with its cells, link ratios and factors' },
        reproduce: { kind: 'switch', help: 'Work it out again from its log position, and fail if anything differs' },
      },
      run: showCompareOrReproduce,
    },
  }),
  query({
    name: 'compareSnapshots',
    summary: 'What changed between two snapshots, and which contracts drove it',
    route: 'GET /v1/snapshots/:from/compare/:to',
    params: { from: counting, to: counting },
    result: comparisonSchema,
    request: (input) => new CompareSnapshots(input),
  }),
  query({
    name: 'reproduceSnapshot',
    summary: 'Work a snapshot out again from its position, and compare',
    route: 'GET /v1/snapshots/:number/reproduction',
    params: { number: counting },
    result: reproductionSchema,
    request: (input) => new ReproduceSnapshot(input),
  }),
];
