import { BarChart } from '@mantine/charts';
import type { ReactNode } from 'react';
import { contractPath, useKnownAt } from '../../address';
import { type Answer, useQuery } from '../../api';
import { bySize, compact, figure, money, plural, titleOf } from '../../format';
import { Loaded } from '../../parts/loaded';
import { Card, Facts, Note, Pair } from '../../parts/page';
import { Causes } from './causes';
import { WhatIf } from './what-if';

type Explanation = Answer<'explain'>;

const MOST_BARS = 7;

/** The largest causes, one bar each, and then the rest as one. Charts take floats. */
function Waterfall({ of: { causes, amount, status } }: { of: Explanation }): ReactNode {
  const all = bySize(causes).map(({ cause, claim, contract, amount: part }) => ({
    cause: claim === undefined ? (contract ?? titleOf(cause)) : `Claim ${claim}`,
    Amount: Number(part),
  }));
  const rest = all.length > MOST_BARS + 1 ? all.splice(MOST_BARS) : [];
  if (rest.length > 0)
    all.push({ cause: plural(rest.length, 'other'), Amount: rest.reduce((sum, each) => sum + each.Amount, 0) });
  const total = { cause: status === 'invoiced' ? 'Billed now' : titleOf(status), Amount: Number(amount) };
  const data = [
    ...all.map((each) => ({ ...each, color: each.Amount < 0 ? 'teal.7' : 'orange.7' })),
    { ...total, color: 'indigo.8', standalone: true },
  ];
  let reached = 0;
  const levels = [0, ...all.map(({ Amount }) => (reached += Amount))];
  return (
    <BarChart
      h={300}
      type="waterfall"
      orientation="vertical"
      gridAxis="y"
      data={data}
      dataKey="cause"
      series={[{ name: 'Amount', color: 'indigo.8' }]}
      maxBarWidth={24}
      valueFormatter={(value) => figure(value, 2)}
      xAxisProps={{ tickFormatter: compact, domain: [Math.min(...levels), Math.max(...levels)] }}
      yAxisProps={{ interval: 0, width: 130, tick: { fontSize: 12, fill: '#565e66' } }}
      referenceLines={[{ x: 0, color: 'gray.6' }]}
    />
  );
}

export function WhyItMoved({ of }: { of: Explanation }): ReactNode {
  const { contract, since, valuation, changedTerms, parts } = of;
  return (
    <Card title="Why it moved" actions={<WhatIf contract={contract} />}>
      <Facts
        of={{
          [since ? `Before, at ${since.valuation}` : 'Billed before']: money(of.billed),
          [`After, at ${valuation}`]: money(of.total),
          Moved: `${money(of.amount)} ${of.currency}`,
          'Changed terms': changedTerms.map(titleOf).join(', '),
        }}
      />
      {parts.length > 1 && (
        <Note>These are the whole contract's, before they are shared between its {parts.length} payers.</Note>
      )}
      {of.causes.length > 0 && (
        <Pair wide="second">
          <Waterfall of={of} />
          <div>
            <Causes
              of={of.causes}
              claimsAt={{ to: `${contractPath(contract)}/claims`, valuation, since: since?.valuation }}
            />
          </div>
        </Pair>
      )}
    </Card>
  );
}

export function Why({ contract, ...chosen }: { contract: string; number: number; revision?: number }): ReactNode {
  const query = useQuery('get', '/v1/contracts/{contract}/explain', {
    params: { path: { contract }, query: { ...chosen, knownAt: useKnownAt() } },
  });
  return <Loaded query={query}>{(explanation) => <WhyItMoved of={explanation} />}</Loaded>;
}
