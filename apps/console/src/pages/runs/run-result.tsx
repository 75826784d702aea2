import { Alert } from '@mantine/core';
import type { ReactNode } from 'react';
import type { Answer } from '../../api';
import { inConsoleWords } from '../../cures';
import { bySize, money, plural, titleOf } from '../../format';
import { To, ToContract } from '../../parts/links';
import { Facts } from '../../parts/page';
import { Rows } from '../../parts/rows';

type Run = Answer<'showRun'>;

function Sums({ of: { totals, awaitingApproval, dryRun } }: { of: Run }): ReactNode {
  const rows = [
    ...totals.map((each) => ({ ...each, what: dryRun ? 'Would be issued' : 'Issued' })),
    ...awaitingApproval.totals.map((each) => ({ ...each, what: dryRun ? 'Would await approval' : 'Awaits approval' })),
  ];
  if (rows.length === 0) return null;
  return (
    <Rows
      rows={rows}
      columns={{
        Sums: (row) => row.what,
        'To bill$': (row) => money(row.billed),
        'To return$': (row) => money(row.returned),
        Net$: (row) => `${money(row.net)} ${row.currency}`,
      }}
    />
  );
}

/** What would be issued and what would await approval, together, so that the largest of either comes first. */
function Largest({ of: { documents = [], held = [] } }: { of: Run }): ReactNode {
  const rows = bySize([
    ...documents.map(({ number, ...row }) => ({ ...row, fate: `Would be no. ${number}` })),
    ...held.map((row) => ({ ...row, payer: row.counterparty, fate: 'Would await approval' })),
  ]);
  return (
    <Rows
      rows={rows}
      first={15}
      empty="It would issue no document."
      columns={{
        'The largest first': (row) => <ToContract id={row.contract} />,
        Payer: (row) => row.payer,
        Outcome: (row) => row.fate,
        Amount$: (row) => `${money(row.amount)} ${row.currency}`,
      }}
    />
  );
}

export function RunResult({ of: run }: { of: Run }): ReactNode {
  const obstacles = [...run.failed, ...run.waiting].filter(
    ({ needs }) => needs !== 'approval' || run.awaitingApproval.count === 0,
  );
  const { count } = run.awaitingApproval;
  const earlier = run.waiting.filter(({ needs }) => needs === 'approval').length - count;
  return (
    <>
      <Facts
        of={{
          Adjustments: run.adjustments,
          Instalments: run.instalments || undefined,
          'Of those corrections': run.corrections,
          Invoices: run.invoices,
          'Credit notes': run.creditNotes,
          'Awaiting approval': count > 0 && !run.dryRun ? <To to="/runs/approvals">{count}</To> : count,
          'Held up otherwise': obstacles.length || undefined,
        }}
      />
      <Sums of={run} />
      {count > 0 && (
        <Alert color="yellow" py="xs" role="note">
          What is approved is issued on the day of its approval. A contract's later periods wait behind an adjustment
          that awaits approval, and are not in these sums. Run again once it is approved.
          {earlier > 0 && ` So do those of ${plural(earlier, 'more contract')}.`}
        </Alert>
      )}
      {run.dryRun && <Largest of={run} />}
      {obstacles.length > 0 && (
        <Rows
          rows={obstacles}
          first={10}
          columns={{
            'Held up': ({ contract }) => <ToContract id={contract} />,
            Needs: ({ needs }) => (needs === 'approval' ? <To to="/runs/approvals">Approval</To> : titleOf(needs)),
            'Period!': ({ period }) => period,
            Why: ({ message }) => inConsoleWords(message),
          }}
        />
      )}
    </>
  );
}
