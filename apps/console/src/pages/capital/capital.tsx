import { LineChart } from '@mantine/charts';
import type { ReactNode } from 'react';
import { useNavigate } from 'react-router';
import { useKnownAt } from '../../address';
import { useQuery } from '../../api';
import { compact, figure, instant } from '../../format';
import { To } from '../../parts/links';
import { Loaded } from '../../parts/loaded';
import { Card, Page, Status } from '../../parts/page';
import { Rows } from '../../parts/rows';
import { CAPITAL_TABS } from './tabs';
import { TakeSnapshot } from './take-snapshot';

const SERIES = [
  { name: 'SCR', label: 'Solvency capital requirement', color: 'indigo.8' },
  { name: 'ES', label: 'Expected shortfall at 99.5%', color: 'orange.8' },
  { name: 'Accrued', label: 'Accrued premium', color: 'teal.8' },
];

export default function Capital(): ReactNode {
  const navigate = useNavigate();
  const snapshots = useQuery('get', '/v1/snapshots', { params: { query: { knownAt: useKnownAt(), limit: 1000 } } });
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
  return (
    <Page
      title="Capital"
      tabs={CAPITAL_TABS}
      actions={<TakeSnapshot onDone={(number) => void navigate(`/capital/${number}`)} />}
    >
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
        <Loaded query={snapshots}>
          {() => (
            <Rows
              rows={items}
              first={25}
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
          )}
        </Loaded>
      </Card>
    </Page>
  );
}
