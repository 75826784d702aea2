import type { Contribution } from '#platform/event-store';
import { approvalOperations, DecideApprovalHandler } from './decide-approval.js';
import { CreditNoteIssued, InvoiceIssued, invoiceRecords } from './invoice-records.js';
import { INVOICE_INVARIANTS } from './invoice-invariants.js';
import { Issuer } from './issue-documents.js';
import { invoiceQueries, ListInvoicesHandler } from './list-invoices.js';

export { chosenDocuments, type DocumentChoice, documentChoice, isOneChoice, ONE_CHOICE } from './choose-documents.js';
export { type Approval, DecideApproval } from './decide-approval.js';
export { describeIssued, type Issued, issuedSchema, labelOf } from './invoice-records.js';
export { warnBeforeIssuing } from './issue-slips.js';
export { messagesBy, withSendings } from './sendings.js';
export { Issuer } from './issue-documents.js';
export { invoiceColumns, ListInvoices } from './list-invoices.js';
export { type Invoice, invoiceSchema, readInvoice, selectInvoices } from './read-invoices.js';

export const invoicing: Contribution = {
  events: [InvoiceIssued, CreditNoteIssued],
  projections: [invoiceRecords],
  invariants: INVOICE_INVARIANTS,
  providers: [Issuer, ListInvoicesHandler, DecideApprovalHandler],
  operations: [...invoiceQueries, ...approvalOperations],
};
