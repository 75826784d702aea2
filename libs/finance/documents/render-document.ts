import { buffer } from 'node:stream/consumers';
import { type IQueryHandler, QueryHandler } from '@nestjs/cqrs';
import { Ask, EventStore, type View } from '#platform/event-store';
import { Threads } from '#platform/jobs';
import { writeXlsx } from '#platform/tables';
import { longName } from './file-names.js';
import { billPaper } from './pdf/bill.js';
import { printPaper, warningOfLetters } from './printing.js';
import { readExplained, readStatement, type Statement, titleOfDocument } from './statement.js';

export const DOCUMENT_FORMATS = ['pdf', 'xlsx'] as const;
export type DocumentFormat = (typeof DOCUMENT_FORMATS)[number];

export interface Rendered {
  /** For its file, without an ending. It holds no user's text. */
  name: string;
  /** The same with the payer and the contract. */
  longName: string;
  content: Uint8Array;
  warnings: string[];
}

const NO_ISSUER = 'No issuer was set when this was issued. For later documents: retro settings set "issuerName=..."';

function rendered({ invoice, settings }: Statement, content: Uint8Array, unprinted: string[] = []): Rendered {
  const name = `${invoice.type}-${invoice.number}`;
  const warnings = warningOfLetters(titleOfDocument(invoice), unprinted);
  if (settings.issuerName === undefined) warnings.push(NO_ISSUER);
  return { name, longName: longName([invoice.payer, invoice.contract], name), content, warnings };
}

export async function renderDocument(
  view: View,
  number: number,
  format: DocumentFormat,
  threads?: Threads,
): Promise<Rendered> {
  if (format === 'xlsx') {
    const statement = await readStatement(view, number);
    const { statementSheets } = await import('./workbook/statement-sheets.js');
    return rendered(statement, await buffer(writeXlsx(statementSheets(statement))));
  }
  const statement = await readExplained(view, number);
  const { content, unprinted } = await printPaper(view, billPaper(statement), threads);
  return rendered(statement, content, unprinted);
}

/** Documents are rendered when they are asked for, so a run never waits for one. */
export class RenderDocument extends Ask<{ number: number; format: DocumentFormat; onThread?: boolean }, Rendered> {}

@QueryHandler(RenderDocument)
export class RenderDocumentHandler implements IQueryHandler<RenderDocument> {
  constructor(
    private readonly store: EventStore,
    private readonly threads: Threads,
  ) {}

  execute({ input: { number, format, onThread } }: RenderDocument): Promise<Rendered> {
    return this.store.read(undefined, (view) =>
      renderDocument(view, number, format, onThread ? this.threads : undefined),
    );
  }
}
