import { Group } from '@mantine/core';
import type { ReactNode } from 'react';
import { useAddress, useKnownAt } from '../../address';
import { useQuery } from '../../api';
import { money } from '../../format';
import { Download } from '../../parts/links';
import { List } from '../../parts/list/list';
import { Loaded } from '../../parts/loaded';
import { Card, Page, Status } from '../../parts/page';
import { Rows } from '../../parts/rows';
import { FINANCE_TABS } from './tabs';
import { Offers } from '../../parts/offers';

function Files({ search }: { search: { month?: string; batch?: number } }): ReactNode {
  return (
    <Group gap="xs">
      {['csv', 'xlsx', 'hledger'].map((format) => (
        <Download key={format} to="/v1/journal/export" search={{ ...search, format }}>
          For the ledger: {format}
        </Download>
      ))}
    </Group>
  );
}

export function JournalList({ month }: { month?: string }): ReactNode {
  const [address] = useAddress();
  return (
    <List
      of="listJournal"
      title={month ? `The entries of ${month}` : 'The journal'}
      actions={<Files search={{ month: month ?? address.month }} />}
      fixed={month ? { month } : {}}
      choices={month ? [] : [{ name: 'month', type: 'month' }]}
      sort="-date"
      size={25}
      shown={['date', 'code', 'payer', 'contract', 'debit', 'credit', 'amount', 'currency']}
      empty="Nothing is posted."
    />
  );
}

export function Journal(): ReactNode {
  const status = useQuery('get', '/v1/journal/status', { params: { query: { knownAt: useKnownAt() } } });
  return (
    <Page title="Finance" tabs={FINANCE_TABS}>
      <JournalList />
      <Loaded query={status}>
        {({ batches }) => (
          <Card title="Batches for the general ledger" actions={<Offers on="batches" />}>
            <Rows
              rows={batches.toReversed()}
              first={10}
              empty="No batch has been cut."
              columns={{
                Batch$: ({ number }) => number,
                Entries$: ({ entries }) => entries,
                Debits$: ({ totals }) =>
                  totals.map(({ debits, currency }) => (
                    <div key={currency}>
                      {money(debits)} {currency}
                    </div>
                  )),
                Files: ({ number }) => <Files search={{ batch: number }} />,
                Action: (batch) => (
                  <>
                    {batch.withdrawn && <Status of="withdrawn" />}
                    <Offers
                      on="batch"
                      subject={{ ...batch, last: batch === batches.findLast(({ withdrawn }) => !withdrawn) }}
                    />
                  </>
                ),
              }}
            />
          </Card>
        )}
      </Loaded>
    </Page>
  );
}
