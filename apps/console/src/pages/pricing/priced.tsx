import { LineChart } from '@mantine/charts';
import { Alert, Button, Image, Stack } from '@mantine/core';
import type { ReactNode } from 'react';
import type { Answer } from '../../api';
import { inConsoleWords } from '../../cures';
import { compact, figure, percent } from '../../format';
import { Card, Note, Pair } from '../../parts/page';
import { Rows } from '../../parts/rows';
import { saveCsv } from '../../parts/save-file';

type Quote = NonNullable<Answer<'price'>['alternatives']>[number];

const COLOURS = ['indigo.8', 'orange.8', 'teal.8', 'grape.8', 'gray.7'];

interface Line {
  label: string;
  value: (quote: Quote) => number | null | undefined;
  digits?: number;
  /** Of its error. */
  path?: string;
}

function linesOf({ balance }: Answer<'price'>): Line[] {
  const factor: Line = {
    label: 'Basic premium factor',
    value: ({ solved, contract }) =>
      solved !== undefined && contract?.standardPremium ? solved / Number(contract.standardPremium) : undefined,
    digits: 4,
  };
  return [
    {
      label: balance ? 'Balanced basic premium' : 'Balanced premium',
      value: (q) => q.solved,
      digits: 2,
      path: 'solved',
    },
    ...(balance ? [factor] : []),
    {
      label: 'Expected premium',
      value: (q) => q.expected.premium + q.expected.reinstatementPremium,
      path: 'expected.premium',
    },
    { label: "Expected carrier's loss", value: (q) => q.expected.cededLoss, path: 'expected.cededLoss' },
    { label: 'Expected commissions', value: (q) => q.expected.commission + q.expected.profitCommission },
    {
      label: 'Underwriting loss, standard deviation',
      value: (q) => q.underwritingLoss.standardDeviation,
      path: 'underwritingLoss.standardDeviation',
    },
    { label: 'VaR 99.5%', value: (q) => q.underwritingLoss.var995, path: 'underwritingLoss.var995' },
    { label: 'ES 99.5%', value: (q) => q.underwritingLoss.es995, path: 'underwritingLoss.es995' },
    { label: 'Risk-adjusted price', value: (q) => q.riskAdjusted.price, path: 'riskAdjusted.price' },
    { label: 'Loss ratio, in per cent', value: (q) => q.lossRatio && 100 * q.lossRatio, digits: 1 },
  ];
}

/** The price, the percentiles and the charges. It holds our own words and numbers, and no text of the user's. */
function csvOf(price: Answer<'price'>, quotes: Quote[]): string {
  const rows = [
    ['Figure', ...quotes.map(({ name }) => name), 'Error'],
    ...linesOf(price).map(({ label, value, path = '' }) => [label, ...quotes.map(value), price.accuracy.errors[path]]),
    ...price.distributions.levels.map((level, i) => [
      `Underwriting loss at ${percent(level)}`,
      ...quotes.map(({ distributions }) => distributions.lines.underwritingLoss![i]),
    ]),
    [],
    [`Entry ratio, Table ${price.table}`, 'Charge', 'Savings'],
    ...price.charges.map(({ entryRatio, charge, savings }) => [entryRatio, charge, savings]),
  ];
  return rows
    .map((row) => `${row.map((cell) => (typeof cell === 'string' ? `"${cell}"` : (cell ?? ''))).join(',')}\r\n`)
    .join('');
}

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
  const save = (
    <Button variant="default" onClick={() => saveCsv('price.csv', csvOf(price, quotes))}>
      Export csv
    </Button>
  );
  return (
    <Stack gap="sm">
      {price.warnings.map((warning) => (
        <Alert key={warning} color="yellow" py="xs" role="status">
          {inConsoleWords(warning)}
        </Alert>
      ))}
      <Pair>
        <Card title="The price" actions={save}>
          <Rows
            rows={linesOf(price)}
            columns={{
              Figure: ({ label }) => label,
              ...Object.fromEntries(
                quotes.map((quote) => [`${quote.name}$`, ({ value, digits }: Line) => figure(value(quote), digits)]),
              ),
              '± error$': ({ path }) => path && figure(price.accuracy.errors[path]),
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
      </Pair>
      {Object.entries(price.diagrams ?? {}).map(([name, svg]) => (
        <Card key={name} title={name === 'overlap' ? 'The overlap' : `Table ${price.table}`}>
          <Image src={`data:image/svg+xml,${encodeURIComponent(svg)}`} alt="Lee diagram, with the size of each area" />
        </Card>
      ))}
    </Stack>
  );
}
