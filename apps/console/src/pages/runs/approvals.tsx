import { Group } from '@mantine/core';
import type { ReactNode } from 'react';
import { contractPath, usePaging } from '../../address';
import { type Item, useQuery } from '../../api';
import { billOf, money } from '../../format';
import { To, ToContract } from '../../parts/links';
import { Loaded } from '../../parts/loaded';
import { Card, Page } from '../../parts/page';
import { type Columns, Paged, Rows } from '../../parts/rows';
import { Requests } from './requests';
import { RUN_TABS } from './tabs';
import { Offers } from '../../parts/offers';

type Adjustment = Item<'listAdjustments'>;

export function Decide({ on }: { on: Adjustment }): ReactNode {
  // The key closes an open dialog when a newer revision takes the place of this one.
  return (
    <Group gap="xs" wrap="nowrap" key={on.position}>
      <Offers on="adjustment" subject={on} />
    </Group>
  );
}

const COLUMNS: Columns<Adjustment> = {
  Contract: ({ contract }) => <ToContract id={contract} />,
  Worksheet: ({ contract, number, revision, instalment }) => (
    <To to={`${contractPath(contract)}/worksheets`} search={{ number, revision }}>
      {billOf({ number, instalment })}
    </To>
  ),
  Payer: ({ parts }) => parts.map(({ payer }) => payer).join(', '),
  'Valuation!': ({ valuation }) => valuation,
  'Run by': ({ actor }) => actor,
  Amount$: ({ amount, currency }) => `${money(amount)} ${currency}`,
  Decision: (adjustment) => <Decide on={adjustment} />,
};

/** Every one, a page at a time, or only the first few. */
export function Awaiting({ first }: { first?: number }): ReactNode {
  const paging = usePaging();
  const page = first ? { knownAt: paging.knownAt, limit: first } : paging;
  const query = useQuery('get', '/v1/adjustments', {
    params: {
      query: { status: 'awaiting-approval', ...page },
    },
  });
  const listing = { columns: COLUMNS, empty: 'Nothing awaits approval.' };
  return first ? (
    <Loaded query={query}>{({ items }) => <Rows rows={items} {...listing} />}</Loaded>
  ) : (
    <Paged query={query} {...listing} />
  );
}

export function Approvals(): ReactNode {
  return (
    <Page title="Runs" tabs={RUN_TABS}>
      <Card title="Awaiting approval">
        <Awaiting />
      </Card>
      <Requests />
    </Page>
  );
}
