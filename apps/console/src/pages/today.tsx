import { Alert } from '@mantine/core';
import type { ReactNode } from 'react';
import { useAddress, usePaging } from '../address';
import { type Query, useQuery } from '../api';
import { money } from '../format';
import { ButtonTo, To, ToContract } from '../parts/links';
import { Loaded } from '../parts/loaded';
import { Card, Facts, Note, Page, Pair, Status } from '../parts/page';
import { Paged, Rows } from '../parts/rows';
import { Awaiting } from './runs/approvals';
import { Failures } from './runs/jobs';

const STATES = { overdue: 'Overdue', due: 'Due', waiting: 'Waiting for losses', upcoming: 'Within 30 days' } as const;

export function Today(): ReactNode {
  const [{ state }] = useAddress();
  const paging = usePaging();
  const today = useQuery('get', '/v1/today', { params: { query: { knownAt: paging.knownAt } } });
  const periods = useQuery('get', '/v1/periods', {
    params: { query: { ...paging, limit: 10, state: state as Query<'listPeriods'>['state'] } },
  });
  return (
    <Page title="Today" actions={<Note>{today.data?.day}</Note>}>
      {!!today.data?.collateralLapsing && (
        <Alert color="yellow" py="xs">
          Collateral that lapses soon: <To to="/finance/collateral">{today.data.collateralLapsing} in the register</To>
        </Alert>
      )}
      <Card
        title="Periods"
        actions={[
          <ButtonTo key="import" to="/import">
            Import losses
          </ButtonTo>,
          <ButtonTo key="run" to="/runs">
            Go to runs
          </ButtonTo>,
        ]}
      >
        <Loaded query={today}>
          {({ periods: counts }) => (
            <Facts
              of={Object.fromEntries(
                Object.entries(STATES).map(([name, label]) => [
                  label,
                  <To to="/" search={{ state: name }}>
                    {counts[name as keyof typeof STATES]}
                  </To>,
                ]),
              )}
            />
          )}
        </Loaded>
        <Paged
          query={periods}
          empty="No period is due, or near."
          columns={{
            Contract: ({ contract }) => <ToContract id={contract} />,
            Counterparty: ({ counterparty }) => counterparty,
            Period$: ({ number }) => number || 'Instalment',
            'Date!': ({ date }) => date,
            State: (period) => <Status of={period.state === 'waiting' ? 'waiting for losses' : period.state} />,
          }}
        />
      </Card>
      <Card
        title={`Awaiting approval${today.data?.awaitingApproval ? ` (${today.data.awaitingApproval})` : ''}`}
        actions={<ButtonTo to="/runs/approvals">All approvals</ButtonTo>}
      >
        <Awaiting first={5} />
        {!!today.data?.requestsWaiting && (
          <To to="/runs/approvals">
            Refunds, write-offs or undoings that wait for a second person: {today.data.requestsWaiting}
          </To>
        )}
      </Card>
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
        {!paging.knownAt && (
          <Card title="Failed" actions={<ButtonTo to="/runs/jobs">All jobs</ButtonTo>}>
            <Failures />
          </Card>
        )}
      </Pair>
    </Page>
  );
}
