import { LineChart } from '@mantine/charts';
import { Alert, Image, Stack } from '@mantine/core';
import type { ReactNode } from 'react';
import type { Answer } from '../../api';
import { compact, figure, percent } from '../../format';
import { Card, Note, Pair } from '../../parts/page';
import { Rows } from '../../parts/rows';

type Quote = NonNullable<Answer<'price'>['alternatives']>[number];

const COLOURS = ['indigo.8', 'orange.8', 'teal.8', 'grape.8', 'gray.7'];

const LINES: [label: string, show: (quote: Quote) => string, path?: string][] = [
  ['Balanced premium term', (q) => figure(q.solved, 2), 'solved'],
  ['Expected premium', (q) => figure(q.expected.premium + q.expected.reinstatementPremium), 'expected.premium'],
  ["Expected carrier's loss", (q) => figure(q.expected.cededLoss), 'expected.cededLoss'],
  ['Expected commissions', (q) => figure(q.expected.commission + q.expected.profitCommission)],
  [
    'Underwriting loss, standard deviation',
    (q) => figure(q.underwritingLoss.standardDeviation),
    'underwritingLoss.standardDeviation',
  ],
  ['VaR 99.5%', (q) => figure(q.underwritingLoss.var995), 'underwritingLoss.var995'],
  ['ES 99.5%', (q) => figure(q.underwritingLoss.es995), 'underwritingLoss.es995'],
  ['Risk-adjusted price', (q) => figure(q.riskAdjusted.price), 'riskAdjusted.price'],
  ['Loss ratio', (q) => percent(q.lossRatio)],
];

/** `kept` says how each kept structure differs. */
export function Priced({ price, kept }: { price: Answer<'price'>; kept: string[][] }): ReactNode {
  const quotes = [{ ...price, name: 'This plan' }, ...(price.alternatives ?? [])];
  const { levels } = price.distributions;
  const data = levels.flatMap((level, i) =>
    level > 0.995
      ? []
      : {
          level: 100 * level,
          ...Object.fromEntries(
            quotes.map(({ name, distributions }) => [name, distributions.lines.underwritingLoss![i]]),
          ),
        },
  );
  const term = price.balance ? 'Balanced basic premium' : 'Balanced premium';
  return (
    <Stack gap="sm">
      {price.warnings.map((warning) => (
        <Alert key={warning} color="yellow" py="xs" role="status">
          {warning}
        </Alert>
      ))}
      <Pair>
        <Card title="The price">
          <Rows
            rows={LINES}
            columns={{
              Figure: ([label, , path]) => (path === 'solved' ? term : label),
              ...Object.fromEntries(
                quotes.map((quote) => [`${quote.name}$`, ([, show]: (typeof LINES)[number]) => show(quote)]),
              ),
              '± error$': ([, , path]) => path && figure(price.accuracy.errors[path]),
            }}
          />
          {kept.map((changes, i) => (
            <Note key={i}>
              Kept {i + 1}: {changes.join(', ') || 'the same as this plan. Change a term, and balance again'}.
            </Note>
          ))}
          {kept.length > 0 && <Note>Only terms are kept. All are balanced under the losses and expenses above.</Note>}
          {price.overlap && (
            <Note>
              Table M with a separate excess loss factor would overcharge by {figure(price.overlap.amount)}, or{' '}
              {percent(price.overlap.error)} of expected losses.
            </Note>
          )}
        </Card>
        <Card title="Underwriting loss by percentile">
          <LineChart
            h={290}
            data={data}
            dataKey="level"
            series={quotes.map(({ name }, i) => ({ name, color: COLOURS[i] }))}
            curveType="linear"
            withDots={false}
            withLegend
            valueFormatter={(value) => figure(value)}
            referenceLines={[{ y: 0, color: 'gray.6' }]}
            xAxisProps={{ type: 'number', domain: [0, 100], unit: '%' }}
            yAxisProps={{ tickFormatter: compact }}
          />
        </Card>
        {Object.entries(price.diagrams ?? {}).map(([name, svg]) => (
          <Card key={name} title={name === 'overlap' ? 'The overlap' : `Table ${price.table}`}>
            <Image
              src={`data:image/svg+xml,${encodeURIComponent(svg)}`}
              alt="Lee diagram, with the size of each area"
            />
          </Card>
        ))}
      </Pair>
    </Stack>
  );
}
