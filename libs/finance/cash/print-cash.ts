import { printWaiting } from '#book/requests';
import { table } from '#platform/terminal';
import type { CashResult } from './record-cash.js';
import { describeAllocations } from './settlement.js';

const MAX_LISTED = 20;

export function printCash({ recorded, repeated, request }: CashResult): string[] {
  if (request !== undefined) return printWaiting(request);
  const rows = recorded
    .slice(-MAX_LISTED)
    .map((each) => [each.number, each.type, each.date, each.payer, each.currency, describeAllocations(each)]);
  return [
    ...table(['Entry#', 'Type', 'Date', 'Payer', '', 'Applied'], rows),
    `${recorded.length} recorded, ${repeated} already there.`,
  ];
}
