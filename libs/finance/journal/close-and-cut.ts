import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { z } from 'zod';
import { EventStore, NOW, readStream, Write } from '#platform/event-store';
import { reasonSchema, Refusal, strict } from '#core';
import { write } from '#platform/operations';
import { indent } from '#platform/terminal';
import { controlOf, readJournal } from './entries.js';
import { batchSchema, JOURNAL_STREAM, JournalBatchCut, MonthClosed } from './journal-events.js';
import { monthSchema } from './show-journal.js';
import { describeControl } from './write-journal.js';

export const closeInput = strict({ month: monthSchema, reason: reasonSchema.optional() });
export const closedSchema = z.object({ dryRun: z.boolean(), changed: z.boolean(), closedThrough: z.string() });

/** Locks a month and all before it, for good. */
export class CloseMonth extends Write<z.output<typeof closeInput>, z.output<typeof closedSchema>> {}

@CommandHandler(CloseMonth)
export class CloseMonthHandler implements ICommandHandler<CloseMonth> {
  constructor(private readonly store: EventStore) {}

  execute({ input: { month, reason }, author }: CloseMonth): Promise<z.output<typeof closedSchema>> {
    return this.store.write(author, async (tx) => {
      await tx.exclusive();
      if (`${month}-01` > (await tx.today()))
        throw new Refusal('invalid-input', `${month} has not begun. Close it when it has.`);
      const closed =
        MonthClosed.among(await readStream({ sql: tx.sql, position: NOW }, JOURNAL_STREAM)).at(-1)?.data.month ?? '';
      const changed = month > closed;
      if (changed) await tx.append([MonthClosed.of(JOURNAL_STREAM, { month }, { reason })]);
      return { dryRun: author.dryRun === true, changed, closedThrough: changed ? month : closed };
    });
  }
}

export const cutSchema = z.object({
  dryRun: z.boolean(),
  batch: batchSchema.nullable().describe('Null when every entry is in a batch already'),
});

/** Gives the entries that are in no batch yet a number, so that the general ledger takes each of them once. */
export class CutBatch extends Write<object, z.output<typeof cutSchema>> {}

@CommandHandler(CutBatch)
export class CutBatchHandler implements ICommandHandler<CutBatch> {
  constructor(private readonly store: EventStore) {}

  execute({ author }: CutBatch): Promise<z.output<typeof cutSchema>> {
    return this.store.write(author, async (tx) => {
      await tx.exclusive();
      const view = { sql: tx.sql, position: NOW };
      const { number = 0, through: after = 0 } =
        JournalBatchCut.among(await readStream(view, JOURNAL_STREAM)).at(-1)?.data ?? {};
      const entries = await readJournal(view, after);
      const batch =
        entries.length > 0
          ? { number: number + 1, after, through: entries.at(-1)!.entry, ...controlOf(entries) }
          : null;
      if (batch) await tx.append([JournalBatchCut.of(JOURNAL_STREAM, batch)]);
      return { dryRun: author.dryRun === true, batch };
    });
  }
}

function printCut({ batch }: z.output<typeof cutSchema>): string[] {
  if (!batch) return ['Every entry is in a batch already.'];
  return [
    `Batch ${batch.number}. Export it with: retro export journal --batch ${batch.number}`,
    ...indent(describeControl(batch)),
  ];
}

export const journalOperations = [
  write({
    name: 'closeMonth',
    summary: 'Lock a month and all before it, for good',
    route: 'POST /v1/journal/close',
    role: 'finance',
    input: closeInput,
    fields: { month: { kind: 'month', hint: 'YYYY-MM' } },
    result: closedSchema,
    request: (input, author) => new CloseMonth(input, author),
    cli: {
      usage: 'journal close <month>',
      examples: ['2025-07'],
      print: ({ closedThrough }) => [
        `Closed through ${closedThrough}. What is dated earlier now posts to the first open day.`,
      ],
    },
    console: {
      on: 'months',
      label: 'Close a month',
      about: 'Locks the month and all before it, for good. Later entries are posted to the first open month.',
    },
  }),
  write({
    name: 'cutBatch',
    summary: 'Number the entries that are in no batch yet',
    route: 'POST /v1/journal/batches',
    role: 'finance',
    result: cutSchema,
    request: (input, author) => new CutBatch(input, author),
    cli: { usage: 'journal batch', print: printCut },
    console: {
      on: 'batches',
      label: 'Cut a batch',
      about: 'Numbers the entries that are in no batch yet, so that the general ledger takes each once.',
    },
  }),
];
