import { setImmediate } from 'node:timers/promises';

const SLICE_MS = 0.5;

/**
 * Like `map`, but it lets other work in between. Another job of this process may hold the append lock, and each of that one's
 * queries would otherwise wait for all of this arithmetic.
 */
export async function mapGivingWay<Item, Result>(
  items: Iterable<Item>,
  work: (item: Item, index: number) => Result,
): Promise<Result[]> {
  const results: Result[] = [];
  let since = performance.now();
  for (const item of items) {
    results.push(work(item, results.length));
    if (performance.now() - since < SLICE_MS) continue;
    await setImmediate();
    since = performance.now();
  }
  return results;
}
