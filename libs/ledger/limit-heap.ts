import { getHeapStatistics, setFlagsFromString } from 'node:v8';

const LARGE_HEAP = 100 * 2 ** 20;
let timer: NodeJS.Timeout | undefined;

/**
 * On a large machine V8 lets the heap grow to four times what is in use, which takes a large import past 1 GB. A small heap
 * is left alone: it would be collected too often, and V8 takes no cached code after a change of flags.
 */
export function limitHeapGrowth(): void {
  timer ??= setInterval(() => {
    if (getHeapStatistics().used_heap_size < LARGE_HEAP) return;
    setFlagsFromString('--heap-growing-percent=70');
    clearInterval(timer);
  }, 500).unref();
}
