import { setTimeout as sleep } from 'node:timers/promises';
import type { Ledger } from '#ledger';

const PAUSE_MS = 10_000;

/** So that the first reader of the day, or after a run, does not wait. It gives the way to stop it. */
export function keepCurrent(ledger: Ledger): () => Promise<void> {
  const stopping = new AbortController();
  const repeating = (async () => {
    while (!stopping.signal.aborted) {
      // The next reader meets the same error, and is told of it.
      await ledger.catchUp().catch(() => undefined);
      await sleep(PAUSE_MS, undefined, { signal: stopping.signal }).catch(() => undefined);
    }
  })();
  return () => {
    stopping.abort();
    return repeating;
  };
}
