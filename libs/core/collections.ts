/** Consecutive items in batches of about `size`, by count or by weight. An item heavier than that stands alone. */
export function* inBatches<T>(items: Iterable<T>, size: number, weigh: (item: T) => number = () => 1): Generator<T[]> {
  let batch: T[] = [];
  let weight = 0;
  for (const item of items) {
    const more = weigh(item);
    if (batch.length > 0 && weight + more > size) {
      yield batch;
      batch = [];
      weight = 0;
    }
    batch.push(item);
    weight += more;
  }
  if (batch.length > 0) yield batch;
}

/** `Map.groupBy`, which Node 20 lacks. */
export function groupBy<T, Key>(items: Iterable<T>, keyOf: (item: T) => Key): Map<Key, T[]> {
  const groups = new Map<Key, T[]>();
  for (const item of items) {
    const key = keyOf(item);
    const group = groups.get(key);
    if (group) group.push(item);
    else groups.set(key, [item]);
  }
  return groups;
}

/** A sum of floats. Money has its own, which is exact. */
export function total<T>(items: readonly T[], valueOf: (item: T) => number): number {
  return items.reduce((sum, item) => sum + valueOf(item), 0);
}

/** The results in order, with up to `most` items in hand at a time. */
export async function* mapAhead<Item, Result>(
  items: Iterable<Item> | AsyncIterable<Item>,
  most: number,
  work: (item: Item) => Promise<Result>,
): AsyncGenerator<Result> {
  const inHand: Promise<Result>[] = [];
  try {
    for await (const item of items) {
      if (inHand.length >= most) yield await inHand.shift()!;
      inHand.push(work(item));
      // It is awaited in its turn, and must not count as unhandled before that.
      inHand.at(-1)!.catch(() => undefined);
    }
    while (inHand.length > 0) yield await inHand.shift()!;
  } finally {
    await Promise.allSettled(inHand);
  }
}
