import type { Content, TDocumentDefinitions } from 'pdfmake/interfaces.js';
import { GREY, remark, RULED } from './parts.js';

const MAX_NAMED = 20;

/** All that a PDF holds, as plain data, so that another thread can set it. */
export interface Paper {
  title: string;
  author?: string;
  /** Its date. It is never the clock's, so that the same content is the same file each time. */
  instant: string;
  size: 'LETTER' | 'A4';
  footer: string;
  content: Content[];
  /** Files of fonts to try before those that are installed. */
  fonts: string[];
}

export interface Printed {
  content: Uint8Array;
  /** The letters that no font has. */
  unprinted: string[];
}

function noteOn(unprinted: readonly string[]): Content[] {
  if (unprinted.length === 0) return [];
  const codes = unprinted.map((letter) => `U+${letter.codePointAt(0)!.toString(16).toUpperCase().padStart(4, '0')}`);
  const named = codes.slice(0, MAX_NAMED).join(' ') + (codes.length > MAX_NAMED ? ' and more' : '');
  return [remark(`No font was at hand for the letters that stand here as \uFFFD. They are ${named}.`)];
}

export async function writePdf(paper: Paper): Promise<Printed> {
  const { default: pdfmake } = await import('pdfmake');
  const lettering = new (await import('./lettering.js')).Lettering(paper.fonts);
  const content = lettering.of(paper.content);
  const footer = lettering.of({ text: paper.footer });
  const unprinted = [...lettering.unprinted];

  const definition: TDocumentDefinitions = {
    pageSize: paper.size,
    pageMargins: [48, 48, 48, 52],
    defaultStyle: { fontSize: 9, lineHeight: 1.1 },
    info: {
      title: paper.title,
      author: paper.author ?? 'Retroledger',
      creator: 'Retroledger',
      creationDate: new Date(paper.instant),
    },
    content: [...noteOn(unprinted), ...content],
    footer: (page, pages) => ({
      columns: [structuredClone(footer), { text: `Page ${page} of ${pages}`, alignment: 'right', width: 80 }],
      margin: [48, 18, 48, 0],
      fontSize: 8,
      color: GREY,
    }),
  };
  // These are shared by the process, and read at once by createPdf.
  pdfmake.setFonts(lettering.fonts);
  pdfmake.setTableLayouts({ ruled: RULED });
  pdfmake.setUrlAccessPolicy(() => false);
  pdfmake.setLocalAccessPolicy((path) => lettering.files.includes(path));
  return { content: await pdfmake.createPdf(definition).getBuffer(), unprinted };
}
