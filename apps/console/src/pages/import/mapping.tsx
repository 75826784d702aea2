import { NativeSelect, SimpleGrid } from '@mantine/core';
import type { ReactNode } from 'react';
import type { Answer } from '../../api';
import { titleOf } from '../../format';
import { Action } from '../../parts/action';
import { Card, Note } from '../../parts/page';
import { type FirstRows, samplesUnder } from './first-rows';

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
  tables: FirstRows[];
  map: Record<string, string>;
  onChange: (map: Record<string, string>) => void;
}

export function Mapping({ files, doubted, tables, map, onChange }: Props): ReactNode {
  const read = new Map([
    ...doubted.map((heading) => [heading, ''] as const),
    ...files.flatMap(({ headings }) => headings.map(({ name, readAs }) => [name, readAs] as const)),
    ...Object.entries(map),
  ]);
  const about = (name: string): { label: string; description: string } => {
    const file = files.find(({ headings }) => headings.some((each) => each.name === name));
    const heading = file?.headings.find((each) => each.name === name)?.heading ?? name;
    const own = tables.filter((table) => !file || (file.name.startsWith(table.file) && table.sheet === file.sheet));
    return {
      label: heading === name ? name : `${heading} (${name})`,
      description: samplesUnder(name, heading, own, file?.headerRow).join(' · '),
    };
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
      <SimpleGrid cols={{ base: 2, md: 4, lg: 5 }} spacing="xs" verticalSpacing={6} style={{ alignItems: 'end' }}>
        {[...read].map(([heading, column]) => (
          <NativeSelect
            key={heading}
            {...about(heading)}
            inputWrapperOrder={['label', 'description', 'input']}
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
