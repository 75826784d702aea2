import { Alert, Stack } from '@mantine/core';
import type { ReactNode } from 'react';
import type { Answer } from '../api';
import { money } from '../format';
import type { Offer } from '../offer';
import { Warnings } from './outcomes';
import { Note } from './page';
import { Rows } from './rows';
import { Sending } from './sending';

export function Allocation({ of: { allocation = [], warnings } }: { of: Answer<'recordCash'> }): ReactNode {
  return (
    <Stack gap="xs">
      <Rows
        rows={allocation}
        empty="It would record nothing."
        columns={{
          To: ({ to }) => to,
          Open$: ({ open }) => money(open),
          Applied$: ({ applied }) => money(applied),
          Left$: ({ left, currency }) => `${money(left)} ${currency}`,
        }}
      />
      <Warnings of={warnings} />
    </Stack>
  );
}

export function MonthTotals({
  of: { accounts, receivable, agrees },
}: {
  of: NonNullable<Answer<'closeMonth'>['review']>;
}): ReactNode {
  if (accounts.length === 0) return <Note>Nothing is posted up to the end of this month.</Note>;
  return (
    <Stack gap="xs">
      <Rows
        rows={accounts}
        columns={{
          Account: ({ account }) => account,
          Opening$: ({ opening }) => money(opening),
          Debits$: ({ debits }) => money(debits),
          Credits$: ({ credits }) => money(credits),
          Closing$: ({ closing, currency }) => `${money(closing)} ${currency}`,
        }}
      />
      <Rows
        rows={receivable}
        columns={{
          'Receivable less payable$': ({ accounts: balance }) => money(balance),
          'Posted later$': ({ timing }) => money(timing),
          'Taken over$': ({ takenOver }) => money(takenOver),
          'Open items$': ({ openItems }) => money(openItems),
          Difference$: ({ difference, currency }) => `${money(difference)} ${currency}`,
        }}
      />
      <Alert color={agrees ? 'green' : 'red'} py="xs" role="note">
        The accounts {agrees ? 'equal' : 'do not equal'} the open items.
      </Alert>
    </Stack>
  );
}

/** What a dry run answered. Each form that is declared as previewed has a branch here. */
export function previewOf({ operation }: Offer, result: object): ReactNode {
  if (operation === 'recordCash') return <Allocation of={result as Answer<'recordCash'>} />;
  if (operation !== 'closeMonth') return <Sending of={result as Answer<'sendDocuments'>} />;
  const { review } = result as Answer<'closeMonth'>;
  return review ? <MonthTotals of={review} /> : <Note>That month is closed already.</Note>;
}
