import { messageOf } from '#core';
import { RunJobs, runInput, type RunSummary, StartRun } from '#finance/runs';
import type { Call } from '../call.js';
import { note } from '../show/print.js';
import { showRun } from '../show/run.js';

/** One line that is written over on a terminal, and a line for each quarter in a log. */
function progress(): (jobs: RunSummary['jobs']) => void {
  let shown = -1;
  return ({ done, total }) => {
    const step = process.stderr.isTTY ? done : Math.floor((4 * done) / total);
    if (total === 0 || step === shown) return;
    shown = step;
    const text = `Rating and invoicing: ${done} of ${total} jobs`;
    process.stderr.write(process.stderr.isTTY ? `\r${text}${done === total ? '\n' : ''}` : `${text}\n`);
  };
}

export async function run(call: Call): Promise<void> {
  const contracts = call.take('contract');
  const command = new StartRun(call.input(runInput, { contracts }), call.author);
  const summary = await call.withLedger(async (ledger) => {
    if (command.author.dryRun) return ledger.send(command);
    await ledger.jobs.connect(RunJobs.KINDS, (error) => note(`Retrying: ${messageOf(error)}`));
    const { id, unfinished = [] } = await ledger.send(command);
    await ledger.jobs.work();
    const finished = await ledger.finish(id, progress());
    for (const earlier of unfinished)
      note('An earlier run was still unfinished. It has now ended too:', ...showRun(await ledger.finish(earlier)), '');
    return { ...finished, unfinished };
  });
  call.print(summary, showRun);
  if (summary.failed.length > 0) process.exitCode = 1;
}
