import type { ReactNode } from 'react';
import { useAddress, usePaging } from '../../address';
import { type Query, useQuery } from '../../api';
import { Filters } from '../../parts/fields';
import { InvoiceList } from '../../parts/invoices';
import { Exports } from '../../parts/links';
import { Card, Page } from '../../parts/page';
import { EvidencePack } from '../../parts/save-file';
import { FINANCE_TABS } from './tabs';

export function Invoices(): ReactNode {
  const [{ number, contract, payer, type, unsent }] = useAddress();
  const filter = { number, contract, payer, type, unsent };
  const invoices = useQuery('get', '/v1/invoices', {
    params: { query: { ...(filter as Query<'listInvoices'>), newestFirst: true, ...usePaging() } },
  });
  return (
    <Page title="Finance" tabs={FINANCE_TABS}>
      <Card
        title="Invoices and credit notes"
        actions={
          <>
            <EvidencePack />
            <Exports list="invoices" search={filter} />
          </>
        }
      >
        <Filters
          fields={[
            { name: 'number' },
            { name: 'contract' },
            { name: 'payer' },
            { name: 'type', options: ['', 'invoice', 'credit-note'] },
            { name: 'unsent', label: 'Only unsent', type: 'checkbox' },
          ]}
        />
        <InvoiceList query={invoices} empty="There is no such document. A run issues them." />
      </Card>
    </Page>
  );
}
