import type { ReactNode } from 'react';
import { useAddress, usePaging } from '../../address';
import { type Answer, answerOf, api, type Body, useQuery } from '../../api';
import { money, titleOf } from '../../format';
import { Action, REASON } from '../../parts/action';
import { type Field, Filters, type Values } from '../../parts/fields';
import { Exports, ToInvoice } from '../../parts/links';
import { CashOutcome } from '../../parts/outcomes';
import { Card, Page } from '../../parts/page';
import { Paged } from '../../parts/rows';
import { FINANCE_TABS } from './tabs';

const ENTRY: Field[] = [
  { name: 'type', options: ['payment', 'refund', 'offset', 'write-off'] },
  { name: 'documents', hint: 'Their numbers, such as 12; 15' },
  { name: 'amount', hint: 'Without a sign or separators' },
  { name: 'date', label: 'Date, if not today', type: 'date' },
  { name: 'reference', hint: "The bank's" },
  { name: 'payer', hint: 'Only if no document is named' },
  { name: 'currency', hint: 'Only if no document is named' },
  { ...REASON, required: false },
];

export function RecordCash({ initial = {} }: { initial?: Values }): ReactNode {
  return (
    <Action
      label="Record cash"
      role="finance"
      primary
      show={(result: Answer<'recordCash'>) => <CashOutcome of={result} />}
      fields={ENTRY.map((field) => ({ ...field, initial: initial[field.name] }))}
      submit={({ documents = '', ...entry }, header) => {
        const body = {
          ...entry,
          documents: documents
            .split(/[;,\s]+/)
            .filter(Boolean)
            .map(Number),
        } as Body<'recordCash'>;
        return answerOf(api.POST('/v1/payments', { params: { header }, body }));
      }}
    />
  );
}

export function Payments(): ReactNode {
  const [{ payer }] = useAddress();
  return (
    <Page title="Finance" tabs={FINANCE_TABS}>
      <Card
        title="Payments, refunds, offsets and write-offs"
        actions={
          <>
            <Exports list="payments" search={{ payer }} />
            <RecordCash />
          </>
        }
      >
        <Filters fields={[{ name: 'payer' }]} />
        <Paged
          query={useQuery('get', '/v1/payments', { params: { query: { payer, newestFirst: true, ...usePaging() } } })}
          empty="No cash has been recorded."
          columns={{
            No$: (row) => row.number,
            'Date!': (row) => row.date,
            Type: (row) => titleOf(row.type) + (row.reverses ? ` of ${row.reverses.number}` : ''),
            Payer: (row) => row.payer,
            Reference: (row) => row.reference,
            Settles: (row) =>
              row.allocations.map(({ document }, i) => (
                <div key={i}>{document ? <ToInvoice number={document} /> : 'On account'}</div>
              )),
            Amount$: (row) => `${money(row.amount)} ${row.currency}`,
            By: (row) => row.actor,
            Action: ({ number, type }) =>
              type !== 'reversal' && (
                <Action
                  key={number}
                  label="Reverse"
                  role="finance"
                  about={`Undoes entry ${number} with a new one.`}
                  fields={[REASON]}
                  submit={({ reason = '' }, header) =>
                    answerOf(
                      api.POST('/v1/payments/{number}/reverse', {
                        params: { path: { number }, header },
                        body: { reason },
                      }),
                    )
                  }
                />
              ),
          }}
        />
      </Card>
    </Page>
  );
}
