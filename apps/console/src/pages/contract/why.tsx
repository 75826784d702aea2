import { BarChart } from '@mantine/charts';
import type { ReactNode } from 'react';
import { useKnownAt } from '../../address';
import { type Answer, useQuery } from '../../api';
import { compact, figure, titleOf } from '../../format';
import { Loaded } from '../../parts/loaded';

export function Waterfall({ of: { causes, amount, status } }: { of: Answer<'explain'> }): ReactNode {
  const sums = new Map<string, number>();
  for (const each of causes) sums.set(each.cause, (sums.get(each.cause) ?? 0) + Number(each.amount));
  const data = [
    ...[...sums].map(([cause, Amount]) => ({
      cause: titleOf(cause),
      Amount,
      color: Amount < 0 ? 'teal.7' : 'orange.7',
    })),
    {
      cause: status === 'invoiced' ? 'Billed now' : titleOf(status),
      Amount: Number(amount),
      color: 'indigo.8',
      standalone: true,
    },
  ];
  return (
    <BarChart
      h={240}
      type="waterfall"
      data={data}
      dataKey="cause"
      series={[{ name: 'Amount', color: 'indigo.8' }]}
      maxBarWidth={70}
      valueFormatter={(value) => figure(value, 2)}
      yAxisProps={{ tickFormatter: compact }}
      xAxisProps={{ interval: 0, height: 44, tick: { width: 70, fontSize: 12, fill: '#565e66' } }}
      referenceLines={[{ y: 0, color: 'gray.6' }]}
    />
  );
}

export function Why({ contract, ...chosen }: { contract: string; number: number; revision?: number }): ReactNode {
  const query = useQuery('get', '/v1/contracts/{contract}/explain', {
    params: { path: { contract }, query: { ...chosen, knownAt: useKnownAt() } },
  });
  return <Loaded query={query}>{(explanation) => <Waterfall of={explanation} />}</Loaded>;
}
