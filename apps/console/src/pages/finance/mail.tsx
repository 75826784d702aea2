import type { ReactNode } from 'react';
import { useAddress, usePaging } from '../../address';
import { type Item, type Query, useQuery } from '../../api';
import { instant, titleOf } from '../../format';
import { Filters } from '../../parts/fields';
import { Exports, ToInvoice } from '../../parts/links';
import { Offers } from '../../parts/offers';
import { Card, Page, Status } from '../../parts/page';
import { Paged } from '../../parts/rows';
import { FINANCE_TABS } from './tabs';

const LINKED = 3;

function remarksOn({ status, answer, refused = [], reason, file, warnings = [] }: Item<'listMessages'>): ReactNode {
  const refusals = refused.map((each) => `${each.address} refused: ${each.answer}`);
  const remarks = [status === 'sent' ? file : answer, ...refusals, reason, ...warnings].filter(Boolean);
  return remarks.map((remark) => <div key={remark}>{remark}</div>);
}

export function Mail(): ReactNode {
  const [{ payer, kind, status }] = useAddress();
  const filter = { payer, kind, status };
  const messages = useQuery(
    'get',
    '/v1/messages',
    { params: { query: { ...(filter as Query<'listMessages'>), newestFirst: true, ...usePaging() } } },
    { refetchInterval: ({ state }) => (state.data?.items.some((each) => each.status === 'queued') ? 2000 : false) },
  );
  return (
    <Page title="Finance" tabs={FINANCE_TABS}>
      <Card
        title="Messages"
        actions={
          <>
            <Exports list="messages" search={filter} />
            <Offers on="mail" />
          </>
        }
      >
        <Filters
          fields={[
            { name: 'payer' },
            { name: 'kind', options: ['', 'documents', 'statement', 'reminder'] },
            { name: 'status', options: ['', 'queued', 'sent', 'failed', 'withdrawn'] },
          ]}
        />
        <Paged
          query={messages}
          empty="There is no such message."
          columns={{
            No$: ({ number }) => number,
            Payer: (row) => row.payer,
            Kind: (row) => titleOf(row.kind),
            Documents: ({ documents }) =>
              documents.length > LINKED || documents.some((number) => number < 0)
                ? `${documents.length} in all`
                : documents.map((number) => (
                    <div key={number}>
                      <ToInvoice number={number} />
                    </div>
                  )),
            Status: (row) => <Status of={row.status} />,
            'When (UTC)!': ({ at }) => instant(at),
            To: ({ to }) => to?.join(', '),
            Remark: remarksOn,
            Action: (row) => <Offers key={row.number} on="message" subject={row} />,
          }}
        />
      </Card>
    </Page>
  );
}
