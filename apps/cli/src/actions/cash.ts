import type { Command } from '@nestjs/cqrs';
import { counting } from '#book/adjustments';
import {
  type CashResult,
  describeAllocations,
  entryInput,
  RecordCash,
  reversalInput,
  ReverseEntry,
} from '#finance/cash';
import { fileOptions } from '#book/intake';
import { strict } from '#core';
import type { Call } from '../call.js';
import { note } from '../show/print.js';
import { showWarnings } from '../show/reading.js';
import { table } from '../show/table.js';

const MAX_LISTED = 20;

async function send(call: Call, command: Command<CashResult>): Promise<void> {
  const result = await call.withLedger((ledger) => ledger.send(command));
  note(...showWarnings(result.warnings));
  const rows = result.recorded
    .slice(-MAX_LISTED)
    .map((each) => [each.number, each.type, each.date, each.payer, each.currency, describeAllocations(each)]);
  call.print(result, ({ recorded, repeated }) => [
    ...table(['Entry#', 'Type', 'Date', 'Payer', '', 'Applied'], rows),
    `${recorded.length} recorded, ${repeated} already there.`,
  ]);
}

export async function record(call: Call, type: string): Promise<void> {
  const documents = [...(call.take<string[]>('invoice') ?? []), ...(call.take<string[]>('creditNote') ?? [])];
  await send(call, new RecordCash({ entry: call.input(entryInput, { type, documents }) }, call.author));
}

export async function importPayments(call: Call): Promise<void> {
  const sources = call.files();
  await send(call, new RecordCash({ ...call.input(strict(fileOptions)), sources }, call.author));
}

export async function reverse(call: Call): Promise<void> {
  await send(call, new ReverseEntry(call.input(reversalInput.extend({ number: counting })), call.author));
}
