import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import type { z } from 'zod';
import { type Guarded, SecondPerson } from '#book/requests';
import { addDays, type Day, daySchema, negated, reasonSchema, Refusal, strict } from '#core';
import { Write } from '#platform/event-store';
import { write } from '#platform/operations';
import { counting } from '#book/adjustments';
import { CashBook } from './cash-book.js';
import type { Entered } from './enter-cash.js';
import { followCancellations } from './follow-cancellations.js';
import { type CashResult, cashResultSchema } from './record-cash.js';
import { eventOf, type Settlement } from './settlement.js';
import { printCash } from './print-cash.js';

export const reversalInput = strict({
  date: daySchema.optional().describe('The default is today'),
  reason: reasonSchema,
});
type Input = z.output<typeof reversalInput> & { number: number };

/** Undoes a cash entry with a new one, as when a cheque bounces or an entry was keyed wrongly. */
export class ReverseEntry extends Write<Input, CashResult> {}

const refuse = (message: string): Refusal => new Refusal('invalid-entry', message);

function reversalOf({ source, request, ...original }: Settlement, number: number, date: Day): Settlement {
  if (original.type === 'reversal')
    throw refuse(`Entry ${original.number} is itself a reversal. Record the entry again instead.`);
  if (original.automatic)
    throw refuse(`Entry ${original.number} follows from a cancelled document. Reverse the entry that it moved.`);
  return {
    ...original,
    number,
    type: 'reversal',
    date,
    amount: negated(original.amount),
    allocations: original.allocations.map(({ amount, offset, ...rest }) => ({
      ...rest,
      amount: negated(amount),
      offset: offset && negated(offset),
    })),
    reverses: { number: original.number, type: original.type },
  };
}

const reversing: Guarded<Input, Entered> = {
  name: 'reverseEntry',
  describe: ({ number }) => `Reverse cash entry ${number}`,
  async perform(tx, input, request) {
    const { number, reason } = input;
    const today = await tx.today();
    const row = await tx.sql.first<{ data: string; reversed: boolean }>(
      'SELECT data, EXISTS (SELECT FROM settlements WHERE reverses = $1) AS reversed FROM settlements JOIN events USING (position) WHERE number = $1',
      [number],
    );
    if (!row) throw new Refusal('not-found', `There is no cash entry ${number}. List them with retro payments.`);
    const unchanged = { recorded: [], repeated: 0, warnings: [] };
    if (row.reversed) return { result: { ...unchanged, repeated: 1 }, moves: [], unchanged };

    const original = JSON.parse(row.data) as Settlement;
    const date = input.date ?? (original.date > today ? original.date : today);
    const documents = original.allocations.flatMap(({ document }) => document ?? []);
    const book = await CashBook.load(tx.sql, documents, [], []);
    const reversal = { ...reversalOf(original, book.last + 1, date), request };
    if (date < original.date || date > addDays(today, 1)) throw refuse(`Give a date from ${original.date} to today.`);
    book.enter(reversal);
    if (book.onAccount(original.party ?? original.payer, original.currency) < 0n)
      throw refuse('What it left on account has since been used. Reverse that offset or refund first.');
    await tx.append([eventOf(reversal, reason)]);
    const followed = await followCancellations(tx, documents, date);
    return { result: { ...unchanged, recorded: [reversal, ...followed] }, moves: [reversal], unchanged };
  },
};

@CommandHandler(ReverseEntry)
export class ReverseEntryHandler implements ICommandHandler<ReverseEntry> {
  constructor(private readonly secondPerson: SecondPerson) {
    secondPerson.register(reversing);
  }

  execute({ input, author }: ReverseEntry): Promise<CashResult> {
    return this.secondPerson.write(reversing, input, author);
  }
}

export const reversalOperations = [
  write({
    name: 'reverseEntry',
    summary: 'Undo a cash entry with a new one',
    route: 'POST /v1/payments/:number/reverse',
    role: 'finance',
    params: { number: counting },
    input: reversalInput,
    fields: { date: { label: 'Date, if not today' } },
    result: cashResultSchema,
    request: (input, author) => new ReverseEntry(input, author),
    cli: {
      usage: 'reverse <number>',
      section: 'Bill and collect',
      examples: ['4 --reason "Cheque returned"'],
      print: printCash,
    },
    console: {
      on: 'cash-entry',
      label: 'Reverse',
      about: 'Undoes entry {number} with a new one.',
      when: { automatic: false },
      unless: { type: 'reversal' },
    },
  }),
];
