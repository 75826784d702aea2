import type { ReactNode } from 'react';
import { answerOf, api, type Item } from '../api';
import { ROLE_OF } from '../declared';
import { money, plural, sumsOf, titleOf } from '../format';
import { Action } from './action';
import type { Values } from './fields';
import { Documents, ToInvoice } from './links';
import { List, type ListProps } from './list/list';
import { Offers } from './offers';
import { Status } from './page';
import { SaveDocuments } from './save-file';
import { Sending } from './sending';
import type { Once } from './form';

type Invoice = Item<'listInvoices'>;

export function StillOpen({ of: { balance, dispute } }: { of: Pick<Invoice, 'balance' | 'dispute'> }): ReactNode {
  if (balance === undefined) return null;
  if (!/[1-9]/.test(balance)) return <Status of="settled" />;
  return (
    <>
      {dispute && <Status of="disputed" />} {money(balance)}
    </>
  );
}

/** For the payers of some rows. */
export function Remind({ of }: { of: { payer: string }[] }): ReactNode {
  const payers = [...new Set(of.map(({ payer }) => payer))];
  const send = async (
    { daysOverdue }: Values,
    params: { header?: Once; query?: { dryRun: boolean } },
  ): Promise<ReactNode> => {
    const body = { payers, daysOverdue: daysOverdue as never };
    return <Sending of={await answerOf(api.POST('/v1/messages/reminders', { params, body }))} />;
  };
  return (
    <Action
      label="Remind"
      role={ROLE_OF.sendReminders}
      about={`To ${plural(payers.length, 'payer')}. A reminder names all that its payer has overdue and undisputed, whether it is selected or not.`}
      fields={[{ name: 'daysOverdue', label: 'Overdue for at least this many days' }]}
      preview={(values) => send(values, { query: { dryRun: true } })}
      submit={(values, header) => send(values, { header })}
      show={(outcome) => outcome}
    />
  );
}

const COLUMNS = ['number', 'type', 'contract', 'payer', 'issued', 'due', 'amount', 'currency', 'balance', 'sentAt'];

type Props = Pick<ListProps<'listInvoices'>, 'fixed' | 'actions' | 'empty'> & { title?: string; sort?: string };

export function InvoiceList({ title = 'Invoices and credit notes', sort = '-number', ...props }: Props): ReactNode {
  return (
    <List
      of="listInvoices"
      {...{ title, sort, ...props }}
      shown={COLUMNS.filter((name) => !props.fixed?.[name])}
      choices={[
        { name: 'type', options: ['invoice', 'credit-note'] },
        ...['unpaid', 'overdue', 'unsent'].map((name) => ({ name, type: 'checkbox' as const })),
      ]}
      cells={{
        number: (document) => <ToInvoice {...document} />,
        type: ({ type, cancels, cancelledBy }) => (
          <>
            {cancels ? `Cancels ${cancels}` : titleOf(type)} {cancelledBy && <Status of="cancelled" />}
          </>
        ),
        balance: (document) => <StillOpen of={document} />,
        sentAt: ({ sentAt }) => sentAt?.slice(0, 10),
      }}
      extra={() => ({ Files: ({ number }) => <Documents number={number} /> })}
      keyOf={({ number }) => String(number)}
      bulk={{
        nameOf: ({ number }) => `no. ${number}`,
        describe: (rows) => `net ${sumsOf(rows)}`,
        actions: (rows) => {
          const numbers = rows.map(({ number }) => number);
          return (
            <>
              <SaveDocuments numbers={numbers} />
              <Remind of={rows} />
              <Offers on="documents" subject={{ numbers }} />
            </>
          );
        },
      }}
    />
  );
}
