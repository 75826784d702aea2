import { printWaiting } from '#book/requests';
import { grouped } from '#core';
import { table } from '#platform/terminal';
import type { CashResult } from './record-cash.js';
import { describeAllocations } from './settlement.js';

const MAX_LISTED = 20;

export function printCash({ recorded, repeated, request, dryRun, allocation = [] }: CashResult): string[] {
  if (request !== undefined) return printWaiting(request);
  const rows = recorded
    .slice(-MAX_LISTED)
    .map((each) => [each.number, each.type, each.date, each.payer, each.currency, describeAllocations(each)]);
  const lines = allocation.map(({ entry, to, open, applied, left }) => [
    entry,
    to,
    ...[open, applied, left].map(grouped),
  ]);
  const isItemised = dryRun || (recorded.length === 1 && lines.length > 1);
  return [
    ...table(['Entry#', 'Type', 'Date', 'Payer', '', 'Applied'], rows),
    ...(isItemised ? ['', ...table(['Entry#', 'To', 'Open#', 'Applied#', 'Left#'], lines), ''] : []),
    `${recorded.length} recorded, ${repeated} already there.`,
  ];
}
