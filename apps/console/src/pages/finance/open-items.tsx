import type { ReactNode } from 'react';
import { sumsOf } from '../../format';
import { ToInvoice } from '../../parts/links';
import { List, type ListProps } from '../../parts/list/list';
import { Offers } from '../../parts/offers';
import { Page } from '../../parts/page';
import { ApplyCash, nameOf } from './apply-cash';
import { FINANCE_TABS } from './tabs';

const COLUMNS = ['number', 'payer', 'contract', 'due', 'daysOverdue', 'amount', 'balance', 'currency', 'dispute'];

export function OpenItemList(props: Partial<ListProps<'listOpenItems'>>): ReactNode {
  return (
    <List
      of="listOpenItems"
      title="Open items"
      sort="due"
      keepsFilters
      shown={COLUMNS.filter((name) => !props.fixed?.[name])}
      choices={[
        { name: 'asOf', type: 'date' },
        { name: 'overdue', type: 'checkbox' },
      ]}
      cells={{ number: (row) => (row.number ? <ToInvoice {...row} /> : 'On account') }}
      extra={(rows) => ({
        Action: rows.some(({ oldNumber }) => oldNumber) && ((row) => <Offers on="open-item" subject={row} />),
      })}
      keyOf={({ number, currency, payer }) => `${number} ${currency} ${payer}`}
      bulk={{
        role: 'finance',
        nameOf,
        allows: ({ number }) => number !== null,
        describe: (rows) => `net ${sumsOf(rows.map(({ balance, currency }) => ({ amount: balance, currency })))}`,
        actions: (rows) => <ApplyCash to={rows} />,
      }}
      empty="Nothing is open."
      {...props}
    />
  );
}

export function OpenItems(): ReactNode {
  return (
    <Page title="Finance" tabs={FINANCE_TABS}>
      <OpenItemList />
    </Page>
  );
}
