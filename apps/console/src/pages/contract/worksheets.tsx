import { Alert } from '@mantine/core';
import type { ReactNode } from 'react';
import { useAddress } from '../../address';
import { useQuery } from '../../api';
import { billOf, money } from '../../format';
import { WORKSHEET } from '../../parts/columns';
import { useSummary } from '../../parts/list/described';
import { List } from '../../parts/list/list';
import { Loaded } from '../../parts/loaded';
import { Offers } from '../../parts/offers';
import { Card, Facts } from '../../parts/page';
import { Rows } from '../../parts/rows';
import { ADJUSTMENT_CELLS, Decide } from '../runs/approvals';
import type { OfContract } from './actions';
import { WhyItMoved } from './why';

function Worksheet({ contract }: { contract: string }): ReactNode {
  const [{ number, revision, knownAt }] = useAddress();
  const chosen = { number: number ? Number(number) : undefined, revision: Number(revision) || undefined, knownAt };
  return (
    <Loaded
      query={useQuery('get', '/v1/contracts/{contract}/explain', { params: { path: { contract }, query: chosen } })}
    >
      {(it) => (
        <>
          <WhyItMoved of={it} />
          <Card
            title={`Worksheet of ${billOf(it).toLowerCase()}`}
            actions={it.status === 'awaiting-approval' ? <Decide on={it} /> : <Offers on="worksheet" subject={it} />}
          >
            <Rows rows={it.worksheet} columns={WORKSHEET} />
            <Facts
              of={{
                Total: money(it.total),
                'Billed before': money(it.billed),
                Amount: `${money(it.amount)} ${it.currency}`,
                'Run by': it.actor,
              }}
            />
            {it.warnings.map((warning) => (
              <Alert key={warning} color="yellow" py="xs">
                {warning}
              </Alert>
            ))}
            {it.parts.length > 1 && (
              <Rows
                rows={it.parts}
                columns={{
                  [it.kind === 'treaty' ? 'Participant' : 'Member']: (part) => part.payer,
                  Share$: (part) => part.share,
                  Amount$: (part) => money(part.amount),
                }}
              />
            )}
          </Card>
        </>
      )}
    </Loaded>
  );
}

export function Worksheets({ of: { id: contract } }: OfContract): ReactNode {
  const fixed = { contract, withdrawn: true, instalments: true };
  return (
    <>
      <List
        of="listAdjustments"
        title="Adjustments"
        fixed={fixed}
        sort="contract"
        size={20}
        shown={['number', 'valuation', 'total', 'billed', 'amount', 'currency', 'status']}
        cells={ADJUSTMENT_CELLS}
        // Those that were withdrawn or rejected stand among them.
        withoutTotals
        empty="It has not been adjusted yet. Import its losses, and start a run."
      />
      {!!useSummary('listAdjustments', fixed).data?.count && <Worksheet contract={contract} />}
    </>
  );
}
