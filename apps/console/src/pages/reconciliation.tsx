import type { ReactNode } from 'react';
import { useLocation } from 'react-router';
import { contractPath, useAddress } from '../address';
import { useQuery } from '../api';
import { inConsoleWords } from '../cures';
import { money } from '../format';
import { WORKSHEET } from '../parts/columns';
import { ButtonTo, To } from '../parts/links';
import { useSummary } from '../parts/list/described';
import { List } from '../parts/list/list';
import { Loaded } from '../parts/loaded';
import { Card, Facts, Note, Page } from '../parts/page';
import { Rows } from '../parts/rows';
import { useMay } from '../session';
import { CONTRACT_TABS } from './contracts';

function Worksheet({ contract }: { contract: string }): ReactNode {
  const [{ knownAt }] = useAddress();
  const query = useQuery('get', '/v1/reconciliation', { params: { query: { contract, knownAt } } });
  const endorse = useMay('analyst') && <ButtonTo to={`${contractPath(contract)}/endorse`}>Correct its terms</ButtonTo>;
  return (
    <Loaded query={query}>
      {({ items: [it] }) =>
        it?.worksheet && (
          <Card title={`${contract}, adjustment ${it.adjustment}, as we would have made it`} actions={endorse}>
            <Rows rows={it.worksheet} columns={WORKSHEET} />
            <Facts
              of={{
                'We would have billed': money(it.total),
                'The old system billed': money(it.billed),
                Difference: money(it.difference),
              }}
            />
          </Card>
        )
      }
    </Loaded>
  );
}

export function Reconciled(): ReactNode {
  const [address] = useAddress();
  const { pathname } = useLocation();
  const all = useSummary('reconcile', { all: true }).data?.count;
  const rated = useSummary('reconcile', {}).data?.count;
  const agreeing = useSummary('reconcile', { where: ['difference=0'] }).data?.count;
  return (
    <>
      {address.worksheet && <Worksheet contract={address.worksheet} />}
      <List
        of="reconcile"
        title="What the old system billed, and what we would have"
        fixed={{ all: true }}
        sort="-difference:size"
        shown={['contract', 'counterparty', 'adjustment', 'valuation', 'billed', 'total', 'difference', 'currency']}
        without={['worksheet']}
        cells={{ why: ({ why }) => why && inConsoleWords(why) }}
        extra={() => ({
          Workings: ({ contract, why }) =>
            why ? (
              inConsoleWords(why)
            ) : (
              <To to={pathname} search={{ ...address, worksheet: contract }}>
                Worksheet
              </To>
            ),
        })}
        empty="No contract has an opening. Give one to each contract that another system has adjusted."
      >
        {all !== undefined && rated !== undefined && agreeing !== undefined && (
          <Facts of={{ Agree: agreeing, Differ: rated - agreeing, 'Cannot be rated yet': all - rated }} />
        )}
        <Note>This bills nothing. A difference that is left is billed with the contract's first adjustment here.</Note>
      </List>
    </>
  );
}

export function Reconciliation(): ReactNode {
  return (
    <Page title="Contracts" tabs={CONTRACT_TABS}>
      <Reconciled />
    </Page>
  );
}
