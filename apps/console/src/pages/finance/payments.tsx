import type { ReactNode } from 'react';
import { useAddress, usePaging } from '../../address';
import { type Answer, useQuery } from '../../api';
import { money, titleOf } from '../../format';
import { Filters, type Values } from '../../parts/fields';
import { Exports, ToInvoice } from '../../parts/links';
import { CashOutcome } from '../../parts/outcomes';
import { Card, Page } from '../../parts/page';
import { Paged } from '../../parts/rows';
import { FINANCE_TABS } from './tabs';
import { Offers } from '../../parts/offers';

export function RecordCash({ initial }: { initial?: Values }): ReactNode {
  return <Offers on="cash" subject={initial} show={(result: Answer<'recordCash'>) => <CashOutcome of={result} />} />;
}

export function Payments(): ReactNode {
  const [{ payer }] = useAddress();
  return (
    <Page title="Finance" tabs={FINANCE_TABS}>
      <Card
        title="Payments, refunds, offsets and write-offs"
        actions={
          <>
            <Exports list="payments" search={{ payer }} />
            <RecordCash />
          </>
        }
      >
        <Filters fields={[{ name: 'payer' }]} />
        <Paged
          query={useQuery('get', '/v1/payments', { params: { query: { payer, newestFirst: true, ...usePaging() } } })}
          empty="No cash has been recorded."
          columns={{
            No$: (row) => row.number,
            'Date!': (row) => row.date,
            Type: (row) => titleOf(row.type) + (row.reverses ? ` of ${row.reverses.number}` : ''),
            Payer: (row) => row.payer,
            Reference: (row) => row.reference,
            Settles: (row) =>
              row.allocations.map(({ document, oldNumber }, i) => (
                <div key={i}>{document ? <ToInvoice number={document} oldNumber={oldNumber} /> : 'On account'}</div>
              )),
            Amount$: (row) => `${money(row.amount)} ${row.currency}`,
            By: (row) => row.actor,
            Action: (entry) => <Offers on="cash-entry" subject={entry} />,
          }}
        />
      </Card>
    </Page>
  );
}
