import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { z } from 'zod';
import { EventStore, Write } from '#platform/event-store';
import { type FileOptions, fileOptions, printTableReport, tableReportSchema } from '#book/intake';
import { requestNumber, SecondPerson } from '#book/requests';
import { Findings, strict, warningSchema } from '#core';
import type { Source } from '#platform/tables';
import { type Cli, fileImport, write } from '#platform/operations';
import { FILE_FIELDS } from '#book/contracts';
import { appliedSchema } from './applied.js';
import { type Entry, entryInput } from './entry.js';
import { enterCash, largeEntry } from './enter-cash.js';
import { readEntries } from './read-entries.js';
import { settlementSchema } from './settlement.js';
import { printCash } from './print-cash.js';

export const cashResultSchema = z.object({
  dryRun: z.boolean(),
  recorded: z.array(settlementSchema),
  repeated: z.number().describe('Entries that were already recorded'),
  allocation: z.array(appliedSchema).optional().describe('What each document had open, takes, and is left with'),
  warnings: z.array(warningSchema),
  request: requestNumber,
  files: z.array(tableReportSchema).optional().describe('Of an import: how each file was read'),
  requests: z.array(z.number()).optional().describe('Of an import: one for each entry that waits for a second person'),
});
export type CashResult = z.output<typeof cashResultSchema>;

/** One entry, or all the entries in some files. It is all or nothing. */
export class RecordCash extends Write<{ entry: Entry } | (FileOptions & { sources: Source[] }), CashResult> {}

@CommandHandler(RecordCash)
export class RecordCashHandler implements ICommandHandler<RecordCash> {
  constructor(
    private readonly store: EventStore,
    private readonly secondPerson: SecondPerson,
  ) {
    secondPerson.register(largeEntry);
  }

  async execute({ input, author }: RecordCash): Promise<CashResult> {
    const findings = new Findings('invalid-entries');
    const { records: entries, files } =
      'entry' in input
        ? { records: [{ entry: input.entry }], files: undefined }
        : await readEntries(input.sources, input, findings);
    return this.store.write(author, async (tx) => {
      await tx.exclusive();
      const { entered, large } = await enterCash(tx, entries, findings);
      const result = { dryRun: author.dryRun === true, ...entered, files };
      const requests: number[] = [];
      for (const { asked, move } of large) requests.push(await this.secondPerson.ask(tx, largeEntry, asked, [move]));
      if (requests.length === 0) return result;
      if ('entry' in input) return { ...result, request: requests[0] };
      const message = 'An entry waits for a second person, and is not recorded yet.';
      for (const request of requests) findings.warn('second-person', message, { message: `request ${request}` });
      return { ...result, requests, warnings: findings.warnings };
    });
  }
}

function entryCommand(type: Entry['type'], summary: string, ...examples: string[]): Cli<CashResult> {
  return {
    usage: type,
    section: 'Bill and collect',
    summary,
    examples,
    omit: ['type', 'documents', 'less'],
    flags: {
      invoice: { kind: 'list', value: 'number', help: 'An invoice that it settles. 17=500.00 gives it its own amount' },
      creditNote: {
        kind: 'list',
        value: 'number',
        help: 'A credit note that it settles, or that is taken off a payment',
      },
    },
    read: (terminal) => {
      const invoices = terminal.take<string[]>('invoice') ?? [];
      const creditNotes = terminal.take<string[]>('creditNote') ?? [];
      if (type === 'payment') return { type, documents: invoices, less: creditNotes };
      if (type === 'refund') return { type, documents: creditNotes, less: invoices };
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
      documents: { hint: 'Invoices and credit notes, such as 12; 15=500.00' },
      amount: { hint: 'Such as 1,250.50' },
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
        '--invoice 17 --invoice 21=500.00 --credit-note 18 --amount 12,100.40 --dry-run',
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
      previewed: true,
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
    cli: {
      examples: ['bank.csv'],
      print: (result) => [...result.files!.flatMap(printTableReport), ...printCash(result)],
    },
    console: {
      label: 'Payments',
      outcome: {
        text: 'Cash entries: {recorded.length} new.',
        next: { to: '/finance/payments', label: 'Go to payments' },
      },
    },
  }),
];
