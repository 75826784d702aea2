import {
  adjustmentFilter,
  type AdjustmentView,
  bordereauFilter,
  type CessionView,
  ListAdjustments,
  ListCessions,
} from '#book/adjustments';
import {
  CompareInstants,
  comparisonFilter,
  type Difference,
  eventFilter,
  type EventView,
  ListEvents,
} from '#oversight/audit';
import {
  type Aged,
  ageingFilter,
  describeAllocations,
  entryFilter,
  type EntryView,
  ListAgeing,
  ListEntries,
  ListOpenItems,
  ListStatement,
  type OpenItem,
  openItemFilter,
  statementFilter,
  type StatementLine,
} from '#finance/cash';
import { contractFilter, type ContractView, ListContracts } from '#book/contracts';
import { knownAtSchema } from '#platform/event-store';
import { type Invoice, invoiceFilter, ListInvoices } from '#finance/invoicing';
import { jobFilter, type JobView, ListJobs } from '#platform/jobs';
import { claimFilter, type ClaimView, ListClaims, ListMappings, type SavedMapping } from '#book/losses';
import { identifier } from '#rules/rating';
import { strict } from '#core';
import { ListParties, type Party } from '#book/settings';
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

const asKnown = strict({ knownAt: knownAtSchema });
const shown = (value: unknown): string => (typeof value === 'string' ? value : JSON.stringify(value));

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
  compare: {
    read: whole(comparisonFilter, CompareInstants),
    columns: columns<Difference>(
      'contract',
      'currency',
      'before:money',
      'after:money',
      'change:money',
      'documents',
      {
        name: 'changed',
        value: ({ changed }) =>
          changed.map(({ term, before, after }) => `${term}: ${shown(before)} to ${shown(after)}`).join('; '),
      },
      {
        name: 'events',
        value: ({ events }) => events.map(({ type, actor, count }) => `${count} ${type} by ${actor}`).join('; '),
      },
    ),
  },
  payments: {
    read: paged(entryFilter, ListEntries),
    columns: columns<EntryView>(
      'number:count',
      'type',
      'date:day',
      'payer',
      'amount:money',
      'currency',
      'reference',
      { name: 'applied', value: describeAllocations },
      'reason',
      'actor?',
    ),
  },
  'open-items': {
    read: whole(openItemFilter, ListOpenItems),
    columns: columns<OpenItem>(
      'payer',
      'number:count',
      { name: 'contract', value: ({ contract }) => contract ?? '(on account)' },
      'due:day',
      'daysOverdue:count',
      'amount:money',
      'balance:money',
      'currency',
      'dispute',
    ),
  },
  ageing: {
    read: whole(ageingFilter, ListAgeing),
    columns: columns<Aged>(
      'payer',
      'currency',
      'notDue:money',
      'days1To30:money',
      'days31To60:money',
      'days61To90:money',
      'over90:money',
      'onAccount:money',
      'total:money',
      'disputed:money',
    ),
  },
  statement: {
    read: whole(statementFilter, ListStatement),
    columns: columns<StatementLine>(
      'date:day',
      'type',
      'number:count',
      'reference',
      'currency',
      'amount:money',
      'balance:money',
    ),
  },
  parties: { read: whole(asKnown, ListParties), columns: columns<Party>('name', 'address', 'contact', 'taxId') },
  mappings: {
    read: whole(asKnown, ListMappings),
    columns: columns<SavedMapping>('name', {
      name: 'reads',
      value: ({ map, options }) =>
        Object.entries({ ...map, ...options })
          .map((pair) => pair.join('='))
          .join('; '),
    }),
  },
  jobs: {
    read: paged(jobFilter, ListJobs),
    columns: columns<JobView>('id:count', 'kind', 'state', 'attempts:count', 'owedSince', 'run?', 'error'),
  },
} satisfies Record<string, List>;

export type ListName = keyof typeof LISTS;
