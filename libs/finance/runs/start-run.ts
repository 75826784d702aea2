import { randomUUID } from 'node:crypto';
import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { z } from 'zod';
import { contractsDue } from '#book/adjustments';
import { daySchema, Findings, inBatches, messageOf, strict } from '#core';
import { noSuchContract, readContracts } from '#book/contracts';
import { EventStore, NOW, Write } from '#platform/event-store';
import { Jobs } from '#platform/jobs';
import { identifier } from '#rules/rating';
import { type Terminal, write } from '#platform/operations';
import { refuseSlips } from '#book/settings';
import { showWarnings } from '#platform/terminal';
import { warnBeforeRun } from './run-slips.js';
import { Run } from './run.js';
import { RunJobs } from './run-jobs.js';
import { AWAITING, finishRun, runSchema, type RunSummary, summaryOf } from './run-summary.js';
import { printRun } from './print-run.js';

const CONTRACTS_IN_BATCH = 1000;

export const runInput = strict({
  valuation: daySchema.describe('Every period due on or before this day is rated'),
  contracts: z.array(identifier).min(1).max(10_000).optional().describe('Only these'),
  issueDate: daySchema.optional().describe('The date of the documents. The default is today'),
});

/** Queues the work and returns. A dry run does it at once, and rolls it back. */
export class StartRun extends Write<z.output<typeof runInput>, RunSummary> {}

@CommandHandler(StartRun)
export class StartRunHandler implements ICommandHandler<StartRun> {
  constructor(
    private readonly store: EventStore,
    private readonly jobs: Jobs,
    private readonly runJobs: RunJobs,
  ) {}

  execute({ input: { valuation, contracts: only, issueDate }, author }: StartRun): Promise<RunSummary> {
    return this.store.write(author, async (tx) => {
      const { sql } = tx;
      const known = await readContracts({ sql, position: NOW }, only ?? []);
      const unknown = only?.find((id) => !known.has(id));
      if (unknown !== undefined) throw noSuchContract(unknown);

      const due = await contractsDue(sql, valuation, only);
      const findings = new Findings('invalid-input');
      await warnBeforeRun(tx, { contracts: due, valuation, issueDate }, findings);
      await refuseSlips(tx, findings);
      const { warnings } = findings;
      const batches = [...inBatches(due, CONTRACTS_IN_BATCH)].map((contracts) => ({ contracts, valuation, issueDate }));
      const run: Run = {
        id: randomUUID(),
        valuation,
        actor: tx.actor,
        contracts: due.length,
        batches: batches.length,
        startedAt: new Date(),
      };
      await sql.orm.insert(Run, run);
      if (!author.dryRun) {
        const earlier = await sql.rows<{ run: string }>(
          'SELECT DISTINCT run FROM work WHERE run IS NOT NULL AND NOT failed',
        );
        await this.jobs.owe(tx, this.runJobs.rate, batches, run.id);
        if (batches.length === 0) await this.runJobs.finished(tx, run.id, valuation);
        return { ...(await summaryOf(sql, run)), unfinished: earlier.map((each) => each.run), warnings };
      }

      await tx.exclusive();
      for (const batch of batches) {
        await this.runJobs.rateBatch(tx, batch, run.id);
        await this.runJobs.invoiceBatch(tx, batch, run.id);
      }
      const query = 'SELECT number, contract, payer, amount, currency FROM invoices WHERE run = $1 ORDER BY number';
      const largestFirst = `SELECT contract, number, amount, currency,
          (SELECT counterparty FROM contract_versions WHERE contract = a.contract ORDER BY position DESC LIMIT 1)
        FROM ${AWAITING} ORDER BY abs(amount) DESC, contract`;
      return {
        ...(await summaryOf(sql, run)),
        dryRun: true,
        documents: await sql.rows(query, [run.id]),
        held: await sql.rows(largestFirst, [run.id]),
        warnings,
      };
    });
  }
}

/** The command does the queued work itself, so that it needs no worker. */
async function runToItsEnd(terminal: Terminal): Promise<void> {
  const command = new StartRun(terminal.input(runInput), terminal.author);
  const summary = await terminal.withLedger(async (ledger) => {
    const start = async (): Promise<RunSummary> => {
      const started = await ledger.send(command);
      terminal.note(...showWarnings(started.warnings!));
      return started;
    };
    if (command.author.dryRun) return start();
    await ledger.jobs.connect(RunJobs.KINDS, (error) => terminal.note(`Retrying: ${messageOf(error)}`));
    const { id, unfinished = [], warnings } = await start();
    // It is mostly the only worker, and then ends a little sooner with two jobs of each kind in hand.
    await ledger.jobs.work(2);
    const finished = await finishRun(ledger, id, terminal.progress('Rating and invoicing'));
    for (const earlier of unfinished) {
      const lines = printRun(await finishRun(ledger, earlier));
      terminal.note('An earlier run was still unfinished. It has now ended too:', ...lines, '');
    }
    return { ...finished, unfinished, warnings };
  });
  terminal.print(summary, printRun);
  if (summary.failed.length > 0) terminal.fail();
}

export const runOperations = [
  write({
    name: 'startRun',
    summary: 'Start a run. Ask for it by id until its status is no longer "running"',
    route: 'POST /v1/runs',
    status: 202,
    role: 'analyst',
    input: runInput,
    fields: { contracts: { flag: 'contract', value: 'id', help: 'Only this contract' } },
    result: runSchema,
    request: (input, author) => new StartRun(input, author),
    cli: {
      usage: 'run',
      section: 'Adjust',
      summary: 'Rate every period that is due, and issue the invoices',
      examples: ['--valuation 2025-06-30 --dry-run', '--valuation 2025-06-30'],
      run: runToItsEnd,
    },
    console: { page: '/runs' },
  }),
];
