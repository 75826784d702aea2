import {
  adjustmentFilter,
  type AdjustmentView,
  bordereauFilter,
  type CessionView,
  ListAdjustments,
  ListCessions,
} from '#adjustments';
import { eventFilter, type EventView, ListEvents } from '#audit';
import { contractFilter, type ContractView, ListContracts } from '#contracts';
import { type Invoice, invoiceFilter, ListInvoices } from '#invoicing';
import { jobFilter, type JobView, ListJobs } from '#jobs';
import { claimFilter, type ClaimView, ListClaims } from '#losses';
import { identifier } from '#rating';
import { type Column, columns, type List, paged, whole } from './list.js';

const FIGURES = [
  'limitedLosses',
  'ratableLosses',
  'basicPremium',
  'convertedLosses',
  'excessLossPremium',
  'developmentPremium',
  'taxedPremium',
  'premium',
  'cededLoss',
  'reinstatementPremium',
  'commission',
  'profitCommission',
];
const figure = (name: string): Column<AdjustmentView> => ({
  name,
  type: 'money',
  detail: true,
  value: ({ figures }) => figures[name],
});

function summaryOf({ summary, claims = [] }: EventView): string {
  const figures = claims.map(
    ({ claim, paid = '-', incurred = '-', file, row }) =>
      `${claim}: paid ${paid}, incurred ${incurred}${file ? ` (${file}, row ${row})` : ''}`,
  );
  return figures.join('; ') || summary;
}

export const LISTS = {
  contracts: {
    read: paged(contractFilter, ListContracts),
    columns: columns<ContractView>(
      'id',
      'kind',
      'counterparty',
      'effective:day',
      'expiry:day',
      'currency',
      'deposit:money',
      'status',
      'held',
    ),
  },
  claims: {
    read: paged(claimFilter.extend({ contract: identifier }), ListClaims),
    columns: columns<ClaimView>(
      'claim',
      'valuation:day',
      'policy?',
      'occurrence',
      'lossDate:day',
      'status',
      'paid:money',
      'incurred:money',
      'alaePaid:money?',
      'alaeIncurred:money',
      'recovered:money',
      'excluded',
      'carriedFrom:day',
      'file',
      'row:count',
      'sha256?',
    ),
  },
  adjustments: {
    read: paged(adjustmentFilter, ListAdjustments),
    columns: columns<AdjustmentView>(
      'contract',
      'number:count',
      'revision:count',
      'valuation:day',
      'currency',
      'total:money',
      'billed:money',
      'amount:money',
      'status',
      'period:day?',
      'kind?',
      ...FIGURES.map(figure),
      'actor?',
      'recordedAt?',
    ),
  },
  invoices: {
    read: paged(invoiceFilter, ListInvoices),
    columns: columns<Invoice>(
      'number:count',
      'type',
      'contract',
      'adjustment:count',
      'revision:count?',
      'valuation:day?',
      'payer',
      'amount:money',
      'currency',
      'issued:day?',
      'due:day',
      'corrects:count',
      'actor?',
    ),
  },
  bordereau: {
    read: whole(bordereauFilter, ListCessions),
    columns: columns<CessionView>(
      'contract',
      'adjustment:count',
      'valuation:day',
      'occurrence',
      'lossDate:day',
      'claims?',
      'currency',
      'loss:money',
      'inLayer:money',
      'ceded:money',
      'retained:money',
    ),
  },
  audit: {
    read: paged(eventFilter, ListEvents),
    columns: columns<EventView>(
      'position:count',
      'recordedAt',
      'actor',
      'type',
      'contract',
      'effective:day?',
      { name: 'summary', value: summaryOf },
      'reason',
      'hash?',
    ),
  },
  jobs: {
    read: paged(jobFilter, ListJobs),
    columns: columns<JobView>('id:count', 'kind', 'state', 'attempts:count', 'owedSince', 'run?', 'error'),
  },
} satisfies Record<string, List>;

export type ListName = keyof typeof LISTS;
