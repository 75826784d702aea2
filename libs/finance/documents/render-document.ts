import { buffer } from 'node:stream/consumers';
import { type IQueryHandler, QueryHandler } from '@nestjs/cqrs';
import { Ask, EventStore } from '#platform/event-store';
import { writeXlsx } from '#platform/tables';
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
