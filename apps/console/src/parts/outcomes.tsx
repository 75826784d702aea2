import { Alert, List, Stack } from '@mantine/core';
import type { ReactNode } from 'react';
import type { Answer } from '../api';
import { inConsoleWords } from '../cures';
import { money, titleOf } from '../format';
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

/** Where cash went. A repeat records nothing and an excess goes on account, and neither must pass unseen. */
export function CashOutcome({ of: { recorded, warnings } }: { of: Answer<'recordCash'> }): ReactNode {
  return (
    <Stack gap="xs">
      <Rows
        rows={recorded}
        empty="No new entry."
        columns={{
          Entry: ({ type }) => titleOf(type),
          Payer: ({ payer }) => payer,
          'Date!': ({ date }) => date,
          'Goes to$': ({ allocations, currency }) =>
            allocations.map(({ document, amount }, i) => (
              <div key={i}>
                {document ? `No. ${document}` : 'On account'}: {money(amount)} {currency}
              </div>
            )),
        }}
      />
      <Warnings of={warnings} />
    </Stack>
  );
}
