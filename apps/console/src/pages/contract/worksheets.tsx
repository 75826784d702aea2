import { Alert } from '@mantine/core';
import type { ReactNode } from 'react';
import { contractPath, useAddress, usePaging } from '../../address';
import { useQuery } from '../../api';
import { billOf, money } from '../../format';
import { CAUSES, WORKSHEET } from '../../parts/columns';
import { To } from '../../parts/links';
import { Loaded } from '../../parts/loaded';
import { Offers } from '../../parts/offers';
import { Card, Facts, Pair, Status } from '../../parts/page';
import { Paged, Rows } from '../../parts/rows';
import { Decide } from '../runs/approvals';
import type { OfContract } from './actions';
import { Waterfall } from './why';

function Worksheet({ contract }: { contract: string }): ReactNode {
  const [{ number, revision, knownAt }] = useAddress();
  const chosen = { number: number ? Number(number) : undefined, revision: Number(revision) || undefined, knownAt };
  return (
    <Loaded
      query={useQuery('get', '/v1/contracts/{contract}/explain', { params: { path: { contract }, query: chosen } })}
    >
      {(it) => (
        <Pair>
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
          <Card title="Why it moved">
            <Waterfall of={it} />
            <Rows rows={it.causes} first={15} columns={CAUSES} />
          </Card>
        </Pair>
      )}
    </Loaded>
  );
}

export function Worksheets({ of: { id: contract } }: OfContract): ReactNode {
  const adjustments = useQuery('get', '/v1/adjustments', {
    params: { query: { contract, withdrawn: true, instalments: true, ...usePaging() } },
  });
  return (
    <>
      <Card title="Adjustments">
        <Paged
          query={adjustments}
          empty="It has not been adjusted yet. Import its losses, and start a run."
          columns={{
            Adjustment: ({ number, revision, instalment }) => (
              <To to={`${contractPath(contract)}/worksheets`} search={{ number, revision }}>
                {billOf({ number, instalment })}
                {revision > 1 && instalment === undefined && `, revision ${revision}`}
              </To>
            ),
            'Valuation!': (row) => row.valuation,
            Total$: (row) => money(row.total),
            'Billed before$': (row) => money(row.billed),
            Amount$: (row) => money(row.amount),
            Status: (row) => <Status of={row.status} />,
          }}
        />
      </Card>
      {!!adjustments.data?.items.length && <Worksheet contract={contract} />}
    </>
  );
}
