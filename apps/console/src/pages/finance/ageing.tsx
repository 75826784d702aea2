import type { ReactNode } from 'react';
import { useAddress, usePaging } from '../../address';
import { useQuery } from '../../api';
import { money } from '../../format';
import { Filters } from '../../parts/fields';
import { Exports, To, ToContract, ToInvoice } from '../../parts/links';
import { Offers } from '../../parts/offers';
import { Card, Page } from '../../parts/page';
import { Paged } from '../../parts/rows';
import { FINANCE_TABS } from './tabs';

export function Ageing(): ReactNode {
  const [{ payer, asOf }] = useAddress();
  const params = { query: { payer, asOf, ...usePaging() } };
  const ageing = useQuery('get', '/v1/ageing', { params }, { enabled: !payer });
  const items = useQuery('get', '/v1/open-items', { params }, { enabled: !!payer });
  return (
    <Page title="Finance" tabs={FINANCE_TABS}>
      <Card
        title={payer ? `The open items of ${payer}` : 'What each payer owes, by days overdue'}
        actions={<Exports list={payer ? 'statement' : 'ageing'} search={payer ? { payer, to: asOf } : { asOf }} />}
      >
        <Filters fields={[{ name: 'payer' }, { name: 'asOf', type: 'date' }]} />
        {payer ? (
          <Paged
            query={items}
            empty="This payer has nothing open."
            columns={{
              Document: (row) => (row.number ? <ToInvoice {...row} /> : 'On account'),
              Contract: ({ contract }) => <ToContract id={contract} />,
              'Due!': (row) => row.due,
              'Days overdue$': (row) => row.daysOverdue,
              Amount$: (row) => money(row.amount),
              Open$: (row) => `${money(row.balance)} ${row.currency}`,
              Dispute: (row) => row.dispute,
              Action: (row) => <Offers key={row.number} on="open-item" subject={row} />,
            }}
          />
        ) : (
          <Paged
            query={ageing}
            empty="Nothing is unpaid."
            columns={{
              Payer: (row) => (
                <To to="/finance/ageing" search={{ payer: row.payer, asOf }}>
                  {row.payer}
                </To>
              ),
              'Not due$': (row) => money(row.notDue),
              '1 to 30$': (row) => money(row.days1To30),
              '31 to 60$': (row) => money(row.days31To60),
              '61 to 90$': (row) => money(row.days61To90),
              'Over 90$': (row) => money(row.over90),
              'On account$': (row) => money(row.onAccount),
              Total$: (row) => `${money(row.total)} ${row.currency}`,
              Disputed$: (row) => money(row.disputed),
            }}
          />
        )}
      </Card>
    </Page>
  );
}
