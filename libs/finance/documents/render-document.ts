import { buffer } from 'node:stream/consumers';
import { type IQueryHandler, QueryHandler } from '@nestjs/cqrs';
import { join } from 'node:path';
import { mkdir } from 'node:fs/promises';
import { z } from 'zod';
import { Ask, EventStore } from '#platform/event-store';
import { writeXlsx } from '#platform/tables';
import { type Buses, outputFlags, query, type Terminal } from '#platform/operations';
import { counting } from '#book/adjustments';
import { strict } from '#core';
import { ListInvoices } from '#finance/invoicing';
import { readStatement } from './statement.js';

export const DOCUMENT_FORMATS = ['pdf', 'xlsx'] as const;

export interface Rendered {
  /** For its file, without an ending. */
  name: string;
  content: Buffer;
  hasIssuer: boolean;
}

/** Documents are rendered when they are asked for, so a run never waits for one. */
export class RenderDocument extends Ask<{ number: number; format: (typeof DOCUMENT_FORMATS)[number] }, Rendered> {}

@QueryHandler(RenderDocument)
export class RenderDocumentHandler implements IQueryHandler<RenderDocument> {
  constructor(private readonly store: EventStore) {}

  async execute({ input: { number, format } }: RenderDocument): Promise<Rendered> {
    const statement = await this.store.read(undefined, (view) => readStatement(view, number));
    const content =
      format === 'pdf'
        ? await (await import('./pdf/render-pdf.js')).renderPdf(statement)
        : await buffer(writeXlsx((await import('./workbook/statement-sheets.js')).statementSheets(statement)));
    return {
      name: `${statement.invoice.type}-${number}`,
      content,
      hasIssuer: statement.settings.issuerName !== undefined,
    };
  }
}

const documentOptions = strict({
  numbers: z.array(counting).optional(),
  run: z.uuid().optional(),
  all: z.boolean().optional(),
  format: z.enum(DOCUMENT_FORMATS),
  output: z.string().optional(),
  folder: z.string().default('.'),
})
  .refine(
    ({ numbers, run, all }) => [numbers, run, all].filter(Boolean).length === 1,
    'Give document numbers, or --run, or --all.',
  )
  .refine(
    ({ numbers, output }) => !output || numbers?.length === 1,
    '--output takes one document. For more, give --folder.',
  );

async function numbersOf(ledger: Buses, run: string | undefined): Promise<number[]> {
  const invoices = await ledger.all((page) => new ListInvoices({ run, ...page }));
  return invoices.map(({ number }) => number);
}

async function writeDocuments(terminal: Terminal): Promise<void> {
  const format = terminal.format(DOCUMENT_FORMATS) ?? 'pdf';
  const { numbers, run, output, folder } = terminal.input(documentOptions, { format });
  const files: string[] = [];
  await terminal.withLedger(async (ledger) => {
    let anonymous = false;
    for (const number of numbers ?? (await numbersOf(ledger, run))) {
      const { name, content, hasIssuer } = await ledger.ask(new RenderDocument({ number, format }));
      if (!output) await mkdir(folder, { recursive: true });
      const file = output ?? join(folder, `${name}.${format}`);
      await terminal.deliver([content], file);
      files.push(file);
      anonymous ||= !hasIssuer;
    }
    if (anonymous)
      terminal.note('No issuer was set when this was issued. For later documents: retro settings set "issuerName=..."');
  });
  terminal.print({ files }, () => []);
}

export const documentQueries = [
  // Its route streams a file, and is the API's own.
  query<RenderDocument['input'], object, Rendered>({
    name: 'renderDocument',
    summary: 'Write invoices and credit notes as PDF, or as xlsx with live formulas',
    request: (input) => new RenderDocument(input),
    cli: {
      usage: 'document [numbers...]',
      section: 'Bill and collect',
      examples: ['17', '17 -o statement.xlsx', '--all --folder out'],
      flags: {
        ...outputFlags(DOCUMENT_FORMATS, 'pdf'),
        output: { short: 'o', value: 'file', help: 'The file, for one document' },
        folder: { value: 'dir', help: 'The folder (default: the current one)' },
        run: { value: 'id', help: 'Every document of one run' },
        all: { kind: 'switch', help: 'Every document' },
      },
      run: writeDocuments,
    },
  }),
];
