import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { z } from 'zod';
import { type Author, EventStore, type NewEvent, Write } from '#platform/event-store';
import { checkFileCount, type FileOptions, fileOptions } from '#book/intake';
import { Findings, grouped, Refusal, strict, warningSchema } from '#core';
import type { Source } from '#platform/tables';
import { type Cli, fileImport, write } from '#platform/operations';
import { FILE_FIELDS } from '#book/contracts';
import { CashBook } from './cash-book.js';
import { decideSettlement, type Entry, entryInput } from './decide-settlement.js';
import { type PlacedEntry, readEntries, signClashes } from './read-entries.js';
import { type Settlement, SETTLEMENT_EVENTS, settlementSchema } from './settlement.js';
import { printCash } from './print-cash.js';

export const cashResultSchema = z.object({
  dryRun: z.boolean(),
  recorded: z.array(settlementSchema),
  repeated: z.number().describe('Entries that were already recorded'),
  warnings: z.array(warningSchema),
});
export type CashResult = z.output<typeof cashResultSchema>;

export function eventOf(settlement: Settlement, reason: string | undefined): NewEvent {
  return SETTLEMENT_EVENTS[settlement.type].of(`payer:${settlement.payer}`, settlement, {
    effective: settlement.date,
    reason,
  });
}

/** One entry, or all the entries in some files. It is all or nothing. */
export class RecordCash extends Write<{ entry: Entry } | (FileOptions & { sources: Source[] }), CashResult> {}

@CommandHandler(RecordCash)
export class RecordCashHandler implements ICommandHandler<RecordCash> {
  constructor(private readonly store: EventStore) {}

  async execute({ input, author }: RecordCash): Promise<CashResult> {
    const findings = new Findings('invalid-entries');
    if ('entry' in input) return this.record([input], findings, author);
    checkFileCount(input.sources);
    const files: PlacedEntry[][] = [];
    for (const source of input.sources)
      await readEntries(source, input, findings).then(
        (read) => files.push(read),
        (error) => findings.absorb(error, source.name),
      );
    return this.record(files.flat(), findings, author);
  }

  private record(entries: readonly PlacedEntry[], findings: Findings, author: Author): Promise<CashResult> {
    return this.store.write(author, async (tx) => {
      await tx.exclusive();
      const today = await tx.today();
      const all = entries.map(({ entry }) => entry);
      const book = await CashBook.load(
        tx.sql,
        all.flatMap(({ documents }) => documents),
        all.flatMap(({ reference }) => reference ?? []),
        all.map(({ date }) => date ?? today),
      );
      const events: NewEvent[] = [];
      for (const placed of entries) {
        const settlement = decide(placed, book, today, findings);
        if (!settlement) continue;
        book.enter(settlement);
        events.push(eventOf(settlement, placed.entry.reason));
      }
      findings.refuseIfFaulty();
      await tx.append(events);
      const recorded = events.map(({ data }) => data as Settlement);
      return {
        dryRun: author.dryRun === true,
        recorded,
        repeated: entries.length - events.length,
        warnings: findings.warnings,
      };
    });
  }
}

function decide(placed: PlacedEntry, book: CashBook, today: string, findings: Findings): Settlement | undefined {
  const { entry, place, source } = placed;
  let decided: ReturnType<typeof decideSettlement>;
  try {
    decided = decideSettlement(entry, book, today);
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    return void findings.fault({ ...place, message: error.message });
  }
  const { settlement, repeated } = decided;
  const clash = signClashes(placed, settlement);
  if (clash) findings.fault({ ...place, message: clash });
  if (repeated) {
    const message = `entry ${settlement.number}${book.isReversed(settlement) ? ', since reversed' : ''}`;
    return void findings.warn(
      'repeated-entry',
      'It is already recorded, and counts once. If it is another one, give it a reference of its own.',
      { ...place, message },
    );
  }
  const excess = settlement.allocations.find(({ document }) => !document);
  if (excess && entry.type === 'payment') {
    const message = `${grouped(excess.amount)} ${settlement.currency} of ${settlement.payer}`;
    findings.warn(
      'held-on-account',
      'No invoice takes all of a payment. The rest is held on account, to offset or refund.',
      { ...place, message },
    );
  }
  return { ...settlement, source };
}

function entryCommand(type: Entry['type'], summary: string, example: string): Cli<CashResult> {
  return {
    usage: type,
    section: 'Bill and collect',
    summary,
    examples: [example],
    omit: ['type', 'documents'],
    flags: {
      invoice: { kind: 'list', value: 'number', help: 'An invoice that it settles' },
      creditNote: { kind: 'list', value: 'number', help: 'A credit note that it settles' },
    },
    read: (terminal) => {
      const invoices = terminal.take<string[]>('invoice') ?? [];
      const creditNotes = terminal.take<string[]>('creditNote') ?? [];
      return { type, documents: [...invoices, ...creditNotes] };
    },
    print: printCash,
  };
}

export const cashOperations = [
  write({
    name: 'recordCash',
    summary: 'Record a payment, refund, offset or write-off',
    route: 'POST /v1/payments',
    role: 'finance',
    input: entryInput,
    fields: {
      documents: { hint: 'Their numbers, such as 12; 15' },
      amount: { hint: 'Without a sign or separators' },
      currency: { value: 'code' },
      payer: { value: 'name' },
      date: { label: 'Date, if not today' },
      reference: { value: 'text' },
    },
    result: cashResultSchema,
    request: (entry, author) => new RecordCash({ entry }, author),
    cli: [
      entryCommand(
        'payment',
        'Record money received; what no invoice takes is held on account',
        '--invoice 17 --amount 12500.40 --date 2025-08-04 --reference WIRE-88231',
      ),
      entryCommand(
        'refund',
        'Record money paid out, on a credit note or from what is held on account',
        '--credit-note 18 --amount 900 --reference CHK-1042',
      ),
      entryCommand(
        'offset',
        'Set credit notes, or money held on account, against invoices',
        '--invoice 17 --credit-note 18',
      ),
      entryCommand('write-off', 'Give up what is left of a document', '--invoice 17 --reason "Bank charges"'),
    ],
    console: {
      on: 'cash',
      label: 'Record cash',
      primary: true,
      prefilled: true,
      ask: ['type', 'documents', 'amount', 'date', 'reference', 'payer', 'currency', 'reason'],
    },
  }),
  fileImport({
    name: 'importPayments',
    of: 'payments',
    summary: 'Record payments, refunds, offsets and write-offs from files',
    role: 'finance',
    input: strict(fileOptions),
    fields: FILE_FIELDS,
    result: cashResultSchema,
    request: (input, author) => new RecordCash(input, author),
    cli: { examples: ['bank.csv'], print: printCash },
    console: {
      label: 'Payments',
      outcome: {
        text: 'Cash entries: {recorded.length} new.',
        next: { to: '/finance/payments', label: 'Go to payments' },
      },
    },
  }),
];
