import { type Answer, answerOf, api, asForm } from '../../api';
import type { Field } from '../../parts/fields';

export type Imported = Answer<'importLosses'> | Answer<'importContracts'> | Answer<'importPayments'>;

const READING: Field[] = [
  { name: 'decimal', label: 'Decimal mark', options: ['', 'point', 'comma'], none: 'As the file shows' },
  { name: 'dates', label: 'Order of dates', options: ['', 'mdy', 'dmy'], none: 'As the file shows' },
  { name: 'sheet' },
  { name: 'separator' },
  { name: 'encoding' },
];

export const IMPORTS = {
  losses: {
    label: 'Loss runs',
    role: 'analyst',
    maps: true,
    options: [
      { name: 'valuation', label: 'Valuation, if not stated', type: 'date' },
      { name: 'policy', label: 'Policy, if not stated' },
      { name: 'missing', label: 'Claims that have vanished', options: ['', 'keep', 'drop'], none: 'Stop and ask' },
      { name: 'reason', label: 'Reason for a restatement' },
      ...READING,
      { name: 'mapping', label: 'Use a saved mapping' },
      { name: 'saveMapping', label: 'Save this mapping as' },
      { name: 'complete', label: 'Other contracts', options: ['', 'true'], none: 'Leave unvalued' },
    ] as Field[],
    send: (files: File[], query: object) =>
      answerOf(api.POST('/v1/imports/losses', { ...asForm(files), params: { query } })),
    summary: ({ valued, restated, unchanged }: Answer<'importLosses'>) =>
      `Valuations: ${valued} new, ${restated} restated, ${unchanged} unchanged.`,
    next: ['/runs', 'Go to runs'],
  },
  contracts: {
    label: 'Contracts',
    role: 'analyst',
    maps: false,
    options: [{ name: 'reason', label: 'Reason, to endorse those that differ' }, ...READING] as Field[],
    send: (files: File[], query: object) =>
      answerOf(api.POST('/v1/imports/contracts', { ...asForm(files), params: { query } })),
    summary: ({ recorded, endorsed, unchanged }: Answer<'importContracts'>) =>
      `Contracts: ${recorded} new, ${endorsed} endorsed, ${unchanged} unchanged.`,
    next: ['/contracts', 'Go to contracts'],
  },
  payments: {
    label: 'Payments',
    role: 'finance',
    maps: false,
    options: READING,
    send: (files: File[], query: object) =>
      answerOf(api.POST('/v1/imports/payments', { ...asForm(files), params: { query } })),
    summary: ({ recorded }: Answer<'importPayments'>) => `Cash entries: ${recorded.length} new.`,
    next: ['/finance/payments', 'Go to payments'],
  },
} as const;
