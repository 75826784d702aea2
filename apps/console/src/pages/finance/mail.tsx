import type { ReactNode } from 'react';
import type { Item } from '../../api';
import { ToInvoice } from '../../parts/links';
import { List } from '../../parts/list/list';
import { Offers } from '../../parts/offers';
import { Page } from '../../parts/page';
import { remarkOn } from '../../parts/sending';
import { useMay } from '../../session';
import { FINANCE_TABS } from './tabs';

const LINKED = 3;
const COLUMNS = ['number', 'payer', 'kind', 'documents', 'status', 'at', 'to', 'remark'];

function documentsIn({ documents }: Item<'listMessages'>): ReactNode {
  if (documents.length > LINKED || documents.some((number) => number < 0)) return `${documents.length} in all`;
  return documents.map((number) => (
    <div key={number}>
      <ToInvoice number={number} />
    </div>
  ));
}

export function MessageList({ payer }: { payer?: string }): ReactNode {
  const sends = useMay('finance');
  return (
    <List
      of="listMessages"
      title="Messages"
      actions={!payer && <Offers on="mail" />}
      fixed={{ payer }}
      sort="-number"
      shown={COLUMNS.filter((name) => !payer || name !== 'payer')}
      choices={[
        { name: 'kind', options: ['documents', 'statement', 'reminder'] },
        { name: 'status', options: ['queued', 'sent', 'failed', 'withdrawn'] },
      ]}
      cells={{ documents: documentsIn, remark: remarkOn }}
      extra={() => ({ Action: sends && ((row) => <Offers on="message" subject={row} />) })}
      keyOf={({ number }) => String(number)}
      isMoving={({ status }) => status === 'queued'}
      empty="Nothing has been sent."
    />
  );
}

export function Mail(): ReactNode {
  return (
    <Page title="Finance" tabs={FINANCE_TABS}>
      <MessageList />
    </Page>
  );
}
