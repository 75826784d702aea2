import { z } from 'zod';
import { scheduleSchema, startWorker } from '#apps/worker';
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

const SCHEDULES = { schedule: scheduleSchema, capitalSchedule: scheduleSchema };

function schedulesOf(call: Call): object {
  return {
    schedule: call.take('schedule') ?? (process.env.RETRO_SCHEDULE || undefined),
    capitalSchedule: call.take('capitalSchedule') ?? (process.env.RETRO_CAPITAL_SCHEDULE || undefined),
  };
}

export async function serve(call: Call): Promise<void> {
  const shape = {
    port: z.coerce.number().int().min(0).max(65_535),
    host: line(255),
    worker: z.boolean(),
    ...SCHEDULES,
  };
  const { port, host, worker, ...schedules } = call.input(strict(shape), {
    port: call.take('port') ?? (process.env.PORT || 3000),
    ...schedulesOf(call),
  });
  const { startApi } = await import('#apps/api');
  await call.withLedger(async (ledger) => {
    const stopWorker = await startWorker(ledger, { concurrency: worker ? 2 : 0, ...schedules, log: note });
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
    ...SCHEDULES,
  };
  const { once, ...options } = call.input(strict(shape), schedulesOf(call));
  await call.withLedger(async (ledger) => {
    const stop = await startWorker(ledger, { ...options, log: note });
    if (once) {
      await ledger.idle();
    } else {
      const stopped = untilStopped();
      note('Waiting for jobs.');
      await stopped;
    }
    stop();
  });
  call.print({ stopped: true }, () => []);
}
