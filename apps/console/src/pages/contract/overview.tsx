import { LineChart } from '@mantine/charts';
import { Progress } from '@mantine/core';
import type { ReactNode } from 'react';
import { contractPath, useKnownAt } from '../../address';
import { type Answer, useQuery } from '../../api';
import { compact, figure, money, percent } from '../../format';
import { To } from '../../parts/links';
import { Loaded } from '../../parts/loaded';
import { Card, Note, Pair, Status } from '../../parts/page';
import { Rows } from '../../parts/rows';
import type { OwnLine } from '../terms/drafts';
import { OwnLines, StatedTerms } from '../terms/stated';
import type { OfContract } from './actions';
import { Why } from './why';

type Periods = Answer<'showSchedule'>['periods'];

/** Charts take floats. The figures to rely on stand in the tables. */
function PremiumChart({ of: { kind, terms, deposit, effective }, rated }: OfContract & { rated: Periods }): ReactNode {
  const swing = terms.swing as { minimum?: string; maximum?: string } | undefined;
  const number = (text: string | undefined, times = 1): number | undefined =>
    text === undefined ? undefined : times * Number(text);
  const points = rated.map(({ date, total, figures = {} }) => ({
    date,
    amount: number(swing ? figures.premium : total),
    minimum: number(figures.minimumPremium) ?? number(swing?.minimum, Number(terms.share ?? 1)),
    maximum: number(figures.maximumPremium) ?? number(swing?.maximum, Number(terms.share ?? 1)),
  }));
  const series = [
    { name: 'amount', label: kind === 'retro' || swing ? 'Premium' : 'Total', color: 'indigo.8' },
    { name: 'maximum', label: 'Maximum', color: 'red.8', strokeDasharray: '5 4' },
    { name: 'minimum', label: 'Minimum', color: 'teal.8', strokeDasharray: '5 4' },
  ].filter(({ name }) => points.some((point) => point[name as 'amount'] !== undefined));
  const opening = terms.opening as { billed: string } | undefined;
  const start = opening
    ? { date: 'Taken over', amount: Number(opening.billed) }
    : { date: `${effective} deposit`, amount: Number(deposit) };
  const data = swing ? points : [{ ...points[0], ...start }, ...points];
  return (
    <LineChart
      h={240}
      {...{ data, series }}
      dataKey="date"
      curveType="linear"
      withLegend
      valueFormatter={(value) => figure(value, 2)}
      yAxisProps={{ tickFormatter: compact }}
      xAxisProps={{ padding: { left: 50, right: 40 } }}
    />
  );
}

function LayerUse({ of: { terms }, figures }: OfContract & { figures: Record<string, string> }): ReactNode {
  const used = Number(figures.aggregateLoss);
  const limit = Number(terms.limit);
  const rates = terms.reinstatements as string[] | undefined;
  const capacity = used + Number(figures.coverLeft ?? Infinity);
  // With unlimited reinstatements, only those in use are shown.
  const shownCover = Number.isFinite(capacity) ? capacity : used || 1;
  const count = limit ? Math.ceil(shownCover / limit) : 1;
  const firstName = limit ? 'First limit' : 'Aggregate limit';
  const layers = Array.from({ length: Math.min(count, 100) }, (_, k) => {
    const start = k === 0 ? 0 : k * limit;
    const rate = rates?.[k - 1] ?? rates?.at(-1) ?? 0;
    const size = Math.min(limit || Infinity, capacity - start);
    return {
      name: k === 0 ? firstName : `Reinstatement ${k}, at ${percent(Number(rate), 0)}`,
      size,
      used: Math.max(0, Math.min(size, used - start)),
    };
  });
  if (!limit && !Number.isFinite(capacity))
    return <Note>It has no limit. Its losses stand at {money(figures.aggregateLoss)}, for 100%.</Note>;
  return (
    <Rows
      rows={layers}
      columns={{
        'Layer, for 100%!': ({ name }) => name,
        Use: (layer) => <Progress value={(100 * layer.used) / layer.size} miw={200} aria-label={layer.name} />,
        Used$: (layer) => figure(layer.used, 2),
        Of$: ({ size }) => figure(size, 2),
      }}
    />
  );
}

export function Overview({ of }: OfContract): ReactNode {
  const schedule = useQuery('get', '/v1/contracts/{contract}/schedule', {
    params: { path: { contract: of.id }, query: { knownAt: useKnownAt() } },
  });
  const lines = of.terms.lines as OwnLine[] | undefined;
  return (
    <Loaded query={schedule}>
      {({ periods }) => {
        const rated = periods.filter(
          ({ figures, status }) => figures && status !== 'rejected' && status !== 'awaiting-approval',
        );
        const layered = of.kind === 'treaty' ? rated.findLast(({ figures }) => figures!.aggregateLoss) : undefined;
        return (
          <>
            {rated.length > 0 && (
              <>
                <Why contract={of.id} number={rated.at(-1)!.number} revision={rated.at(-1)!.revision} />
                <Card title="Across valuations">
                  <PremiumChart of={of} rated={rated} />
                </Card>
              </>
            )}
            {layered && (
              <Card title={`Cover used at ${layered.valuation}`}>
                <LayerUse of={of} figures={layered.figures!} />
              </Card>
            )}
            {lines && (
              <Card title="Its own lines">
                <OwnLines lines={lines} />
              </Card>
            )}
            <Pair>
              <Card title="Schedule">
                <Rows
                  rows={periods}
                  columns={{
                    Period: ({ number, revision, figures }) =>
                      figures ? (
                        <To to={`${contractPath(of.id)}/worksheets`} search={{ number, revision }}>
                          Adjustment {number}
                        </To>
                      ) : (
                        `Period ${number}`
                      ),
                    'Date!': ({ date }) => date,
                    Total$: ({ total }) => money(total),
                    Amount$: ({ amount }) => money(amount),
                    Status: ({ status, correction }) => (
                      <>
                        <Status of={status === 'waiting' && !of.terms.facts ? 'waiting for losses' : status} />{' '}
                        {correction && <Status of={`correction ${correction}`} />}
                      </>
                    ),
                  }}
                />
              </Card>
              <Card title="Terms">
                <StatedTerms kind={of.kind} terms={of.terms} />
              </Card>
            </Pair>
          </>
        );
      }}
    </Loaded>
  );
}
