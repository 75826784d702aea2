import type { ReactNode } from 'react';
import { To } from '../../parts/links';
import { List } from '../../parts/list/list';
import { Offers } from '../../parts/offers';
import { Page, Status } from '../../parts/page';
import { useMay } from '../../session';
import { FINANCE_TABS } from './tabs';

const HELD = ['number', 'payer', 'type', 'bank', 'reference', 'amount', 'currency', 'expires', 'daysLeft', 'status'];
const CALLED = ['payer', 'required', 'held', 'lapsing', 'call', 'release', 'currency', 'snapshot', 'note'];

export function CollateralLists({ payer }: { payer?: string }): ReactNode {
  const changes = useMay('finance');
  const shown = (names: string[]): string[] => names.filter((name) => !payer || name !== 'payer');
  return (
    <>
      <List
        of="listCollateral"
        title="The register of collateral"
        actions={<Offers on="collateral" subject={{ payer }} />}
        fixed={{ payer }}
        sort="expires"
        shown={shown(HELD)}
        cells={{ status: ({ status }) => <Status of={status === 'held' ? 'valid' : status} /> }}
        extra={() => ({ Action: changes && ((row) => <Offers on="piece-of-collateral" subject={row} />) })}
        keyOf={({ number }) => String(number)}
        empty="No collateral is recorded."
      />
      <List
        of="listCollateralCalls"
        title="Calls and releases, by the latest snapshot"
        prefix="calls."
        fixed={{ payer }}
        sort="-call"
        shown={shown(CALLED)}
        cells={{ snapshot: ({ snapshot }) => <To to={`/capital/${snapshot}`}>No. {snapshot}</To> }}
        empty="No snapshot requires any. Take one under Capital."
      />
    </>
  );
}

export function Collateral(): ReactNode {
  return (
    <Page title="Finance" tabs={FINANCE_TABS}>
      <CollateralLists />
    </Page>
  );
}
