import { Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { useKnownAt } from '../address';
import { useQuery } from '../api';
import { Loaded } from '../parts/loaded';
import { Offers } from '../parts/offers';
import { Card, Facts, Note, Page } from '../parts/page';
import { OwnLines } from './terms/own-lines';
import { filled, OWN } from './terms/terms';

export const CONTRACT_TABS = { '/contracts': 'Contracts', '/plans': 'Plans', '/reconciliation': 'Reconciliation' };

export function Plans(): ReactNode {
  const plans = useQuery('get', '/v1/plans', { params: { query: { knownAt: useKnownAt() } } });
  const terms = OWN.filter(({ name }) => name !== 'lines');
  return (
    <Page title="Plans" tabs={CONTRACT_TABS}>
      <Loaded query={plans}>
        {({ items }) => (
          <>
            {items.length === 0 && <Note>No plan is saved. Import one, and contracts can then name it.</Note>}
            {items.map((plan) => (
              <Card
                key={plan.name}
                title={`${plan.name}, version ${plan.version}`}
                actions={<Offers on="plan" subject={plan} />}
              >
                {plan.description && <Text size="sm">{plan.description}</Text>}
                <OwnLines lines={plan.lines ?? []} />
                <Facts of={Object.fromEntries(filled(terms, plan).map(({ label, initial }) => [label!, initial]))} />
              </Card>
            ))}
          </>
        )}
      </Loaded>
    </Page>
  );
}
