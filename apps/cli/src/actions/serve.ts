import { type Logger, pino } from 'pino';
import { z } from 'zod';
import type { ApiOptions } from '#apps/api';
import { scheduleSchema, startWorker, type WorkerOptions } from '#apps/worker';
import type { Ledger, LedgerOptions } from '#ledger';
import { line, strict } from '#core';
import type { Call } from '../call.js';
import { fromEnvironment, servingOptions } from '../environment.js';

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

/** JSON lines on standard error. */
function openLog(level = 'info'): Logger {
  const levels = z.enum(['info', 'warn', 'error', 'silent'], 'Give info, warn, error or silent.');
  const { RETRO_LOG } = fromEnvironment(z.object({ RETRO_LOG: levels.optional() }));
  return pino(
    {
      level: RETRO_LOG ?? level,
      timestamp: pino.stdTimeFunctions.isoTime,
      formatters: { level: (label) => ({ level: label }) },
    },
    process.stderr,
  );
}

function logging(call: Call, log: Logger): LedgerOptions {
  return { ...call.location(), onWait: (message) => log.warn(message) };
}

const SCHEDULES = { schedule: scheduleSchema, capitalSchedule: scheduleSchema };
const portSchema = z.coerce.number().int().min(0).max(65_535);

function schedulesOf(call: Call): object {
  return {
    schedule: call.take('schedule') ?? (process.env.RETRO_SCHEDULE || undefined),
    capitalSchedule: call.take('capitalSchedule') ?? (process.env.RETRO_CAPITAL_SCHEDULE || undefined),
  };
}

async function serveUntilStopped(
  call: Call,
  ledger: Ledger,
  options: ApiOptions,
  work: Omit<WorkerOptions, 'log'>,
): Promise<void> {
  const { startApi } = await import('#apps/api');
  const stopWorker = await startWorker(ledger, { ...work, log: options.log });
  try {
    const { url, setUpUrl, ...api } = await startApi(ledger, options);
    const stopped = untilStopped();
    call.print({ url, setUpUrl }, () => [
      `Listening on ${url}. The API is described at ${url}/openapi.json.`,
      ...(setUpUrl
        ? ['There is no administrator yet. Open this link, which works once, to become the first:', `  ${setUpUrl}`]
        : []),
    ]);
    await Promise.race([stopped, ledger.jobs.broken]);
    await api.close();
  } finally {
    stopWorker();
  }
}

export async function serve(call: Call): Promise<void> {
  const { port, host, worker, ...schedules } = call.input(
    strict({ port: portSchema, host: line(255), worker: z.boolean(), ...SCHEDULES }),
    {
      port: call.take('port') ?? (process.env.PORT || 3000),
      ...schedulesOf(call),
    },
  );
  const options = { port, host, log: openLog(), ...servingOptions() };
  await call.withLedger(
    (ledger) => serveUntilStopped(call, ledger, options, { concurrency: worker ? undefined : 0, ...schedules }),
    logging(call, options.log),
  );
}

/** On loopback, and with none of a real server's configuration. */
export async function serveDemo(call: Call, dataFolder: string): Promise<void> {
  const { port } = call.input(z.object({ port: portSchema.default(3000) }));
  const options = { port, host: '127.0.0.1', log: openLog('warn') };
  await call.withLedger((ledger) => serveUntilStopped(call, ledger, options, {}), { dataFolder });
}

export async function worker(call: Call): Promise<void> {
  const shape = {
    concurrency: z.coerce.number().int().min(1).max(4).optional(),
    once: z.boolean().optional(),
    ...SCHEDULES,
  };
  const { once, ...options } = call.input(strict(shape), schedulesOf(call));
  const log = openLog();
  await call.withLedger(
    async (ledger) => {
      const stop = await startWorker(ledger, { ...options, log });
      const done = once ? ledger.idle() : untilStopped();
      log.info('Waiting for jobs');
      await Promise.race([done, ledger.jobs.broken]).finally(stop);
    },
    logging(call, log),
  );
  call.print({ stopped: true }, () => []);
}
