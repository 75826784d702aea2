import { mkdir } from 'node:fs/promises';
import { join } from 'node:path';
import { type IQueryHandler, QueryHandler } from '@nestjs/cqrs';
import { z } from 'zod';
import { mapAhead, strict } from '#core';
import { chosenDocuments, type DocumentChoice, documentChoice, isOneChoice, ONE_CHOICE } from '#finance/invoicing';
import { Ask, EventStore } from '#platform/event-store';
import { outputFlags, query, type Terminal } from '#platform/operations';
import { writeZip, type ZipEntry } from '#platform/tables';
import { DOCUMENT_FORMATS, type DocumentFormat, type Rendered, RenderDocument } from './render-document.js';

const AT_ONCE = 4;
/** For fewer documents, starting the threads takes longer than they save. */
const WORTH_THREADS = 50;

const documentOptions = strict({
  ...documentChoice,
  format: z.enum(DOCUMENT_FORMATS),
  output: z.string().optional(),
  folder: z.string().default('.'),
  longNames: z.boolean().optional(),
  archive: z.string().optional(),
})
  .refine(isOneChoice, ONE_CHOICE)
  .refine(
    ({ numbers, output }) => !output || numbers?.length === 1,
    '--output takes one document. For more, give --folder or --archive.',
  );

/** The numbers that a choice stands for. It refuses one that is not there, before any file is begun. */
export class ChooseDocuments extends Ask<DocumentChoice, number[]> {}

@QueryHandler(ChooseDocuments)
export class ChooseDocumentsHandler implements IQueryHandler<ChooseDocuments> {
  constructor(private readonly store: EventStore) {}

  async execute({ input }: ChooseDocuments): Promise<number[]> {
    const documents = await this.store.read(undefined, (view) => chosenDocuments(view, input));
    return [...new Set(input.numbers ?? documents.map(({ number }) => number))];
  }
}

/** One zip, whose files are named for people. */
export function archiveOf(
  numbers: readonly number[],
  format: DocumentFormat,
  render: (number: number) => Promise<Rendered>,
): AsyncIterable<Buffer> {
  async function* entries(): AsyncGenerator<ZipEntry> {
    for await (const { longName, content } of mapAhead(numbers, AT_ONCE, render))
      yield { path: `${longName}.${format}`, content };
  }
  return writeZip(entries());
}

async function writeDocuments(terminal: Terminal): Promise<void> {
  const format = terminal.format(DOCUMENT_FORMATS) ?? 'pdf';
  const { output, folder, longNames, archive, ...choice } = terminal.input(documentOptions, { format });
  const files: string[] = [];
  const warnings = new Set<string>();
  await terminal.withLedger(async (ledger) => {
    const numbers = await ledger.ask(new ChooseDocuments(choice));
    const render = async (number: number): Promise<Rendered> => {
      const rendered = await ledger.ask(
        new RenderDocument({ number, format, onThread: numbers.length >= WORTH_THREADS }),
      );
      for (const warning of rendered.warnings) warnings.add(warning);
      return rendered;
    };
    if (archive) {
      files.push(archive);
      return terminal.deliver(archiveOf(numbers, format, render), archive);
    }
    for await (const { name, longName, content } of mapAhead(numbers, AT_ONCE, render)) {
      if (!output && files.length === 0) await mkdir(folder, { recursive: true });
      const file = output ?? join(folder, `${longNames ? longName : name}.${format}`);
      await terminal.deliver([Buffer.from(content)], file);
      files.push(file);
    }
  });
  terminal.note(...warnings);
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
      examples: ['17', '17 -o statement.xlsx', '--all --folder out --long-names', '--all --archive bills.zip'],
      flags: {
        ...outputFlags(DOCUMENT_FORMATS, 'pdf'),
        output: { short: 'o', value: 'file', help: 'The file, for one document' },
        folder: { value: 'dir', help: 'The folder (default: the current one)' },
        longNames: { kind: 'switch', help: 'Put the payer and the contract in the name of each file' },
        archive: { value: 'file', help: 'Write one zip, with such names' },
        run: { value: 'id', help: 'Every document of one run' },
        all: { kind: 'switch', help: 'Every document' },
      },
      run: writeDocuments,
    },
  }),
];
