import { Group } from '@mantine/core';
import type { ReactNode } from 'react';
import { useAddress, usePaging } from '../../address';
import { type Item, type Query, useQuery } from '../../api';
import { money } from '../../format';
import { Filters } from '../../parts/fields';
import { Exports, To, ToContract, ToInvoice } from '../../parts/links';
import { Offers } from '../../parts/offers';
import { Card, Page } from '../../parts/page';
import { type Columns, Paged, Rows } from '../../parts/rows';
import { SaveFile } from '../../parts/save-file';
import { FINANCE_TABS } from './tabs';

const AGED: Columns<Item<'listAgeing'>> = {
  'Not due$': (row) => money(row.notDue),
  '1 to 30$': (row) => money(row.days1To30),
  '31 to 60$': (row) => money(row.days31To60),
  '61 to 90$': (row) => money(row.days61To90),
  'Over 90$': (row) => money(row.over90),
  'On account$': (row) => money(row.onAccount),
  Debits$: (row) => money(row.debits),
  Credits$: (row) => money(row.credits),
  Total$: (row) => `${money(row.total)} ${row.currency}`,
  Disputed$: (row) => money(row.disputed),
};

function Letters({ payer, asOf }: { payer: string; asOf?: string }): ReactNode {
  return (
    <Group gap="xs">
      <SaveFile
        label="Statement as PDF"
        about="What is open, and from a day on the movements too."
        to="/v1/letters"
        search={{ kind: 'statement', payer, asOf }}
        fields={[{ name: 'from', type: 'date' }]}
      />
      <SaveFile
        label="Reminder as PDF"
        about="Of what is overdue and not disputed."
        to="/v1/letters"
        search={{ kind: 'reminder', payer, asOf }}
        fields={[{ name: 'daysOverdue' }]}
      />
      <Offers on="account" subject={{ payers: [payer] }} />
    </Group>
  );
}

export function Ageing(): ReactNode {
  const [{ payer, asOf, knownAt, side: chosen }] = useAddress();
  const side = chosen as Query<'listAgeing'>['side'];
  const params = { query: { payer, asOf, ...usePaging() } };
  const ageing = useQuery('get', '/v1/ageing', { params: { query: { ...params.query, side } } }, { enabled: !payer });
  const totals = useQuery('get', '/v1/ageing', { params: { query: { payer, asOf, knownAt, side, totals: true } } });
  const items = useQuery('get', '/v1/open-items', { params }, { enabled: !!payer });
  return (
    <Page title="Finance" tabs={FINANCE_TABS}>
      <Card
        title={payer ? `The open items of ${payer}` : 'What each payer owes, by days overdue'}
        actions={
          <Exports list={payer ? 'statement' : 'ageing'} search={payer ? { payer, to: asOf } : { asOf, side }} />
        }
      >
        <Filters
          fields={[
            { name: 'payer' },
            { name: 'asOf', type: 'date' },
            ...(payer ? [] : [{ name: 'side', options: ['', 'debits', 'credits'], none: 'Both' }]),
          ]}
        />
        {payer && <Letters payer={payer} asOf={asOf} />}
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
              ...AGED,
            }}
          />
        )}
      </Card>
      {!!totals.data?.items.length && (
        <Card title="Totals by currency">
          <Rows rows={totals.data.items} columns={{ Currency: (row) => row.currency, ...AGED }} />
        </Card>
      )}
    </Page>
  );
}
