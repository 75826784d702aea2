import { Alert, List, Stack, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import type { Answer } from '../api';
import { inConsoleWords } from '../cures';
import { money, titleOf } from '../format';
import { To, ToInvoice } from './links';
import { Rows } from './rows';

export type Warning = Answer<'recordCash'>['warnings'][number];

export function Warnings({ of }: { of: Warning[] }): ReactNode {
  return of.map(({ code, message, count, examples }) => (
    <Alert key={code} color="yellow" py="xs" role="status">
      {inConsoleWords(message)} {count > 1 && `(${count} times)`}
      <List size="sm">
        {examples.map((example) => (
          <List.Item key={example}>{inConsoleWords(example)}</List.Item>
        ))}
      </List>
    </Alert>
  ));
}

export function Waiting({ request }: { request: number }): ReactNode {
  return (
    <Alert color="yellow" py="xs" role="status">
      Nothing is done yet. It is request {request}, which a second person must <To to="/runs/approvals">approve</To>.
    </Alert>
  );
}

/** What an undoing did. */
export function Undone({ of: { summary, takenBack, documents, warnings } }: { of: Answer<'reissue'> }): ReactNode {
  return (
    <Stack gap="xs">
      <Text size="sm" role="status">
        {inConsoleWords(summary)}
      </Text>
      {takenBack.length > 0 && (
        <Rows
          rows={takenBack}
          first={10}
          columns={{
            Contract: (row) => row.contract,
            Adjustment$: (row) => row.number,
            'Taken back$': (row) => `${money(row.amount)} ${row.currency}`,
          }}
        />
      )}
      {documents.length > 0 && (
        <Rows
          rows={documents}
          first={10}
          columns={{
            Issued: (row) => <ToInvoice {...row} />,
            Payer: (row) => row.payer,
            Amount$: (row) => `${money(row.amount)} ${row.currency}`,
          }}
        />
      )}
      <Warnings of={warnings} />
    </Stack>
  );
}

/** Where cash went. A repeat records nothing and an excess goes on account, and neither must pass unseen. */
export function CashOutcome({ of: { recorded, warnings, request } }: { of: Answer<'recordCash'> }): ReactNode {
  if (request) return <Waiting request={request} />;
  return (
    <Stack gap="xs">
      <Rows
        rows={recorded}
        first={20}
        empty="No new entry."
        columns={{
          Entry: ({ type }) => titleOf(type),
          Payer: ({ payer }) => payer,
          'Date!': ({ date }) => date,
          'Goes to$': ({ allocations, currency }) =>
            allocations.map(({ document, oldNumber, amount }, i) => (
              <div key={i}>
                {document ? `No. ${oldNumber ?? document}` : 'On account'}: {money(amount)} {currency}
              </div>
            )),
        }}
      />
      <Warnings of={warnings} />
    </Stack>
  );
}
