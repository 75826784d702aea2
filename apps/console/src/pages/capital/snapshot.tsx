import { Alert } from '@mantine/core';
import type { ReactNode } from 'react';
import { useParams } from 'react-router';
import { useAddress } from '../../address';
import { type Answer, useQuery } from '../../api';
import { inConsoleWords } from '../../cures';
import { figure, titleOf } from '../../format';
import { Filters } from '../../parts/fields';
import { Download, ToContract, ToPayer } from '../../parts/links';
import { List } from '../../parts/list/list';
import { Loaded } from '../../parts/loaded';
import { Offers } from '../../parts/offers';
import { Card, Facts, Note, Page, Pair, Status } from '../../parts/page';
import { Rows } from '../../parts/rows';
import { Comparison } from './comparison';
import { Triangles } from './triangles';

const MODULES = {
  nonLife: 'Non-life, with catastrophe',
  healthPremiumReserve: 'Health',
  default: 'Counterparty default',
  market: 'Market',
  bscr: 'Basic SCR, diversified',
  operational: 'Operational',
  scr: 'SCR',
} as const;

const RESERVES = { paid: 'Paid', caseReserves: 'Case reserves', ibnr: 'IBNR', ultimate: 'Ultimate' };

function Reserves({ of: { reserves, discounting, deviations = [] } }: { of: Answer<'showSnapshot'> }): ReactNode {
  if (!reserves || !discounting) return null;
  return (
    <Pair>
      <Card title="Losses">
        <Rows
          rows={Object.keys(RESERVES) as (keyof typeof RESERVES)[]}
          columns={{
            Figure: (name) => RESERVES[name],
            Gross$: (name) => figure(reserves.gross[name]),
            Ceded$: (name) => figure(reserves.ceded[name]),
            Net$: (name) => figure(reserves.net[name]),
          }}
        />
        <Facts
          of={{
            'Net unpaid, discounted': figure(discounting.net),
            Discount: figure(discounting.discount),
            'Risk margin': figure(discounting.riskMargin),
          }}
        />
      </Card>
      <Card title="From the triangles' errors to the book's">
        <Rows
          rows={deviations}
          columns={{ Step: ({ step }) => step, 'Standard deviation$': ({ deviation }) => figure(deviation) }}
        />
      </Card>
    </Pair>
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
          'Earned accrual': figure(totals.accruedEarned),
          'Credit exposure': figure(totals.exposure),
          'Collateral lacking': figure(totals.collateralShortfall),
          'Risk-adjusted price': figure(it.riskAdjusted.price),
        }}
      />
      {it.gaps.length > 0 && (
        <Alert color="yellow" py="xs" role="status">
          <Rows rows={it.gaps} first={12} columns={{ 'Gaps and weak estimates': inConsoleWords }} />
        </Alert>
      )}
      <Reserves of={it} />
      <Pair wide="second">
        <Card title="Standard formula, not a regulatory filing">
          <Rows
            rows={Object.keys(MODULES) as (keyof typeof MODULES)[]}
            columns={{ Module: (name) => MODULES[name], Capital$: (name) => figure(it.standardFormula[name]) }}
          />
        </Card>
        <Card title="Underwriting loss">
          <Rows
            rows={['mean', 'standardDeviation', 'var995', 'es995'] as const}
            columns={{
              Figure: titleOf,
              Gross$: (name) => figure(it.grossUnderwritingLoss?.[name]),
              Net$: (name) => figure(underwritingLoss[name]),
              '± error$': (name) => (name === 'mean' ? '' : figure(underwritingLoss.errors[name])),
              'As guaranteed cost$': (name) => figure(guaranteedCost[name]),
              'In one year$': (name) => figure(it.oneYear?.[name]),
            }}
          />
          {[it.horizon, ...it.notes].map((note) => (
            <Note key={note}>{inConsoleWords(note)}</Note>
          ))}
        </Card>
      </Pair>
      {it.notCovered.length > 0 && (
        <Card title="Not covered">
          <Rows
            rows={it.notCovered}
            first={10}
            columns={{ Contract: (row) => <ToContract id={row.contract} />, Why: (row) => inConsoleWords(row.reason) }}
          />
        </Card>
      )}
      <List
        of="listForecasts"
        title="Contracts"
        fixed={{ snapshot: it.number }}
        sort="-allocatedEs"
        size={15}
        shown={[
          'contract',
          'ultimateLoss',
          'low',
          'high',
          'paid',
          'caseReserves',
          'ibnr',
          'ceded',
          'accrued',
          'allocatedEs',
        ]}
        empty="It covers no contract."
      />
      <Triangles of={it.triangles} />
      <Card title="Counterparties, by exposure">
        <Rows
          rows={it.counterparties.toSorted((a, b) => b.exposure - a.exposure)}
          first={15}
          columns={{
            Counterparty: (row) => <ToPayer name={row.counterparty} />,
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
  const journal = useQuery('get', '/v1/journal/status', { params: { query: { knownAt } } }).data;
  const booked = journal?.accrued === number;
  const actions = query.data && journal && (
    <>
      {booked && <Status of="booked" />}
      <Download to={`/v1/snapshots/${number}/report`} search={{ knownAt: undefined }}>
        Report
      </Download>
      <Download to={`/v1/snapshots/${number}/report`} search={{ knownAt: undefined, format: 'xlsx' }}>
        Workbook
      </Download>
      <Offers on="snapshot" subject={{ ...query.data, booked }} />
    </>
  );
  return (
    <Page title={`Snapshot ${number}`} actions={actions}>
      {query.data?.withdrawn && (
        <Alert color="yellow" py="xs">
          It was withdrawn: {query.data.withdrawn}
        </Alert>
      )}
      <Loaded query={query}>{(it) => <Details of={it} />}</Loaded>
      {number === 1 && <Note>The next snapshot will have a roll-forward from this one.</Note>}
      {number > 1 && (
        <Card title={`Since snapshot ${from}`}>
          <Filters fields={[{ name: 'since', label: 'Compare with snapshot' }]} />
          <Comparison from={from} to={number} />
        </Card>
      )}
    </Page>
  );
}
