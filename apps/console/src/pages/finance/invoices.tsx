import type { ReactNode } from 'react';
import { InvoiceList } from '../../parts/invoices';
import { Offers } from '../../parts/offers';
import { Page } from '../../parts/page';
import { EvidencePack } from '../../parts/save-file';
import { FINANCE_TABS } from './tabs';

export function Invoices(): ReactNode {
  const actions = (
    <>
      <EvidencePack />
      <Offers on="mail" only={['sendDocuments']} />
    </>
  );
  return (
    <Page title="Finance" tabs={FINANCE_TABS}>
      <InvoiceList actions={actions} empty="There is no document yet. A run issues them." />
    </Page>
  );
}
