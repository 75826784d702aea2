import type { Contribution } from '#platform/event-store';
import { RenderDocumentHandler } from './render-document.js';

export { DOCUMENT_FORMATS, RenderDocument } from './render-document.js';

export const documents: Contribution = { providers: [RenderDocumentHandler] };
