import { Group } from '@mantine/core';
import type { ReactNode } from 'react';
import { contractPath, usePaging } from '../../address';
import { answerOf, api, type Item, useQuery } from '../../api';
import { money, titleOf } from '../../format';
import { Action, REASON } from '../../parts/action';
import { To, ToContract } from '../../parts/links';
import { Loaded } from '../../parts/loaded';
import { Card, Page } from '../../parts/page';
import { type Columns, Paged, Rows } from '../../parts/rows';
import { RUN_TABS } from './tabs';

type Adjustment = Item<'listAdjustments'>;

/** It names the revision that was on the screen, so that a newer one is never approved unseen. */
export function Decide({
  on: { contract, number, revision, amount, currency, position },
}: {
  on: Adjustment;
}): ReactNode {
  return (
    <Group gap="xs" wrap="nowrap" key={position}>
      {(['approve', 'reject'] as const).map((step) => (
        <Action
          key={step}
          label={titleOf(step)}
          role="approver"
          primary={step === 'approve'}
          about={`Adjustment ${number} of ${contract}, for ${money(amount)} ${currency}.`}
          fields={[REASON]}
          submit={({ reason = '' }, header) =>
            answerOf(
              api.POST(`/v1/contracts/{contract}/${step}`, {
                params: { path: { contract }, header },
                body: { number, revision, reason },
              }),
            )
          }
        />
      ))}
    </Group>
  );
}

const COLUMNS: Columns<Adjustment> = {
  Contract: ({ contract }) => <ToContract id={contract} />,
  Worksheet: ({ contract, number, revision }) => (
    <To to={`${contractPath(contract)}/worksheets`} search={{ number, revision }}>
      Adjustment {number}
    </To>
  ),
  Payer: ({ parts }) => parts.map(({ payer }) => payer).join(', '),
  'Valuation!': ({ valuation }) => valuation,
  'Run by': ({ actor }) => actor,
  Amount$: ({ amount, currency }) => `${money(amount)} ${currency}`,
  Decision: (adjustment) => <Decide on={adjustment} />,
};

/** Every one, a page at a time, or only the first few. */
export function Awaiting({ first }: { first?: number }): ReactNode {
  const query = useQuery('get', '/v1/adjustments', {
    params: {
      query: { status: 'awaiting-approval', ...usePaging(), ...(first && { limit: first, after: undefined }) },
    },
  });
  const listing = { columns: COLUMNS, empty: 'Nothing awaits approval.' };
  return first ? (
    <Loaded query={query}>{({ items }) => <Rows rows={items} {...listing} />}</Loaded>
  ) : (
    <Paged query={query} {...listing} />
  );
}

export function Approvals(): ReactNode {
  return (
    <Page title="Runs" tabs={RUN_TABS}>
      <Card title="Awaiting approval">
        <Awaiting />
      </Card>
    </Page>
  );
}
