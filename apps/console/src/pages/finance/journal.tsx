import { Group } from '@mantine/core';
import type { ReactNode } from 'react';
import { useAddress } from '../../address';
import { useQuery } from '../../api';
import { money } from '../../format';
import { MonthTotals } from '../../parts/answers';
import { Filters } from '../../parts/fields';
import { Download } from '../../parts/links';
import { Loaded } from '../../parts/loaded';
import { Card, Note, Page, Status } from '../../parts/page';
import { Rows } from '../../parts/rows';
import { FINANCE_TABS } from './tabs';
import { Offers } from '../../parts/offers';

function Files({ search }: { search: { month?: string; batch?: number } }): ReactNode {
  return (
    <Group gap="xs">
      {['csv', 'xlsx', 'hledger'].map((format) => (
        <Download key={format} to="/v1/journal/export" search={{ ...search, format }}>
          Export {format}
        </Download>
      ))}
    </Group>
  );
}

function Month({ month, knownAt }: { month: string; knownAt?: string }): ReactNode {
  const review = useQuery('get', '/v1/journal/months/{month}', { params: { path: { month }, query: { knownAt } } });
  return (
    <Loaded query={review}>
      {(it) => (
        <>
          <MonthTotals of={it} />
          <Rows
            rows={it.entries}
            first={10}
            empty="It has no entry."
            columns={{
              'Date!': (row) => row.date,
              Code: (row) => row.code,
              Payer: (row) => row.payer,
              Description: (row) => row.description,
              Debit: (row) => row.debit,
              Credit: (row) => row.credit,
              Amount$: (row) => `${money(row.amount)} ${row.currency}`,
            }}
          />
        </>
      )}
    </Loaded>
  );
}

export function Journal(): ReactNode {
  const [{ month, knownAt }] = useAddress();
  const status = useQuery('get', '/v1/journal/status', { params: { query: { knownAt } } });
  return (
    <Page title="Finance" tabs={FINANCE_TABS}>
      <Card title={month ? `The journal of ${month}` : 'The whole journal'} actions={<Files search={{ month }} />}>
        <Filters fields={[{ name: 'month', type: 'month', hint: 'YYYY-MM' }]} />
        {month ? (
          <Month month={month} knownAt={knownAt} />
        ) : (
          <Note>Choose a month to see its entries and its totals.</Note>
        )}
      </Card>
      <Loaded query={status}>
        {({ closedThrough, batches }) => (
          <>
            <Card title="Month close" actions={<Offers on="months" />}>
              <Note>{closedThrough ? `The books are closed through ${closedThrough}.` : 'No month is closed.'}</Note>
            </Card>
            <Card title="Batches for the general ledger" actions={<Offers on="batches" />}>
              <Rows
                rows={batches.toReversed()}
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
          </>
        )}
      </Loaded>
    </Page>
  );
}
