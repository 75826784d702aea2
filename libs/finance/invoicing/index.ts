import type { Contribution } from '#platform/event-store';
import { approvalOperations, DecideApprovalHandler } from './decide-approval.js';
import { CreditNoteIssued, INVOICE_INVARIANTS, InvoiceIssued, invoiceRecords } from './invoice-records.js';
import { Issuer } from './issue-documents.js';
import { invoiceQueries, ListInvoicesHandler } from './list-invoices.js';

export { type Approval, DecideApproval } from './decide-approval.js';
export type { Issued } from './invoice-records.js';
export { Issuer } from './issue-documents.js';
export {
  type Invoice,
  invoiceColumns,
  invoiceSchema,
  ListInvoices,
  readInvoice,
  selectInvoices,
} from './list-invoices.js';

export const invoicing: Contribution = {
  events: [InvoiceIssued, CreditNoteIssued],
  projections: [invoiceRecords],
  invariants: INVOICE_INVARIANTS,
  providers: [Issuer, ListInvoicesHandler, DecideApprovalHandler],
  operations: [...invoiceQueries, ...approvalOperations],
};
