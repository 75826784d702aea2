import { createRequire } from 'node:module';
import type { TDocumentDefinitions, TFontDictionary } from 'pdfmake/interfaces.js';
import { type Statement, titleOfDocument } from '../statement.js';
import { cover } from './cover.js';
import { ownLines } from './own-lines.js';
import { GREY } from './parts.js';
import { subjectLosses } from './subject-losses.js';
import { calculation, history, losses, provenance } from './workings.js';

export async function renderPdf(statement: Statement): Promise<Buffer> {
  const { default: pdfmake } = await import('pdfmake');
  const fonts = createRequire(import.meta.url)('pdfmake/fonts/Roboto.js') as TFontDictionary;
  const files: unknown[] = Object.values(fonts.Roboto!);
  pdfmake.setFonts(fonts);
  pdfmake.setUrlAccessPolicy(() => false);
  pdfmake.setLocalAccessPolicy((path) => files.includes(path));

  const { invoice, settings } = statement;
  const title = titleOfDocument(invoice);
  const definition: TDocumentDefinitions = {
    pageSize: ['USD', 'CAD'].includes(invoice.currency) ? 'LETTER' : 'A4',
    pageMargins: [48, 48, 48, 52],
    defaultStyle: { fontSize: 9, lineHeight: 1.1 },
    // Dated by its event and not by the clock, so that it is the same file each time.
    info: {
      title,
      author: settings.issuerName ?? 'Retroledger',
      creator: 'Retroledger',
      creationDate: new Date(invoice.recordedAt),
    },
    content: [
      ...cover(statement),
      ...(invoice.cancels
        ? []
        : [calculation, history, losses, subjectLosses, ownLines].flatMap((part) => part(statement))),
      provenance(statement),
    ],
    footer: (page, pages) => ({
      columns: [
        `${title}, ${invoice.contract.slice(0, 60)}`,
        { text: `Page ${page} of ${pages}`, alignment: 'right', width: 80 },
      ],
      margin: [48, 18, 48, 0],
      fontSize: 8,
      color: GREY,
    }),
  };
  return pdfmake.createPdf(definition).getBuffer();
}
