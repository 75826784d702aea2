import type { Contribution } from '#platform/event-store';
import { documentQueries, RenderDocumentHandler } from './render-document.js';

export { DOCUMENT_FORMATS, type Rendered, RenderDocument } from './render-document.js';

export const documents: Contribution = { providers: [RenderDocumentHandler], operations: documentQueries };
