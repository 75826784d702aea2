import type { ReactNode } from 'react';
import { ButtonTo, ToPayer } from '../../parts/links';
import { List } from '../../parts/list/list';
import { Offers } from '../../parts/offers';
import { Note, Page } from '../../parts/page';
import { useMay } from '../../session';

export function PayerList(): ReactNode {
  const changes = useMay('finance');
  return (
    <List
      of="listParties"
      title="Payers' details"
      actions={<Offers on="payers" />}
      sort="name"
      shown={['name', 'address', 'contact', 'email', 'taxId', 'mergedInto']}
      cells={{ name: ({ name }) => <ToPayer name={name} /> }}
      extra={() => ({ Action: changes && ((party) => <Offers on="payer" subject={party} />) })}
      keyOf={({ name }) => name}
      empty="No payer has details yet, so documents print the name alone."
    >
      <Note>Every payer has a page, with or without details. The search box finds it.</Note>
    </List>
  );
}

export function Payers(): ReactNode {
  return (
    <Page title="Payers" actions={<ButtonTo to="/finance/ageing">Their balances</ButtonTo>}>
      <PayerList />
    </Page>
  );
}
