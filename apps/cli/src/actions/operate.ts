import { z } from 'zod';
import { counting } from '#book/adjustments';
import { ExportEvents, headSchema, knownAtSchema, RebuildReadModels, RestoreEvents } from '#platform/event-store';
import { RetryJob } from '#platform/jobs';
import { plural, Refusal, strict } from '#core';
import type { Call } from '../call.js';
import { deliver } from '../deliver.js';
import { indent } from '../show/print.js';

export async function verify(call: Call): Promise<void> {
  const options = call.input(strict({ head: headSchema.optional(), recompute: z.boolean().optional() }));
  const result = await call.withLedger((ledger) => ledger.verify(options));
  call.print(result, ({ ok, checks, events, head }) => [
    ...checks.flatMap(({ name, faults }) => [
      `${faults.length === 0 ? 'ok    ' : 'FAILED'}  ${name}`,
      ...indent(faults),
    ]),
    `${ok ? 'Verified' : 'Not verified'}: ${plural(events, 'event')}. Head hash: ${head}`,
  ]);
  if (!result.ok) process.exitCode = 1;
}

export async function rebuild(call: Call): Promise<void> {
  const result = await call.withLedger((ledger) => ledger.send(new RebuildReadModels({}, call.author)));
  call.print(result, ({ events }) => [`Rebuilt the read models from ${plural(events, 'event')}.`]);
}

export async function retryJob(call: Call): Promise<void> {
  const command = new RetryJob(call.input(strict({ id: counting })), call.author);
  call.print(await call.withLedger((ledger) => ledger.send(command)), ({ id }) => [
    `Job ${id} is due again. The next worker takes it.`,
  ]);
}

export async function exportEvents(call: Call): Promise<void> {
  const file = call.take('output');
  if (call.json && !file)
    throw new Refusal('invalid-input', 'The log is written as JSON Lines. Leave --json out, or give --output.');
  const query = new ExportEvents(call.input(strict({ knownAt: knownAtSchema })));
  await call.withLedger(async (ledger) => deliver(await ledger.ask(query), file, 0o600));
  if (call.json) call.print({ files: [file] }, () => []);
}

export async function restore(call: Call): Promise<void> {
  const command = new RestoreEvents({ source: call.files('file')[0]! }, call.author);
  call.print(await call.withLedger((ledger) => ledger.send(command)), ({ events, head }) => [
    `Restored ${plural(events, 'event')}. Head hash: ${head}`,
  ]);
}
