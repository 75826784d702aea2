import type { ReactNode } from 'react';
import { useAddress, usePaging } from '../address';
import { type Query, useQuery } from '../api';
import { money, titleOf } from '../format';
import { Filters } from '../parts/fields';
import { ButtonTo, Exports, ToContract } from '../parts/links';
import { Card, Page, Status } from '../parts/page';
import { Paged } from '../parts/rows';
import { useMay } from '../session';
import { CONTRACT_TABS } from './plans';
import { KINDS } from './terms/terms';
import { ROLE_OF } from '../declared';

export function Contracts(): ReactNode {
  const [{ search, kind, status }] = useAddress();
  const filter = { search, kind, status } as Query<'listContracts'>;
  const contracts = useQuery('get', '/v1/contracts', { params: { query: { ...filter, ...usePaging() } } });
  return (
    <Page
      title="Contracts"
      tabs={CONTRACT_TABS}
      actions={useMay(ROLE_OF.importContracts) && <ButtonTo to="/new-contract">Record a contract</ButtonTo>}
    >
      <Card title="The book" actions={<Exports list="contracts" search={filter} />}>
        <Filters
          fields={[
            { name: 'search', hint: 'Id or counterparty' },
            { name: 'kind', options: ['', ...KINDS] },
            { name: 'status', options: ['', 'open', 'cancelled', 'commuted', 'closed', 'withdrawn'] },
          ]}
        />
        <Paged
          query={contracts}
          empty={
            (search ?? kind ?? status)
              ? 'No contract matches. Widen the filter.'
              : 'There are no contracts yet. Record one, or import a list.'
          }
          columns={{
            Contract: ({ id }) => <ToContract id={id} />,
            'Kind!': (row) => titleOf(row.kind),
            Counterparty: (row) => row.counterparty,
            'Effective!': (row) => row.effective,
            'Expiry!': (row) => row.expiry,
            Deposit$: (row) => `${money(row.deposit)} ${row.currency}`,
            Status: (row) => <Status of={row.held ? 'held' : row.status} />,
          }}
        />
      </Card>
    </Page>
  );
}
