import type { Content } from 'pdfmake/interfaces.js';
import type { Paper } from '#platform/pdf';
import { evaluate } from '#rules/rating';
import { type ExplainedStatement, titleOfDocument } from '../statement.js';
import { claimList } from './claims.js';
import { cover, otherOpenDocuments } from './cover.js';
import { sizeFor } from './letterhead.js';
import { ownLines } from './own-lines.js';
import { subjectLosses } from './subject-losses.js';
import { slidingScale, treatyAccount } from './treaty-account.js';
import { whyItMoved } from './why.js';
import { calculation, history, losses, provenance } from './workings.js';

const PARTS = [
  whyItMoved,
  otherOpenDocuments,
  treatyAccount,
  slidingScale,
  calculation,
  history,
  losses,
  claimList,
  subjectLosses,
  ownLines,
];

function bodyOf(statement: ExplainedStatement): Content[] {
  if (statement.invoice.cancels) return otherOpenDocuments(statement);
  const evaluated = evaluate(statement.subject);
  return PARTS.flatMap((part) => part(statement, evaluated));
}

/** An invoice or a credit note. */
export function billPaper(statement: ExplainedStatement): Omit<Paper, 'fonts'> {
  const { invoice, settings } = statement;
  const title = titleOfDocument(invoice);
  return {
    title,
    author: settings.issuerName,
    instant: invoice.recordedAt,
    size: sizeFor(invoice.currency),
    footer: `${title}, ${[...invoice.contract].slice(0, 60).join('')}`,
    content: [...cover(statement), ...bodyOf(statement), provenance(statement)],
  };
}
