import { grouped, plural } from '#core';
import { indent, table, tableOrNone } from '#platform/terminal';
import type { RunSummary } from './run-summary.js';

const MAX_LISTED = 20;
const WAITS = {
  losses: 'Waiting for losses',
  facts: 'Waiting for facts',
  endorsement: 'Waiting for an endorsement',
  approval: 'Waiting for approval',
  release: 'Held',
  repair: 'Failed',
};

export function printRun(run: RunSummary): string[] {
  const corrections = run.corrections > 0 ? ` (${plural(run.corrections, 'correction')})` : '';
  const instalments = run.instalments > 0 ? `, ${plural(run.instalments, 'instalment')}` : '';
  const counts = `${plural(run.adjustments, 'adjustment')}${corrections}${instalments}, ${plural(run.invoices, 'invoice')}, ${plural(run.creditNotes, 'credit note')}`;
  const obstacles = Object.entries(WAITS).flatMap(([needs, title]) => {
    const all = [...run.waiting, ...run.failed].filter((each) => each.needs === needs);
    const rows = table(
      ['', '', ''],
      all.slice(0, MAX_LISTED).map(({ contract, period, message }) => [contract, period, message]),
    );
    const more = all.length > MAX_LISTED ? [`and ${all.length - MAX_LISTED} more; --json lists all`] : [];
    return all.length > 0 ? [`${title}: ${plural(all.length, 'contract')}`, ...indent([...rows, ...more])] : [];
  });
  return [
    ...table(
      ['Would issue#', 'Contract', 'Payer', 'Amount$', ''],
      (run.documents ?? []).map((each) => [each.number, each.contract, each.payer, each.amount, each.currency]),
    ),
    `Run to ${run.valuation}${run.status === 'running' ? ', so far' : ''}: ${counts}.`,
    ...indent(
      table(
        ['', 'Billed$', 'Returned$', 'Net$'],
        run.totals.map((total) => [total.currency, total.billed, total.returned, total.net]),
      ),
    ),
    ...run.awaitingApproval.totals.map(
      ({ currency, billed, returned }) =>
        `  Not in that, as it awaits approval: ${grouped(billed)} to bill and ${grouped(returned)} to return, in ${currency}.`,
    ),
    ...obstacles,
  ];
}

export function printRuns(runs: RunSummary[]): string[] {
  return tableOrNone(
    ['Run', 'Started', 'Actor', 'Valuation', 'Status', 'Adjustments#', 'Documents#', 'Waiting#'],
    runs.map((run) => [
      run.id,
      run.startedAt,
      run.actor,
      run.valuation,
      run.status,
      run.adjustments,
      run.invoices + run.creditNotes,
      run.waiting.length,
    ]),
  );
}
