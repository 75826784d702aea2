import type { ReactNode } from 'react';
import { useParams } from 'react-router';
import { payerPath, useKnownAt, useSubjectId } from '../../address';
import { type Answer, type Item, useQuery } from '../../api';
import { money } from '../../format';
import { InvoiceList } from '../../parts/invoices';
import { Loaded } from '../../parts/loaded';
import { Offers } from '../../parts/offers';
import { Card, Facts, Page, Pair } from '../../parts/page';
import { type Columns, Rows } from '../../parts/rows';
import { SaveFile } from '../../parts/save-file';
import { ContractList } from '../contracts';
import { CollateralLists } from '../finance/collateral';
import { MessageList } from '../finance/mail';
import { OpenItemList } from '../finance/open-items';
import { CashList } from '../finance/payments';

const BALANCE: Columns<Item<'listAgeing'>> = {
  'Owed to us$': (row) => money(row.debits),
  'Owed by us$': (row) => money(row.credits),
  Balance$: (row) => `${money(row.total)} ${row.currency}`,
  'Not due$': (row) => money(row.notDue),
  Disputed$: (row) => money(row.disputed),
};

function Account({ of }: { of: Answer<'showPayer'> }): ReactNode {
  const payer = of.name;
  const ageing = useQuery('get', '/v1/ageing', { params: { query: { payer, knownAt: useKnownAt() } } });
  return (
    <>
      <Pair>
        <Card title="Balance">
          <Loaded query={ageing}>
            {({ items }) => <Rows rows={items} columns={BALANCE} empty="Nothing is owed either way." />}
          </Loaded>
        </Card>
        <Card title="Contacts" actions={<Offers on="payer" subject={of} />}>
          <Facts
            of={{
              'E-mail': of.email?.join(', ') ?? 'None, so nothing can be sent',
              Contact: of.contact,
              Address: of.address,
              'Tax number': of.taxId,
              'Also known as': of.merged.join('; '),
            }}
          />
        </Card>
      </Pair>
      <OpenItemList fixed={{ payer }} empty="This payer has nothing open." />
    </>
  );
}

function Letters({ payer }: { payer: string }): ReactNode {
  return (
    <>
      <SaveFile
        label="Statement as PDF"
        about="What is open, and from a day on the movements too."
        to="/v1/letters"
        search={{ kind: 'statement', payer }}
        fields={[
          { name: 'from', type: 'date' },
          { name: 'asOf', type: 'date' },
        ]}
      />
      <SaveFile
        label="Reminder as PDF"
        about="Of what is overdue and not disputed."
        to="/v1/letters"
        search={{ kind: 'reminder', payer }}
        fields={[{ name: 'daysOverdue' }]}
      />
      <Offers on="account" subject={{ payers: [payer] }} />
    </>
  );
}

const TABS: Record<string, [label: string, show: (payer: string) => ReactNode]> = {
  contracts: [
    'Contracts',
    (payer) => <ContractList title="Its contracts" fixed={{ payer }} empty="No contract bills it." />,
  ],
  documents: ['Documents', (payer) => <InvoiceList fixed={{ payer }} empty="Nothing has been issued to it." />],
  cash: ['Cash', (payer) => <CashList payer={payer} />],
  collateral: ['Collateral', (payer) => <CollateralLists payer={payer} />],
  sent: ['Sent', (payer) => <MessageList payer={payer} />],
};

export function Payer(): ReactNode {
  const name = useSubjectId();
  const { tab } = useParams();
  const query = useQuery('get', '/v1/payer', { params: { query: { name, knownAt: useKnownAt() } } });
  const base = payerPath(name);
  const tabs = Object.entries(TABS);
  const links = { [base]: 'Account', ...Object.fromEntries(tabs.map(([word, [label]]) => [`${base}/${word}`, label])) };
  const show = tabs.find(([word]) => word === tab)?.[1][1];
  return (
    <Page title={query.data?.name ?? name} tabs={links} actions={query.data && <Letters payer={query.data.name} />}>
      <Loaded query={query}>{(it) => (show ? show(it.name) : <Account of={it} />)}</Loaded>
    </Page>
  );
}
