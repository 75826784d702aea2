import { Alert } from '@mantine/core';
import type { ReactNode } from 'react';
import { useKnownAt } from '../address';
import { type Answer, useQuery } from '../api';
import { money } from '../format';
import { ButtonTo, To } from '../parts/links';
import { useSummary } from '../parts/list/described';
import { List } from '../parts/list/list';
import { Loaded } from '../parts/loaded';
import { Card, Facts, Note, Page, Pair, Status } from '../parts/page';
import { Rows } from '../parts/rows';
import { useMay } from '../session';
import { Awaiting } from './runs/approvals';
import { Failures } from './runs/jobs';

const STATES = { overdue: 'Overdue', due: 'Due', waiting: 'Waiting for losses', upcoming: 'Within 30 days' } as const;

function Counts({ of: { periods, awaitingApproval, requestsWaiting } }: { of: Answer<'today'> }): ReactNode {
  const unsent = useSummary('listInvoices', { unsent: true, columns: 'number' }).data?.count;
  const link = (count: number | undefined, to: string, search = {}): ReactNode => (
    <To {...{ to, search }}>{count === undefined ? '…' : money(String(count))}</To>
  );
  const states = Object.entries(STATES).map(
    ([state, label]) => [label, link(periods[state as keyof typeof STATES], '/', { state })] as const,
  );
  return (
    <Facts
      of={{
        ...Object.fromEntries(states),
        'Awaiting approval': link(awaitingApproval, '/runs/approvals'),
        'Waiting for a second person': requestsWaiting ? link(requestsWaiting, '/runs/approvals') : undefined,
        'Not yet sent': link(unsent, '/finance', { unsent: true }),
      }}
    />
  );
}

export function Today(): ReactNode {
  const knownAt = useKnownAt();
  const today = useQuery('get', '/v1/today', { params: { query: { knownAt } } });
  const isEmpty = useQuery('get', '/v1/contracts', { params: { query: { limit: 1 } } }).data?.items.length === 0;
  const runs = useMay('analyst');
  return (
    <Page
      title="Today"
      actions={
        <>
          <Note>{today.data?.day}</Note>
          {runs && <ButtonTo to="/import">Import losses</ButtonTo>}
          {runs && <ButtonTo to="/runs">Start a run</ButtonTo>}
        </>
      }
    >
      {isEmpty && runs && (
        <Alert color="blue" py="xs" role="note">
          The ledger is empty. <To to="/takeover">Take over a book</To> that is running, or{' '}
          <To to="/new-contract">record a contract</To>.
        </Alert>
      )}
      {!!today.data?.collateralLapsing && (
        <Alert color="yellow" py="xs">
          Collateral that lapses soon: <To to="/finance/collateral">{today.data.collateralLapsing} in the register</To>
        </Alert>
      )}
      <Loaded query={today}>{(it) => <Counts of={it} />}</Loaded>
      <Pair>
        <Card title="Unpaid" actions={<ButtonTo to="/finance/ageing">Ageing</ButtonTo>}>
          <Loaded query={today}>
            {({ unpaid }) => (
              <Rows
                rows={unpaid}
                empty="Nothing is unpaid."
                columns={{
                  Currency: (row) => row.currency,
                  Documents$: (row) => row.documents,
                  'Owed to us$': (row) => money(row.owedToUs),
                  'Of that overdue$': (row) => money(row.overdue),
                  'Owed by us$': (row) => money(row.owedByUs),
                }}
              />
            )}
          </Loaded>
        </Card>
        {!knownAt && (
          <Card title="Failed" actions={<ButtonTo to="/runs/jobs">All jobs</ButtonTo>}>
            <Failures />
          </Card>
        )}
      </Pair>
      <Awaiting size={5} prefix="approvals." />
      <List
        of="listPeriods"
        title="Periods"
        size={10}
        sort="date"
        shown={['contract', 'counterparty', 'number', 'date', 'state']}
        choices={[{ name: 'state', options: Object.keys(STATES) }]}
        cells={{
          number: ({ number }) => number || 'Instalment',
          state: ({ state }) => <Status of={state === 'waiting' ? 'waiting for losses' : state} />,
        }}
        empty="No period is due, or near."
      />
    </Page>
  );
}
