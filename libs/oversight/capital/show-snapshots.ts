import { type IQueryHandler, QueryHandler } from '@nestjs/cqrs';
import { z } from 'zod';
import { Ask, EventStore, knownAtSchema, NOW, numberAfter, type Page, pageOf, paging } from '#platform/event-store';
import { compareSnapshots, type Comparison } from '#rules/forecast';
import { strict } from '#core';
import { Threads } from '#platform/jobs';
import { calculate } from './calculate.js';
import { readSnapshot, selectSnapshots, type Snapshot, type SnapshotHead } from './snapshot-event.js';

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
  constructor(private readonly store: EventStore) {}

  execute({ input }: CompareSnapshots): Promise<Comparison> {
    return this.store.read(undefined, async (view) =>
      compareSnapshots(await readSnapshot(view, input.from), await readSnapshot(view, input.to)),
    );
  }
}

export const reproductionSchema = z.object({
  number: z.number(),
  identical: z.boolean(),
  differences: z.array(z.string()).describe('The fields that differ'),
});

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
      );
      const differences = (Object.keys(again) as (keyof typeof again)[]).filter(
        (name) => JSON.stringify(again[name]) !== JSON.stringify(stored[name]),
      );
      return { number, identical: differences.length === 0, differences };
    });
  }
}
