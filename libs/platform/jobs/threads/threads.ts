import { createRequire } from 'node:module';
import { availableParallelism } from 'node:os';
import { dirname, join } from 'node:path';
import type { ResourceLimits } from 'node:worker_threads';
import type { Piscina } from 'piscina';
import { mapAhead, Refusal } from '#core';
import type { Answer, Task } from './call.js';

// A thread runs the built code, even where this file is run from its source.
const CALL = join(
  dirname(createRequire(import.meta.url).resolve('#package')),
  'dist/libs/platform/jobs/threads/call.js',
);
const MAX_WAITING = 100;
/** With room for all that one PDF makes and drops, little of it is ever copied by the garbage collector. */
const LIMITS: Partial<Record<string, ResourceLimits>> = { '#platform/pdf': { maxYoungGenerationSizeMb: 192 } };

/** Calls a library's function on another thread, so that this one keeps answering. Threads start when needed. */
export class Threads {
  /** One for each lane, so that a long pricing never holds up a snapshot, nor an import a PDF. */
  private readonly pools = new Map<string, Promise<Piscina<Task, Answer>>>();

  constructor(readonly size = Math.min(8, Math.max(2, availableParallelism()))) {}

  /** `library` is a name such as `#rules/pricing`. It is its own lane, unless another is named. */
  async call<Result>(
    library: string,
    name: string,
    args: unknown[],
    limit?: { seconds: number; cure: string },
    lane = library,
  ): Promise<Result> {
    const starting =
      this.pools.get(lane) ??
      import('piscina').then(
        ({ Piscina }) =>
          new Piscina<Task, Answer>({
            filename: CALL,
            minThreads: 0,
            maxThreads: this.size,
            idleTimeout: 60_000,
            atomics: 'disabled',
            resourceLimits: LIMITS[lane],
          }),
      );
    this.pools.set(lane, starting);
    const pool = await starting;
    if (limit && pool.queueSize >= MAX_WAITING)
      throw new Refusal('too-many-requests', 'Too many calculations are waiting. Try again later.');
    const signal = limit ? AbortSignal.timeout(1000 * limit.seconds) : undefined;
    const answer = await pool.run({ module: library, name, args }, { signal }).catch((error: unknown) => {
      throw signal?.aborted
        ? new Refusal('too-slow', `It did not end within ${limit!.seconds} seconds. ${limit!.cure}`)
        : error;
    });
    if ('refusal' in answer) throw new Refusal(...answer.refusal);
    return answer.value as Result;
  }

  /** Works through items with as many in hand as there are threads. */
  async each<Item>(items: AsyncIterable<Item>, work: (item: Item) => Promise<void>): Promise<void> {
    for await (const done of mapAhead(items, this.size, work)) void done;
  }

  async close(): Promise<void> {
    for (const pool of this.pools.values()) await (await pool).destroy();
    this.pools.clear();
  }
}
