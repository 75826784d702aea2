import { Group } from '@mantine/core';
import type { ReactNode } from 'react';
import { contractPath } from '../../address';
import type { Item } from '../../api';
import { LISTS } from '../../declared';
import { billOf, money } from '../../format';
import { To } from '../../parts/links';
import type { Cells } from '../../parts/list/cells';
import { List, type ListProps } from '../../parts/list/list';
import { Offers } from '../../parts/offers';
import { Page } from '../../parts/page';
import { bothWays, DecideMany } from './decide-many';
import { Requests } from './requests';
import { RUN_TABS } from './tabs';

type Adjustment = Item<'listAdjustments'>;

export function Decide({ on }: { on: Adjustment }): ReactNode {
  // The key closes an open dialog when a newer revision takes the place of this one.
  return (
    <Group gap="xs" wrap="nowrap" key={on.position}>
      <Offers on="adjustment" subject={on} />
    </Group>
  );
}

export function ToWorksheet({ of: { contract, number, revision, instalment } }: { of: Adjustment }): ReactNode {
  return (
    <To to={`${contractPath(contract)}/worksheets`} search={{ number, revision }}>
      {billOf({ number, instalment })}
      {revision > 1 && instalment === undefined && `, revision ${revision}`}
    </To>
  );
}

/** Each worksheet line that the list has a column for is among the adjustment's figures. */
export const ADJUSTMENT_CELLS: Cells<Adjustment> = {
  ...Object.fromEntries(
    LISTS.listAdjustments.columns
      .filter(({ name, type }) => type === 'money' && !['total', 'billed', 'amount'].includes(name))
      .map(({ name }) => [name, ({ figures }: Adjustment) => money(figures[name])]),
  ),
  number: (adjustment) => <ToWorksheet of={adjustment} />,
  payer: ({ parts }) => parts.map(({ payer }) => payer).join(', '),
};

export function Awaiting(props: Pick<ListProps<'listAdjustments'>, 'size' | 'prefix'>): ReactNode {
  return (
    <List
      of="listAdjustments"
      title="Awaiting approval"
      {...props}
      fixed={{ status: 'awaiting-approval' }}
      sort="-amount:size"
      shown={['contract', 'number', 'payer', 'period', 'actor', 'total', 'billed', 'amount', 'currency']}
      cells={ADJUSTMENT_CELLS}
      keyOf={({ position }) => String(position)}
      bulk={{
        role: 'approver',
        nameOf: (row) => `${billOf(row).toLowerCase()} of ${row.contract}`,
        describe: bothWays,
        actions: (rows) => <DecideMany on={rows} />,
      }}
      empty="Nothing awaits approval."
    />
  );
}

export function Approvals(): ReactNode {
  return (
    <Page title="Runs" tabs={RUN_TABS}>
      <Awaiting />
      <Requests />
    </Page>
  );
}

export function Adjustments(): ReactNode {
  return (
    <Page title="Runs" tabs={RUN_TABS}>
      <List
        of="listAdjustments"
        title="Adjustments"
        sort="-period"
        keepsFilters
        shown={['contract', 'number', 'payer', 'period', 'total', 'billed', 'amount', 'currency', 'status']}
        choices={[
          {
            name: 'status',
            options: ['invoiced', 'nil', 'awaiting-approval', 'rejected', 'replaced', 'withdrawn'],
            none: 'Not withdrawn',
          },
        ]}
        cells={ADJUSTMENT_CELLS}
        empty="There has been no run."
      />
    </Page>
  );
}
