import { Cron } from 'croner';
import type { Logger } from 'pino';
import { z } from 'zod';
import { TakeSnapshot } from '#oversight/capital';
import type { Author } from '#platform/event-store';
import type { Ledger } from '#ledger';
import { messageOf } from '#core';
import { StartRun } from '#finance/runs';

const UTC = { timezone: 'UTC' };

function firesSometime(pattern: string): boolean {
  try {
    return new Cron(pattern, UTC).nextRun() !== null;
  } catch {
    return false;
  }
}

export const scheduleSchema = z
  .string()
  .max(200)
  .refine(firesSometime, 'Give a cron pattern, such as "0 6 * * *" for 06:00 UTC each day.')
  .optional();

export interface WorkerOptions {
  /** With 0 the process only wakes other workers. */
  concurrency?: number;
  schedule?: string;
  capitalSchedule?: string;
  log: Pick<Logger, 'info' | 'warn' | 'error'>;
}

/** Performs queued jobs until the ledger is closed. Returns the way to stop the schedule. */
export async function startWorker(
  ledger: Ledger,
  { concurrency, schedule, capitalSchedule, log }: WorkerOptions,
): Promise<() => void> {
  await ledger.jobs.connect(undefined, (error) => log.warn({ error: messageOf(error) }, 'Retrying'));
  if (concurrency !== 0) {
    await ledger.jobs.work(concurrency, ({ work, error }) =>
      log[error ? 'error' : 'info'](
        { requestId: work.requestId, job: work.id, kind: work.kind, run: work.run, error },
        error ? 'Job failed' : 'Job done',
      ),
    );
  }
  const crons = [
    every(
      schedule,
      'run',
      log,
      async (valuation, author) => (await ledger.send(new StartRun({ valuation }, author))).id,
    ),
    every(
      capitalSchedule,
      'snapshot',
      log,
      async (valuation, author) => (await ledger.send(new TakeSnapshot({ valuation }, author))).id,
    ),
  ];
  return () => crons.forEach((cron) => cron?.stop());
}

function every(
  pattern: string | undefined,
  what: string,
  log: WorkerOptions['log'],
  start: (day: string, author: Author) => Promise<string>,
): Cron | undefined {
  if (pattern === undefined) return undefined;
  let due = new Cron(pattern, UTC).nextRun()!;
  const cron = new Cron(
    pattern,
    { ...UTC, catch: (error) => log.error({ error: messageOf(error) }, `The scheduled ${what} did not start`) },
    async () => {
      const instant = due.toISOString();
      due = cron.nextRun() ?? due;
      // Servers that share a ledger and a schedule start one between them.
      const id = await start(instant.slice(0, 10), {
        actor: 'schedule',
        idempotency: { key: `${what} ${instant}`, fingerprint: what },
      });
      log.info({ [what]: id }, `A ${what} started on schedule`);
    },
  );
  return cron;
}
