import { Group } from '@mantine/core';
import type { ReactNode } from 'react';
import { useKnownAt } from '../../address';
import { useQuery } from '../../api';
import { money } from '../../format';
import { Loaded } from '../../parts/loaded';
import { Offers } from '../../parts/offers';
import { Card, Status } from '../../parts/page';
import { Rows } from '../../parts/rows';

/** Those that wait stand first, and the newest first among the rest. */
export function Requests(): ReactNode {
  const query = useQuery('get', '/v1/requests', { params: { query: { knownAt: useKnownAt() } } });
  return (
    <Card title="Refunds, write-offs and undoings that need a second person">
      <Loaded query={query}>
        {({ items }) => (
          <Rows
            rows={[
              ...items.filter(({ status }) => status === 'waiting'),
              ...items.filter(({ status }) => status !== 'waiting').reverse(),
            ]}
            first={20}
            empty="Nothing has needed one."
            columns={{
              No$: ({ number }) => number,
              What: ({ description }) => description,
              Moves$: ({ moves }) =>
                moves.map(({ amount, currency }) => (
                  <div key={currency}>
                    {money(amount)} {currency}
                  </div>
                )),
              'Asked by': ({ actor }) => actor,
              Why: ({ reason }) => reason,
              Decision: (request) => (
                <Group gap="xs" wrap="nowrap">
                  <Offers on="request" subject={request} />
                  {request.decidedBy && (
                    <>
                      <Status of={request.status} /> by {request.decidedBy}
                    </>
                  )}
                </Group>
              ),
            }}
          />
        )}
      </Loaded>
    </Card>
  );
}
