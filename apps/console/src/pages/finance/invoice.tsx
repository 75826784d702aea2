import type { ReactNode } from 'react';
import { useParams } from 'react-router';
import { useKnownAt } from '../../address';
import { useQuery } from '../../api';
import { billOf, instant, money, titleOf } from '../../format';
import { CLAIMS, EVENTS, WORKSHEET } from '../../parts/columns';
import { StillOpen } from '../../parts/invoices';
import { Documents, Download, ToContract, ToInvoice, ToPayer } from '../../parts/links';
import { Loaded } from '../../parts/loaded';
import { Card, Facts, Page } from '../../parts/page';
import { Rows } from '../../parts/rows';
import { Why } from '../contract/why';
import { RecordCash } from './payments';
import { Offers } from '../../parts/offers';

export default function Invoice(): ReactNode {
  const number = Number(useParams().number);
  const trace = useQuery('get', '/v1/invoices/{number}/trace', {
    params: { path: { number }, query: { knownAt: useKnownAt() } },
  });
  const query = { number, columns: 'balance', knownAt: useKnownAt() };
  const listed = useQuery('get', '/v1/invoices', { params: { query } }, { enabled: !!trace.data }).data?.items[0];
  const disputed = trace.data?.events.findLast(({ type }) => type.includes('Dispute'))?.type === 'DocumentDisputed';
  const actions = trace.data && (
    <>
      <Offers on="document" subject={{ ...trace.data.invoice, disputed }} />
      <Download to="/v1/evidence" search={{ numbers: number }}>
        Evidence pack
      </Download>
      <Offers on="sendable" subject={{ ...trace.data.invoice, numbers: [number] }} />
      <RecordCash
        initial={{
          documents: trace.data.invoice.prefix ? `${trace.data.invoice.prefix}${number}` : String(number),
          amount: listed?.balance?.replace('-', ''),
          type: trace.data.invoice.type === 'invoice' ? 'payment' : 'refund',
        }}
      />
    </>
  );
  return (
    <Page
      title={`${titleOf(trace.data?.invoice.type ?? 'document')} ${trace.data?.invoice.prefix ?? ''}${number || ''}`}
      actions={actions}
    >
      <Loaded query={trace}>
        {({ invoice, adjustment, claims, events }) => (
          <>
            <Facts
              of={{
                Amount: `${money(invoice.amount)} ${invoice.currency}`,
                'Still open': listed && <StillOpen of={listed} />,
                Payer: <ToPayer name={invoice.payer} />,
                Contract: <ToContract id={invoice.contract} />,
                Issued: invoice.issued,
                Due: invoice.due,
                Sent: invoice.sentAt ? [instant(invoice.sentAt), ...(invoice.sentTo ?? [])].join(', ') : 'Not yet',
                'Last reminder': invoice.remindedAt?.slice(0, 10),
                Corrects: invoice.corrects && <ToInvoice number={invoice.corrects} />,
                Cancels: invoice.cancels && <ToInvoice number={invoice.cancels} />,
                Replaces: invoice.replaces && <ToInvoice number={invoice.replaces} />,
                'Cancelled by': invoice.cancelledBy && <ToInvoice number={invoice.cancelledBy} />,
                'Replaced by': invoice.replacedBy && <ToInvoice number={invoice.replacedBy} />,
                Files: <Documents number={number} />,
              }}
            />
            {adjustment.number > 0 && !invoice.cancels && (
              <Why contract={invoice.contract} number={adjustment.number} revision={adjustment.revision} />
            )}
            <Card
              title={`${billOf(adjustment)}, ${adjustment.number === 0 ? 'due' : 'on the losses of'} ${adjustment.valuation}`}
            >
              <Rows rows={adjustment.worksheet} columns={WORKSHEET} />
              <Facts
                of={{
                  Total: money(adjustment.total),
                  'Billed before': money(adjustment.billed),
                  Amount: money(adjustment.amount),
                }}
              />
            </Card>
            <Card title="The rows that it rests on">
              <Rows rows={claims} first={20} columns={CLAIMS} empty="There were no claims." />
            </Card>
            <Card title="Who did each step">
              <Rows rows={events} columns={EVENTS} />
            </Card>
          </>
        )}
      </Loaded>
    </Page>
  );
}
