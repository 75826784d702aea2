import type { Contribution } from '#platform/event-store';
import { RenderDocumentHandler } from './render-document.js';
import { letterQueries, RenderLetterHandler } from './render-letter.js';
import { ChooseDocumentsHandler, documentQueries } from './write-documents.js';

export { longName } from './file-names.js';
export { type Letter, type LetterRequest, netOf, overdueAmong, readLetter } from './letters.js';
export { billPaper } from './pdf/bill.js';
export { LETTER_TITLES, letterPaper } from './pdf/letter.js';
export { titleOfItem } from './pdf/letterhead.js';
export { printPaper, warningOfLetters } from './printing.js';
export { DOCUMENT_FORMATS, type Rendered, RenderDocument, renderDocument } from './render-document.js';
export { letterInput, letterOptions, refuseBackwards } from './render-letter.js';
export { readExplained, titleOfDocument } from './statement.js';
export { archiveOf, ChooseDocuments } from './write-documents.js';

export const documents: Contribution = {
  providers: [RenderDocumentHandler, ChooseDocumentsHandler, RenderLetterHandler],
  operations: [...documentQueries, ...letterQueries],
};
