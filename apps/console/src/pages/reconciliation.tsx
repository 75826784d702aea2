import type { ReactNode } from 'react';
import { useAddress } from '../address';
import { type Item, useQuery } from '../api';
import { money } from '../format';
import { WORKSHEET } from '../parts/columns';
import { ButtonTo, Exports, To, ToContract } from '../parts/links';
import { Loaded } from '../parts/loaded';
import { Card, Facts, Note, Page } from '../parts/page';
import { Rows } from '../parts/rows';
import { CONTRACT_TABS } from './plans';

type Row = Item<'reconcile'>;

const differs = ({ difference = '' }: Row): boolean => /[1-9]/.test(difference);

function Worksheet({ of }: { of: Row | undefined }): ReactNode {
  if (!of?.worksheet) return null;
  return (
    <Card title={`${of.contract}, adjustment ${of.adjustment}, as we would have made it`}>
      <Rows rows={of.worksheet} columns={WORKSHEET} />
      <Facts
        of={{
          'We would have billed': money(of.total),
          'The old system billed': money(of.billed),
          Difference: money(of.difference),
        }}
      />
    </Card>
  );
}

export function Reconciliation(): ReactNode {
  const [{ contract, knownAt }] = useAddress();
  const query = useQuery('get', '/v1/reconciliation', { params: { query: { all: true, knownAt } } });
  return (
    <Page
      title="Contracts"
      tabs={CONTRACT_TABS}
      actions={
        <ButtonTo to="/import" search={{ of: 'open-items' }}>
          Import open items
        </ButtonTo>
      }
    >
      <Loaded query={query}>
        {({ items }) => {
          const different = items.filter(differs);
          const unrated = items.filter(({ why }) => why);
          const agreeing = items.filter((row) => !row.why && !differs(row));
          return (
            <>
              <Worksheet of={items.find((row) => row.contract === contract)} />
              <Card
                title="What the old system billed, and what we would have"
                actions={<Exports list="reconcile" search={{ all: 'true' }} />}
              >
                <Facts
                  of={{ Agree: agreeing.length, Differ: different.length, 'Cannot be rated yet': unrated.length }}
                />
                <Note>
                  This bills nothing. A difference that is left is billed with the contract's first adjustment here.
                </Note>
                <Rows
                  rows={[...different, ...unrated, ...agreeing]}
                  empty="No contract has an opening. Give one to each contract that another system has adjusted."
                  columns={{
                    Contract: (row) => <ToContract id={row.contract} />,
                    Counterparty: (row) => row.counterparty,
                    Adjustment$: (row) => row.adjustment,
                    'Period!': (row) => row.period,
                    Billed$: (row) => `${money(row.billed)} ${row.currency}`,
                    Ours$: (row) => money(row.total),
                    Difference$: (row) => money(row.difference),
                    Workings: (row) =>
                      row.why ?? (
                        <To to="/reconciliation" search={{ contract: row.contract }}>
                          Worksheet
                        </To>
                      ),
                  }}
                />
              </Card>
            </>
          );
        }}
      </Loaded>
    </Page>
  );
}
