import { Alert } from '@mantine/core';
import type { ReactNode } from 'react';
import { useLocation, useParams } from 'react-router';
import { contractPath, useSubjectId, useKnownAt } from '../../address';
import { type Answer, useQuery } from '../../api';
import { money, titleOf } from '../../format';
import { ToPayer } from '../../parts/links';
import { Loaded } from '../../parts/loaded';
import { type Warning, Warnings } from '../../parts/outcomes';
import { Facts, Page, Status } from '../../parts/page';
import { ContractActions } from './actions';
import { Claims, ContractDocuments, ReportedFacts } from './lists';
import { Overview } from './overview';
import { Programme } from './programme';
import { Worksheets } from './worksheets';

function openingOf({ terms }: Answer<'showContract'>): string | undefined {
  const opening = terms.opening as { adjustment: number; billed: string } | undefined;
  return opening && `${money(opening.billed)}, through adjustment ${opening.adjustment}`;
}

export default function Contract(): ReactNode {
  const contract = useSubjectId();
  const { tab } = useParams();
  // The form that recorded or endorsed it hands on what it was warned of.
  const { warnings = [] } = (useLocation().state ?? {}) as { warnings?: Warning[] };
  const query = useQuery('get', '/v1/contracts/{contract}', {
    params: { path: { contract }, query: { knownAt: useKnownAt() } },
  });
  const base = contractPath(contract);
  const tabs = {
    [base]: 'Overview',
    [`${base}/worksheets`]: 'Worksheets',
    [`${base}/claims`]: 'Claims',
    ...(query.data?.kind === 'treaty' ? { [`${base}/programme`]: 'Programme' } : {}),
    ...(query.data?.terms.facts ? { [`${base}/facts`]: 'Facts' } : {}),
    [`${base}/documents`]: 'Documents',
  };
  const Tab =
    Object.entries({
      worksheets: Worksheets,
      claims: Claims,
      programme: Programme,
      facts: ReportedFacts,
      documents: ContractDocuments,
    }).find(([name]) => name === tab)?.[1] ?? Overview;
  return (
    <Page title={contract} tabs={tabs} actions={query.data && <ContractActions of={query.data} />}>
      <Loaded query={query}>
        {(view) => (
          <>
            <Facts
              of={{
                Counterparty: <ToPayer name={view.counterparty} />,
                Kind: titleOf(view.kind),
                Term: `${view.effective} to ${view.expiry}`,
                Deposit: `${money(view.deposit)} ${view.currency}`,
                'Billed before the takeover': openingOf(view),
                'Audited premium': money(view.audit?.premium),
                'Cancelled from': view.cancellation?.date,
                Status: <Status of={view.status} />,
              }}
            />
            <Warnings of={warnings} />
            {view.held && (
              <Alert color="yellow" py="xs">
                Its billing is held: {view.held}
              </Alert>
            )}
            <Tab of={view} />
          </>
        )}
      </Loaded>
    </Page>
  );
}
