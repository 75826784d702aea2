import { LineChart } from '@mantine/charts';
import type { ReactNode } from 'react';
import { useNavigate } from 'react-router';
import { usePaging } from '../../address';
import { answerOf, api, type Body, useQuery } from '../../api';
import { compact, figure, instant } from '../../format';
import { Action, REASON } from '../../parts/action';
import { To } from '../../parts/links';
import { Card, Page, Status } from '../../parts/page';
import { Paged } from '../../parts/rows';
import { ROLE_OF } from '../../declared';

const SERIES = [
  { name: 'SCR', color: 'indigo.8' },
  { name: 'ES', color: 'orange.8' },
  { name: 'Accrued', color: 'teal.8' },
];

async function take(valuation: string): Promise<number> {
  const { id } = await answerOf(api.POST('/v1/capital', { body: { valuation } }));
  for (let tries = 0; tries < 600; tries++) {
    const { snapshot, error } = await answerOf(api.GET('/v1/capital/{id}', { params: { path: { id } } }));
    if (snapshot) return snapshot.number;
    if (error) throw Object.assign(new Error(), { detail: error, faults: [] });
    await new Promise((resolve) => setTimeout(resolve, 500));
  }
  throw Object.assign(new Error(), {
    detail: 'It is still queued. It will be listed when a worker has taken it.',
    faults: [],
  });
}

export default function Capital(): ReactNode {
  const paging = usePaging();
  const navigate = useNavigate();
  const snapshots = useQuery('get', '/v1/snapshots', { params: { query: paging } });
  const assumptions = useQuery('get', '/v1/assumptions', { params: { query: { knownAt: paging.knownAt } } }).data;
  const items = snapshots.data?.items ?? [];
  // The latest snapshot of each day, in the latest currency.
  const days = new Map(
    items
      .filter(({ currency }) => currency === items[0]!.currency)
      .toReversed()
      .map((each) => [each.valuation, each]),
  );
  const data = [...days.values()]
    .map(({ valuation, standardFormula, underwritingLoss, totals }) => ({
      valuation,
      SCR: standardFormula.scr,
      ES: underwritingLoss.es995,
      Accrued: totals.accruedAdditional - totals.accruedReturn,
    }))
    .sort((a, b) => a.valuation.localeCompare(b.valuation));
  const actions = (
    <>
      {assumptions && (
        <Action
          label="Assumptions"
          role={ROLE_OF.stateAssumptions}
          fields={[
            {
              name: 'changes',
              label: 'As JSON',
              hint: 'What is named is replaced, and null removes it',
              type: 'long',
              initial: JSON.stringify(assumptions, null, 2),
            },
            { ...REASON, required: false },
          ]}
          submit={async ({ changes = '{}', reason }) =>
            answerOf(
              api.POST('/v1/assumptions', {
                body: { changes: JSON.parse(changes) as Body<'stateAssumptions'>['changes'], reason },
              }),
            )
          }
        />
      )}
      <Action
        label="Take a snapshot"
        role={ROLE_OF.takeSnapshot}
        primary
        fields={[{ name: 'valuation', type: 'date', required: true }]}
        submit={({ valuation }) => take(valuation!)}
        onDone={(number) => void navigate(`/capital/${number}`)}
      />
    </>
  );
  return (
    <Page title="Capital" actions={actions}>
      {data.length > 1 && (
        <Card title={`Over time, in ${items[0]!.currency}`}>
          <LineChart
            h={260}
            data={data}
            dataKey="valuation"
            series={SERIES}
            curveType="linear"
            withLegend
            valueFormatter={(value) => figure(value)}
            yAxisProps={{ tickFormatter: compact }}
            xAxisProps={{ padding: { left: 40, right: 40 } }}
          />
        </Card>
      )}
      <Card title="Snapshots">
        <Paged
          query={snapshots}
          empty="There are no snapshots. State the assumptions, and take one."
          columns={{
            Snapshot: ({ number }) => <To to={`/capital/${number}`}>Snapshot {number}</To>,
            'Valuation!': (row) => row.valuation,
            'Taken (UTC)!': (row) => instant(row.recordedAt),
            Contracts$: (row) => row.covered,
            Accrued$: ({ totals }) => figure(totals.accruedAdditional - totals.accruedReturn),
            'Credit exposure$': ({ totals }) => figure(totals.exposure),
            'ES 99.5%$': (row) => figure(row.underwritingLoss.es995),
            SCR$: (row) => `${figure(row.standardFormula.scr)} ${row.currency ?? ''}`,
            State: (row) =>
              row.withdrawn ? <Status of="withdrawn" /> : <Status of={row.complete ? 'complete' : 'incomplete'} />,
          }}
        />
      </Card>
    </Page>
  );
}
