import { setTimeout as sleep } from 'node:timers/promises';
import { z } from 'zod';
import { scheduleSchema, startWorker } from '#apps/worker';
import { ListJobs } from '#jobs';
import { line, strict } from '#refusal';
import type { Call } from '../call.js';
import { note } from '../show/print.js';

/** A second signal is not caught, and ends the process at once. */
function untilStopped(): Promise<void> {
  return new Promise((resolve) => {
    const stop = (): void => {
      process.off('SIGINT', stop).off('SIGTERM', stop);
      resolve();
    };
    process.on('SIGINT', stop).on('SIGTERM', stop);
  });
}

function scheduleOf(call: Call): string | undefined {
  return call.take('schedule') ?? (process.env.RETRO_SCHEDULE || undefined);
}

export async function serve(call: Call): Promise<void> {
  const shape = {
    port: z.coerce.number().int().min(0).max(65_535),
    host: line(255),
    worker: z.boolean(),
    schedule: scheduleSchema,
  };
  const { port, host, worker, schedule } = call.input(strict(shape), {
    port: call.take('port') ?? (process.env.PORT || 3000),
    schedule: scheduleOf(call),
  });
  const { startApi } = await import('#apps/api');
  await call.withLedger(async (ledger) => {
    const stopWorker = await startWorker(ledger, { concurrency: worker ? 2 : 0, schedule, log: note });
    try {
      const api = await startApi(ledger, { port, host, log: note });
      const stopped = untilStopped();
      call.print({ url: api.url }, ({ url }) => [`Listening on ${url}. The API is described at ${url}/openapi.json.`]);
      await stopped;
      await api.close();
    } finally {
      stopWorker();
    }
  });
}

export async function worker(call: Call): Promise<void> {
  const shape = {
    concurrency: z.coerce.number().int().min(1).max(4),
    once: z.boolean().optional(),
    schedule: scheduleSchema,
  };
  const { once, ...options } = call.input(strict(shape), { schedule: scheduleOf(call) });
  await call.withLedger(async (ledger) => {
    const stop = await startWorker(ledger, { ...options, log: note });
    if (once) {
      while ((await ledger.ask(new ListJobs({ state: 'due', limit: 1 }))).items.length > 0) await sleep(100);
    } else {
      const stopped = untilStopped();
      note('Waiting for jobs.');
      await stopped;
    }
    stop();
  });
  call.print({ stopped: true }, () => []);
}
