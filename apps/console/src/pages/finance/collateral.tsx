import { Group } from '@mantine/core';
import type { ReactNode } from 'react';
import { useAddress } from '../../address';
import { useQuery } from '../../api';
import { money, titleOf } from '../../format';
import { Filters } from '../../parts/fields';
import { Exports, To } from '../../parts/links';
import { Loaded } from '../../parts/loaded';
import { Offers } from '../../parts/offers';
import { Card, Page, Status } from '../../parts/page';
import { Rows } from '../../parts/rows';
import { FINANCE_TABS } from './tabs';

export function Collateral(): ReactNode {
  const [{ payer, knownAt }] = useAddress();
  const register = useQuery('get', '/v1/collateral', { params: { query: { payer, knownAt } } });
  const calls = useQuery('get', '/v1/collateral-calls', { params: { query: { knownAt } } });
  return (
    <Page title="Finance" tabs={FINANCE_TABS}>
      <Card
        title="The register of collateral"
        actions={
          <>
            <Exports list="collateral" search={{ payer }} />
            <Offers on="collateral" />
          </>
        }
      >
        <Filters fields={[{ name: 'payer' }]} />
        <Loaded query={register}>
          {({ items }) => (
            <Rows
              rows={items.toSorted((a, b) => (a.daysLeft ?? Number.MAX_VALUE) - (b.daysLeft ?? Number.MAX_VALUE))}
              empty="No collateral is recorded."
              columns={{
                No$: (row) => row.number,
                Payer: (row) => row.payer,
                Type: (row) => titleOf(row.type),
                Bank: (row) => [row.bank, row.reference].filter(Boolean).join(', '),
                Amount$: (row) => `${money(row.amount)} ${row.currency}`,
                'Last day!': (row) => row.expires,
                'Days left$': (row) => row.daysLeft,
                Status: (row) => <Status of={row.status === 'held' ? 'valid' : row.status} />,
                Action: (row) => (
                  <Group key={row.number} gap="xs" wrap="nowrap">
                    <Offers on="piece-of-collateral" subject={row} />
                  </Group>
                ),
              }}
            />
          )}
        </Loaded>
      </Card>
      <Card title="Calls and releases, by the latest snapshot" actions={<Exports list="collateral-calls" />}>
        <Loaded query={calls}>
          {({ items }) => (
            <Rows
              rows={items.filter((row) => row.payer === (payer ?? row.payer))}
              empty="No snapshot requires any. Take one under Capital."
              columns={{
                Payer: (row) => row.payer,
                Required$: (row) => `${money(row.required)} ${row.currency}`,
                Held$: (row) => money(row.held),
                'Of that lapsing$': (row) => money(row.lapsing),
                'Call for$': (row) => money(row.call),
                Release$: (row) => money(row.release),
                'Snapshot!': (row) => <To to={`/capital/${row.snapshot}`}>{row.valuation}</To>,
                Note: (row) => row.note,
              }}
            />
          )}
        </Loaded>
      </Card>
    </Page>
  );
}
