import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { z } from 'zod';
import { counting } from '#book/adjustments';
import { type Guarded, printWaiting, requestNumber, SecondPerson } from '#book/requests';
import { EventStore, NOW, readStream, Write } from '#platform/event-store';
import { reasonSchema, Refusal, strict } from '#core';
import { write } from '#platform/operations';
import { indent } from '#platform/terminal';
import { batchesIn, batchSchema, JOURNAL_STREAM, JournalBatchCut, JournalBatchWithdrawn } from './journal-events.js';
import { readJournal } from './read-journal.js';
import { controlOf } from './voucher.js';
import { describeControl } from './write-journal.js';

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
      const batches = batchesIn(await readStream(view, JOURNAL_STREAM));
      const after = batches.findLast(({ withdrawn }) => !withdrawn)?.through ?? 0;
      const entries = await readJournal(view, after);
      const batch =
        entries.length > 0
          ? { number: batches.length + 1, after, through: entries.at(-1)!.entry, ...controlOf(entries) }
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

const withdrawnSchema = z.object({ dryRun: z.boolean(), number: z.number(), request: requestNumber });

/** For a batch that the general ledger never took. Its number is not used again. */
export class WithdrawBatch extends Write<{ number: number; reason: string }, z.output<typeof withdrawnSchema>> {}

const withdrawal: Guarded<WithdrawBatch['input'], { number: number }> = {
  name: 'withdrawBatch',
  describe: ({ number }) => `Withdraw journal batch ${number}`,
  async perform(tx, { number, reason }) {
    const last = batchesIn(await readStream({ sql: tx.sql, position: NOW }, JOURNAL_STREAM)).findLast(
      ({ withdrawn }) => !withdrawn,
    );
    if (last?.number !== number)
      throw new Refusal(
        'invalid-input',
        `Only the last batch can be withdrawn, and ${last ? `that is ${last.number}` : 'there is none'}.`,
      );
    await tx.append([JournalBatchWithdrawn.of(JOURNAL_STREAM, { number }, { reason })]);
    const moves = last.totals.map(({ currency, debits }) => ({ currency, amount: debits }));
    return { result: { number }, moves, unchanged: { number } };
  },
};

@CommandHandler(WithdrawBatch)
export class WithdrawBatchHandler implements ICommandHandler<WithdrawBatch> {
  constructor(private readonly secondPerson: SecondPerson) {
    secondPerson.register(withdrawal);
  }

  execute({ input, author }: WithdrawBatch): Promise<z.output<typeof withdrawnSchema>> {
    return this.secondPerson.write(withdrawal, input, author);
  }
}

export const batchOperations = [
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
  write({
    name: 'withdrawBatch',
    summary: 'Withdraw the last journal batch, so that its entries go into the next',
    route: 'POST /v1/journal/batches/:number/withdraw',
    role: 'finance',
    params: { number: counting },
    input: strict({ reason: reasonSchema }),
    result: withdrawnSchema,
    request: (input, author) => new WithdrawBatch(input, author),
    cli: {
      usage: 'withdraw batch <number>',
      examples: ['4 --reason "Cut before the run had finished"'],
      print: ({ number, request }) =>
        request ? printWaiting(request) : [`Batch ${number} is withdrawn. Its entries go into the next.`],
    },
    console: {
      on: 'batch',
      label: 'Withdraw',
      about: 'Its entries go into the next batch. Do this only if the general ledger has not taken batch {number}.',
      when: { last: true },
    },
  }),
];
