import { counting } from '#book/adjustments';
import {
  assumptionsInput,
  backtestInput,
  CompareSnapshots,
  ListSnapshots,
  ReproduceSnapshot,
  RunBacktest,
  ShowAssumptions,
  ShowSnapshot,
  SNAPSHOT_JOB,
  snapshotInput,
  StateAssumptions,
  TakeSnapshot,
} from '#oversight/capital';
import { knownAtSchema } from '#platform/event-store';
import { assumptionChanges } from '#rules/forecast';
import { flagSchema, parseInput, plural, strict } from '#core';
import type { Call } from '../call.js';
import { readRequest } from '../read-request.js';
import { showBacktest, showComparison, showSnapshot, showSnapshots } from '../show/capital.js';

const asKnown = strict({ knownAt: knownAtSchema });

export async function stateAssumptions(call: Call): Promise<void> {
  const changes = parseInput(assumptionChanges, await readRequest(call.files('file')[0]!));
  const command = new StateAssumptions(call.input(assumptionsInput, { changes }), call.author);
  call.print(await call.withLedger((ledger) => ledger.send(command)), ({ groups }) => [
    `The assumptions have ${plural(Object.keys(groups).length, 'group')}. Take a snapshot with retro capital.`,
  ]);
}

export async function showAssumptions(call: Call): Promise<void> {
  const query = new ShowAssumptions(call.input(asKnown));
  call.print(await call.withLedger((ledger) => ledger.ask(query)), (all) => JSON.stringify(all, null, 2).split('\n'));
}

export async function capital(call: Call): Promise<void> {
  const command = new TakeSnapshot(call.input(snapshotInput), call.author);
  const snapshot = await call.withLedger(async (ledger) => {
    if (command.author.dryRun) return (await ledger.send(command)).snapshot!;
    await ledger.jobs.connect([SNAPSHOT_JOB]);
    const { id } = await ledger.send(command);
    await ledger.jobs.work(1);
    return ledger.snapshotFor(id);
  });
  call.print(snapshot, showSnapshot);
}

export async function listSnapshots(call: Call): Promise<void> {
  const filter = call.input(asKnown);
  call.print(
    await call.withLedger((ledger) => ledger.all((page) => new ListSnapshots({ ...filter, ...page }))),
    showSnapshots,
  );
}

export async function snapshot(call: Call): Promise<void> {
  const { number, since, reproduce, knownAt } = call.input(
    asKnown.extend({ number: counting, since: counting.optional(), reproduce: flagSchema.optional() }),
  );
  await call.withLedger(async (ledger) => {
    if (since) return call.print(await ledger.ask(new CompareSnapshots({ from: since, to: number })), showComparison);
    if (!reproduce) return call.print(await ledger.ask(new ShowSnapshot({ number, knownAt })), showSnapshot);
    const result = await ledger.ask(new ReproduceSnapshot({ number }));
    call.print(result, ({ identical, differences }) => [
      identical ? `Snapshot ${number} comes out exactly the same.` : `These differ: ${differences.join(', ')}.`,
    ]);
    if (!result.identical) process.exitCode = 1;
  });
}

export async function backtest(call: Call): Promise<void> {
  const query = new RunBacktest(call.input(backtestInput));
  call.print(await call.withLedger((ledger) => ledger.ask(query)), showBacktest);
}
