import type { ReactNode } from 'react';
import { useKnownAt } from '../address';
import { type Answer, type Item, useQuery } from '../api';
import { money, titleOf } from '../format';
import { Documents, ToContract, ToInvoice } from './links';
import type { Asked } from './loaded';
import { Status } from './page';
import { Paged } from './rows';

/** Those of some documents that are not settled. */
export function useOpenItems(documents: number[]): Item<'listOpenItems'>[] | undefined {
  const query = { documents, asOf: '2199-12-31', knownAt: useKnownAt() };
  return useQuery('get', '/v1/open-items', { params: { query } }, { enabled: documents.length > 0 }).data?.items;
}

export function StillOpen({ of }: { of: Item<'listOpenItems'> | undefined }): ReactNode {
  if (!of) return <Status of="settled" />;
  return (
    <>
      {of.dispute && <Status of="disputed" />} {money(of.balance)}
    </>
  );
}

export function InvoiceList({ query, empty }: { query: Asked<Answer<'listInvoices'>>; empty: string }): ReactNode {
  const open = useOpenItems(query.data?.items.map(({ number }) => number) ?? []);
  return (
    <Paged
      {...{ query, empty }}
      columns={{
        'Document!': (document) => <ToInvoice {...document} />,
        'Type!': ({ type, cancels, cancelledBy }) => (
          <>
            {cancels ? `Cancels ${cancels}` : titleOf(type)} {cancelledBy && <Status of="cancelled" />}
          </>
        ),
        Contract: ({ contract }) => <ToContract id={contract} />,
        Payer: ({ payer }) => payer,
        'Valuation!': ({ valuation }) => valuation,
        'Issued!': ({ issued }) => issued,
        'Due!': ({ due }) => due,
        Amount$: ({ amount, currency }) => `${money(amount)} ${currency}`,
        'Still open$': ({ number }) => open && <StillOpen of={open.find((item) => item.number === number)} />,
        'Sent!': ({ sentAt }) => sentAt?.slice(0, 10),
        Files: ({ number }) => <Documents number={number} />,
      }}
    />
  );
}
