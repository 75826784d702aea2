import { NativeSelect, SimpleGrid } from '@mantine/core';
import type { ReactNode } from 'react';
import type { Answer } from '../../api';
import { titleOf } from '../../format';
import { Action } from '../../parts/action';
import { Card, Note } from '../../parts/page';

const COLUMNS = [
  ...[
    'ignore',
    'policy',
    'claim',
    'occurrence',
    'lossDate',
    'valuation',
    'status',
    'excluded',
    'currency',
    'policyEffective',
    'reportDate',
    'transactionDate',
    'policyYear',
    'fiscalYear',
    'amountType',
  ],
  ...[
    'paid',
    'reserve',
    'incurred',
    'alaePaid',
    'alaeReserve',
    'alaeIncurred',
    'recovered',
    'negativeRecovered',
    'deductible',
  ],
  ...[
    'paidWithAlae',
    'reserveWithAlae',
    'incurredWithAlae',
    'netPaid',
    'netIncurred',
    'netPaidWithAlae',
    'netIncurredWithAlae',
  ],
];

interface Props {
  files: Answer<'importLosses'>['files'];
  /** Headings that a refusal names. */
  doubted: string[];
  map: Record<string, string>;
  onChange: (map: Record<string, string>) => void;
}

export function Mapping({ files, doubted, map, onChange }: Props): ReactNode {
  const read = new Map([
    ...doubted.map((heading) => [heading, ''] as const),
    ...files.flatMap(({ headings }) => headings.map(({ name, readAs }) => [name, readAs] as const)),
    ...Object.entries(map),
  ]);
  const labelOf = (name: string): string => {
    const heading = files.flatMap(({ headings }) => headings).find((each) => each.name === name)?.heading ?? name;
    return heading === name ? name : `${heading} (${name})`;
  };
  const add = (
    <Action
      label="Map a heading"
      fields={[
        { name: 'heading', label: 'Heading in the file, or #3 for the third', required: true },
        { name: 'column', label: 'It holds', options: COLUMNS },
      ]}
      submit={({ heading = '', column = '' }) => Promise.resolve(onChange({ ...map, [heading]: column }))}
    />
  );
  return (
    <Card title="What each column was read as" actions={add}>
      {read.size === 0 && <Note>No columns were read. If the message names one that is lacking, map its heading.</Note>}
      <SimpleGrid cols={{ base: 2, md: 4, lg: 5 }} spacing="xs" verticalSpacing={6}>
        {[...read].map(([heading, column]) => (
          <NativeSelect
            key={heading}
            label={labelOf(heading)}
            value={column}
            data={[...new Set([column, ...COLUMNS])].map((value) => ({
              value,
              label: titleOf(value) || 'Not settled',
            }))}
            onChange={(event) => onChange({ ...map, [heading]: event.currentTarget.value })}
          />
        ))}
      </SimpleGrid>
    </Card>
  );
}
