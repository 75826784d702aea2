import type { ReactNode } from 'react';
import { ROLE_OF, TERMS } from '../declared';
import { ButtonTo, ToContract } from '../parts/links';
import { List, type ListProps } from '../parts/list/list';
import { Page, Status } from '../parts/page';
import { useMay } from '../session';

export const CONTRACT_TABS = { '/contracts': 'Contracts', '/plans': 'Plans', '/reconciliation': 'Reconciliation' };

export function ContractList(props: Partial<ListProps<'listContracts'>>): ReactNode {
  return (
    <List
      of="listContracts"
      title="The book"
      sort="id"
      keepsFilters
      shown={['id', 'kind', 'counterparty', 'effective', 'expiry', 'deposit', 'currency', 'status']}
      choices={[
        { name: 'kind', options: Object.keys(TERMS.kinds) },
        { name: 'status', options: ['open', 'cancelled', 'commuted', 'closed', 'withdrawn'], none: 'Not withdrawn' },
      ]}
      cells={{
        id: ({ id }) => <ToContract id={id} />,
        status: ({ held, status }) => <Status of={held ? 'held' : status} />,
      }}
      keyOf={({ id }) => id}
      empty="There are no contracts yet. Record one, or import a list."
      {...props}
    />
  );
}

export function Contracts(): ReactNode {
  return (
    <Page
      title="Contracts"
      tabs={CONTRACT_TABS}
      actions={useMay(ROLE_OF.importContracts) && <ButtonTo to="/new-contract">Record a contract</ButtonTo>}
    >
      <ContractList />
    </Page>
  );
}
