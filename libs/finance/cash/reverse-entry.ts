import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import type { z } from 'zod';
import { addDays, Currency, daySchema, reasonSchema, Refusal, strict } from '#core';
import { EventStore, Write } from '#platform/event-store';
import { write } from '#platform/operations';
import { counting } from '#book/adjustments';
import { CashBook } from './cash-book.js';
import { type CashResult, cashResultSchema, eventOf } from './record-cash.js';
import type { Settlement } from './settlement.js';
import { printCash } from './print-cash.js';

export const reversalInput = strict({
  date: daySchema.optional().describe('The default is today'),
  reason: reasonSchema,
});

/** Undoes a cash entry with a new one, as when a cheque bounces or an entry was keyed wrongly. */
export class ReverseEntry extends Write<z.output<typeof reversalInput> & { number: number }, CashResult> {}

@CommandHandler(ReverseEntry)
export class ReverseEntryHandler implements ICommandHandler<ReverseEntry> {
  constructor(private readonly store: EventStore) {}

  execute({ input, author }: ReverseEntry): Promise<CashResult> {
    return this.store.write(author, async (tx) => {
      await tx.exclusive();
      const today = await tx.today();
      const { number, reason } = input;
      const row = await tx.sql.first<{ data: string; reversed: boolean }>(
        'SELECT data, EXISTS (SELECT FROM settlements WHERE reverses = $1) AS reversed FROM settlements JOIN events USING (position) WHERE number = $1',
        [number],
      );
      if (!row) throw new Refusal('not-found', `There is no cash entry ${number}. List them with retro payments.`);
      const result = { dryRun: author.dryRun === true, recorded: [], repeated: 1, warnings: [] };
      if (row.reversed) return result;

      const { source, ...original } = JSON.parse(row.data) as Settlement;
      const date = input.date ?? (original.date > today ? original.date : today);
      const refuse = (message: string): Refusal => new Refusal('invalid-entry', message);
      if (original.type === 'reversal')
        throw refuse(`Entry ${number} is itself a reversal. Record the entry again instead.`);
      if (date < original.date || date > addDays(today, 1)) throw refuse(`Give a date from ${original.date} to today.`);
      const currency = Currency.of(original.currency);
      const negated = (amount: string): string => currency.format(-currency.parse(amount));
      const book = await CashBook.load(
        tx.sql,
        original.allocations.flatMap(({ document }) => document ?? []),
        [],
        [],
      );
      const reversal: Settlement = {
        ...original,
        number: book.last + 1,
        type: 'reversal',
        date,
        amount: negated(original.amount),
        allocations: original.allocations.map(({ document, amount }) => ({ document, amount: negated(amount) })),
        reverses: { number, type: original.type },
      };
      book.enter(reversal);
      if (book.onAccount(original.payer, original.currency) < 0n)
        throw refuse('What it left on account has since been used. Reverse that offset or refund first.');
      await tx.append([eventOf(reversal, reason)]);
      return { ...result, recorded: [reversal], repeated: 0 };
    });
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
      unless: { type: 'reversal' },
    },
  }),
];
