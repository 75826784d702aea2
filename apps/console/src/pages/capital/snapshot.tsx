import { Alert } from '@mantine/core';
import type { ReactNode } from 'react';
import { useParams } from 'react-router';
import { useAddress } from '../../address';
import { type Answer, useQuery } from '../../api';
import { figure, titleOf } from '../../format';
import { Filters } from '../../parts/fields';
import { ToContract } from '../../parts/links';
import { Loaded } from '../../parts/loaded';
import { Offers } from '../../parts/offers';
import { Card, Facts, Note, Page, Pair } from '../../parts/page';
import { Rows } from '../../parts/rows';

const MODULES = {
  nonLife: 'Non-life, with catastrophe',
  healthPremiumReserve: 'Health',
  default: 'Counterparty default',
  market: 'Market',
  bscr: 'Basic SCR, diversified',
  operational: 'Operational',
  scr: 'SCR',
} as const;

function Comparison({ from, to }: { from: number; to: number }): ReactNode {
  return (
    <Loaded query={useQuery('get', '/v1/snapshots/{from}/compare/{to}', { params: { path: { from, to } } })}>
      {({ figures, contracts, assumptions }) => (
        <Pair>
          <div>
            <Rows
              rows={figures}
              columns={{
                Figure: (row) => titleOf(row.name),
                [`Snapshot ${from}$`]: (row) => figure(row.from),
                Change$: (row) => figure(row.change),
              }}
            />
          </div>
          <div>
            <Rows
              rows={contracts}
              first={12}
              empty="No contract moved."
              columns={{
                'Driven by': (row) => <ToContract id={row.contract} />,
                Ultimate$: (row) => figure(row.ultimateLoss),
                Accrued$: (row) => figure(row.accrued),
                'Part of ES$': (row) => figure(row.allocatedEs),
              }}
            />
            {assumptions.length > 0 && <Note>These assumptions changed: {assumptions.join(', ')}.</Note>}
          </div>
        </Pair>
      )}
    </Loaded>
  );
}

function Details({ of: it }: { of: Answer<'showSnapshot'> }): ReactNode {
  const { totals, underwritingLoss, guaranteedCost } = it;
  return (
    <>
      <Facts
        of={{
          Valuation: it.valuation,
          Currency: it.currency,
          'Ultimate loss': figure(totals.ultimateLoss),
          'Still to bill': figure(totals.accruedAdditional),
          'Still to return': figure(totals.accruedReturn),
          'Credit exposure': figure(totals.exposure),
          'Collateral lacking': figure(totals.collateralShortfall),
          'Risk-adjusted price': figure(it.riskAdjusted.price),
        }}
      />
      {it.gaps.map((gap) => (
        <Alert key={gap} color="yellow" py="xs" role="status">
          {gap}
        </Alert>
      ))}
      <Pair>
        <Card title="Underwriting loss">
          <Rows
            rows={['mean', 'standardDeviation', 'var995', 'es995'] as const}
            columns={{
              Figure: titleOf,
              'As written$': (name) => figure(underwritingLoss[name]),
              '± error$': (name) => (name === 'mean' ? '' : figure(underwritingLoss.errors[name])),
              'As guaranteed cost$': (name) => figure(guaranteedCost[name]),
            }}
          />
          {[it.horizon, ...it.notes].map((note) => (
            <Note key={note}>{note}</Note>
          ))}
        </Card>
        <Card title="Standard formula, not a regulatory filing">
          <Rows
            rows={Object.keys(MODULES) as (keyof typeof MODULES)[]}
            columns={{ Module: (name) => MODULES[name], Capital$: (name) => figure(it.standardFormula[name]) }}
          />
        </Card>
      </Pair>
      {it.notCovered.length > 0 && (
        <Card title="Not covered">
          <Rows
            rows={it.notCovered}
            first={10}
            columns={{ Contract: (row) => <ToContract id={row.contract} />, Why: (row) => row.reason }}
          />
        </Card>
      )}
      <Card title="Contracts, by their part of the ES">
        <Rows
          rows={it.contracts.toSorted((a, b) => b.allocatedEs - a.allocatedEs)}
          first={15}
          columns={{
            Contract: (row) => <ToContract id={row.contract} />,
            'Known loss$': (row) => figure(row.knownLoss),
            Ultimate$: (row) => figure(row.ultimateLoss),
            'Standard error$': (row) => figure(row.standardError),
            Accrued$: (row) => figure(row.accrued),
            'Next adjustment$': (row) => figure(row.nextAdjustment?.amount),
            'Part of ES$': (row) => figure(row.allocatedEs),
          }}
        />
      </Card>
      <Card title="Counterparties, by exposure">
        <Rows
          rows={it.counterparties.toSorted((a, b) => b.exposure - a.exposure)}
          first={15}
          columns={{
            Counterparty: (row) => row.counterparty,
            Unpaid$: (row) => figure(row.unpaid),
            Accrued$: (row) => figure(row.accrued),
            Recoverable$: (row) => figure(row.recoverable),
            'Expected credit loss$': (row) => figure(row.expectedCreditLoss),
            'Collateral required$': (row) => figure(row.collateralRequired),
            Held$: (row) => figure(row.collateralHeld),
          }}
        />
      </Card>
    </>
  );
}

export default function Snapshot(): ReactNode {
  const number = Number(useParams().number);
  const [{ knownAt, since }] = useAddress();
  const from = Number(since ?? number - 1);
  const query = useQuery('get', '/v1/snapshots/{number}', { params: { path: { number }, query: { knownAt } } });
  return (
    <Page title={`Snapshot ${number}`} actions={query.data && <Offers on="snapshot" subject={query.data} />}>
      {query.data?.withdrawn && (
        <Alert color="yellow" py="xs">
          It was withdrawn: {query.data.withdrawn}
        </Alert>
      )}
      <Loaded query={query}>{(it) => <Details of={it} />}</Loaded>
      {number > 1 && (
        <Card title={`Since snapshot ${from}`}>
          <Filters fields={[{ name: 'since', label: 'Compare with snapshot' }]} />
          <Comparison from={from} to={number} />
        </Card>
      )}
    </Page>
  );
}
