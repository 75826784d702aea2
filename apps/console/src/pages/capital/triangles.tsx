import { LineChart } from '@mantine/charts';
import { Group, NativeSelect } from '@mantine/core';
import type { ReactNode } from 'react';
import { useAddress } from '../../address';
import type { Answer } from '../../api';
import { compact, figure } from '../../format';
import { ToContract } from '../../parts/links';
import { Offers } from '../../parts/offers';
import { Card, Facts } from '../../parts/page';
import { type Columns, Rows } from '../../parts/rows';

type Triangle = Answer<'showSnapshot'>['triangles'][number];
type Row = NonNullable<Triangle['rows']>[number];

const MOST_LINES = 12;
const COLOURS = ['indigo.8', 'orange.8', 'teal.8', 'grape.8', 'cyan.8', 'red.8'];

const nameOf = ({ name, basis }: Triangle): string => `${name}, ${basis}`;

function byAge(ages: number[], cell: (row: Row, place: number) => string): Columns<Row> {
  const cells = ages.map((age) => [
    `${age} months$`,
    (row: Row) => (row.ages.includes(age) ? cell(row, row.ages.indexOf(age)) : ''),
  ]);
  return {
    'Contract!': ({ contract }) => <ToContract id={contract} />,
    ...(Object.fromEntries(cells) as Columns<Row>),
  };
}

function Growth({ rows, ages }: { rows: Row[]; ages: number[] }): ReactNode {
  const largest = rows.toSorted((a, b) => b.amounts.at(-1)! - a.amounts.at(-1)!).slice(0, MOST_LINES);
  // By place, as the chart reads a dot in a name as a path.
  const data = ages.map((age) => ({
    age,
    ...Object.fromEntries(largest.map((row, i) => [`row${i}`, row.amounts[row.ages.indexOf(age)]])),
  }));
  return (
    <LineChart
      h={280}
      data={data}
      dataKey="age"
      series={largest.map(({ contract }, i) => ({
        name: `row${i}`,
        label: contract,
        color: COLOURS[i % COLOURS.length],
      }))}
      curveType="linear"
      connectNulls
      xAxisLabel={rows.length > MOST_LINES ? `Age in months, of the ${MOST_LINES} largest` : 'Age in months'}
      valueFormatter={(value) => figure(value)}
      yAxisProps={{ tickFormatter: compact }}
    />
  );
}

export function Triangles({ of: all }: { of: Triangle[] }): ReactNode {
  const [{ triangle: chosen }, setAddress] = useAddress();
  const it = all.find((each) => nameOf(each) === chosen) ?? all[0];
  if (!it) return null;
  const { name, basis, rows = [], factors } = it;
  const ages = [...new Set(rows.flatMap((row) => row.ages))].sort((a, b) => a - b);
  const choice = (
    <NativeSelect
      aria-label="Triangle"
      data={all.map(nameOf)}
      value={nameOf(it)}
      onChange={({ target }) => setAddress({ triangle: target.value })}
    />
  );
  return (
    <Card title="Triangles, at 100%" actions={choice}>
      <Facts
        of={{
          Latest: figure(it.latest),
          Ultimate: figure(it.ultimate),
          'Standard error': figure(it.standardError),
          'Of that, within a year': figure(it.oneYearError),
          'As simulated': figure(it.simulatedError),
          Tail: figure(it.tail, 4),
        }}
      />
      <Rows
        rows={factors}
        columns={{
          'From age$': ({ age }) => age,
          Contracts$: ({ contracts }) => contracts,
          Fitted$: ({ factor }) => figure(factor, 4),
          Selected$: ({ selected }) => figure(selected, 4),
          Why: ({ reason }) => reason,
          Action: (factor) => (
            <Group key={`${nameOf(it)} ${factor.age}`} gap="xs" wrap="nowrap">
              <Offers on="factor" subject={{ ...factor, triangle: name, basis }} />
            </Group>
          ),
        }}
      />
      {rows.length > 0 && <Growth rows={rows} ages={ages} />}
      <Rows
        rows={rows}
        first={12}
        empty="A snapshot of this method kept no cells."
        columns={byAge(ages, ({ amounts }, i) => figure(amounts[i]))}
      />
      {rows.length > 0 && (
        <Card title="Link ratios, to the next valuation">
          <Rows
            rows={rows}
            first={12}
            columns={byAge(ages.slice(0, -1), ({ amounts }, i) =>
              amounts[i]! > 0 && i + 1 < amounts.length ? figure(amounts[i + 1]! / amounts[i]!, 3) : '',
            )}
          />
        </Card>
      )}
    </Card>
  );
}
