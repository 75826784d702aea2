import { Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { useKnownAt } from '../address';
import { useQuery } from '../api';
import { ButtonTo } from '../parts/links';
import { Loaded } from '../parts/loaded';
import { Offers } from '../parts/offers';
import { Card, Note, Page } from '../parts/page';
import { useMay } from '../session';
import { CONTRACT_TABS } from './contracts';
import { OwnLines, StatedTerms } from './terms/stated';

export function Plans(): ReactNode {
  const plans = useQuery('get', '/v1/plans', { params: { query: { knownAt: useKnownAt() } } });
  const records = useMay('analyst');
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
                actions={
                  <>
                    {records && (
                      <ButtonTo to="/new-contract" search={{ plan: plan.name }}>
                        Record a contract with it
                      </ButtonTo>
                    )}
                    <Offers on="plan" subject={plan} />
                  </>
                }
              >
                {plan.description && <Text size="sm">{plan.description}</Text>}
                <OwnLines lines={plan.lines ?? []} />
                <StatedTerms kind="custom" terms={plan} />
              </Card>
            ))}
          </>
        )}
      </Loaded>
    </Page>
  );
}
