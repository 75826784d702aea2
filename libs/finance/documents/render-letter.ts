import { type IQueryHandler, QueryHandler } from '@nestjs/cqrs';
import { z } from 'zod';
import { daySchema, line, Refusal, strict } from '#core';
import { accountNamed } from '#finance/cash';
import { Ask, EventStore, knownAtSchema, todayAt } from '#platform/event-store';
import { query, type Terminal } from '#platform/operations';
import { longName } from './file-names.js';
import { LETTERS, readLetter } from './letters.js';
import { LETTER_TITLES, letterPaper } from './pdf/letter.js';
import { printPaper, warningOfLetters } from './printing.js';
import type { Rendered } from './render-document.js';

export const letterOptions = {
  asOf: daySchema.optional().describe('The day that it bears. The default is today'),
  from: daySchema.optional().describe('For a statement: also list the movements from this day'),
  daysOverdue: z.coerce
    .number()
    .int()
    .min(1)
    .max(3650)
    .optional()
    .describe('For a reminder: how late an invoice must be. The default is 1'),
};

export const letterInput = strict({
  kind: z.enum(LETTERS),
  payer: line(300),
  ...letterOptions,
  knownAt: knownAtSchema,
});

export function refuseBackwards({ from, asOf }: { from?: string; asOf: string }): void {
  if (from !== undefined && from > asOf)
    throw new Refusal('invalid-input', `from: ${from} is after ${asOf}. Give an earlier day.`);
}

export class RenderLetter extends Ask<z.output<typeof letterInput>, Rendered> {}

@QueryHandler(RenderLetter)
export class RenderLetterHandler implements IQueryHandler<RenderLetter> {
  constructor(private readonly store: EventStore) {}

  execute({ input: { knownAt, asOf = todayAt(knownAt), ...request } }: RenderLetter): Promise<Rendered> {
    refuseBackwards({ ...request, asOf });
    return this.store.read(knownAt, async (view) => {
      const payer = await accountNamed(view, request.payer);
      const letter = await readLetter(view, { ...request, payer, asOf });
      if (letter.kind === 'reminder' && letter.items.length === 0)
        throw new Refusal(
          'not-found',
          `${payer} has nothing to be reminded of: nothing undisputed is overdue, or our credits cover it.`,
        );
      const { content, unprinted } = await printPaper(view, letterPaper(letter));
      const name = `${letter.kind}-${asOf}`;
      return {
        name,
        longName: longName([payer], name),
        content,
        warnings: warningOfLetters(LETTER_TITLES[letter.kind], unprinted),
      };
    });
  }
}

async function writeLetter(terminal: Terminal): Promise<void> {
  const output = terminal.take('output');
  const request = new RenderLetter(terminal.input(letterInput));
  const { longName: name, content, warnings } = await terminal.withLedger((ledger) => ledger.ask(request));
  const file = output ?? `${name}.pdf`;
  await terminal.deliver([Buffer.from(content)], file);
  terminal.note(...warnings);
  terminal.print({ files: [file] }, () => []);
}

export const letterQueries = [
  // Its route streams a file, and is the API's own.
  query({
    name: 'renderLetter',
    summary: "Write a payer's statement or reminder as PDF",
    input: letterInput,
    request: (input) => new RenderLetter(input),
    cli: {
      usage: 'letter <kind> <payer>',
      section: 'Bill and collect',
      examples: ['statement "Alder Freight" --from 2025-07-01', 'reminder "Alder Freight"'],
      flags: { output: { short: 'o', value: 'file', help: 'The file (default: named after the payer and the day)' } },
      run: writeLetter,
    },
  }),
];
