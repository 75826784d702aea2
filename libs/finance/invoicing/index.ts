import type { Contribution } from '#platform/event-store';
import { DecideApprovalHandler } from './decide-approval.js';
import { CreditNoteIssued, INVOICE_INVARIANTS, InvoiceIssued, invoiceRecords } from './invoice-records.js';
import { Issuer } from './issue-documents.js';
import { ListInvoicesHandler } from './list-invoices.js';

export { type Approval, approvalInput, approvalSchema, DecideApproval } from './decide-approval.js';
export type { Issued } from './invoice-records.js';
export { Issuer } from './issue-documents.js';
export {
  type Invoice,
  invoiceFilter,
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
};
