import { Cron } from 'croner';
import { z } from 'zod';
import type { Ledger } from '#ledger';
import { messageOf } from '#refusal';
import { StartRun } from '#runs';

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
  concurrency: number;
  schedule?: string;
  log: (line: string) => void;
}

/** Performs queued jobs until the ledger is closed. Returns the way to stop the schedule. */
export async function startWorker(ledger: Ledger, { concurrency, schedule, log }: WorkerOptions): Promise<() => void> {
  await ledger.jobs.connect(undefined, (error) => log(`Retrying: ${messageOf(error)}`));
  if (concurrency > 0) {
    await ledger.jobs.work(concurrency, ({ work, error }) =>
      log(`Job ${work.id} (${work.kind}) ${error ? `failed: ${error}` : 'done'}`),
    );
  }
  if (schedule === undefined) return () => undefined;

  let due = new Cron(schedule, UTC).nextRun()!;
  const cron = new Cron(
    schedule,
    { ...UTC, catch: (error) => log(`The scheduled run did not start: ${messageOf(error)}`) },
    async () => {
      const instant = due.toISOString();
      due = cron.nextRun() ?? due;
      // Servers that share a ledger and a schedule start one run between them.
      const author = { actor: 'schedule', idempotency: { key: instant, fingerprint: 'run' } };
      const run = await ledger.send(new StartRun({ valuation: instant.slice(0, 10) }, author));
      log(`Run ${run.id} to ${run.valuation} started on schedule`);
    },
  );
  return () => cron.stop();
}
