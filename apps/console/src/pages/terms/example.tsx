import { Alert, Text, TextInput } from '@mantine/core';
import type { ReactNode } from 'react';
import { type Answer, problemOf } from '../../api';
import { inConsoleWords } from '../../cures';
import { money, titleOf } from '../../format';
import { calculationOf } from '../../parts/columns';
import { placeOf } from '../../parts/loaded';
import { Card, Facts, Note } from '../../parts/page';
import { type Columns, Rows } from '../../parts/rows';
import { SmallTable } from '../../parts/small-table';

type Trial = Answer<'tryTerms'>;
type Worked = NonNullable<Trial['example']>;

/** What the user has put in place of the example's own figures. */
export interface Supposing {
  losses?: string[][];
  facts: Record<string, string>;
}

function Worksheet({ of: { worksheet, claims, total, deposit, currency } }: { of: Worked }): ReactNode {
  const byClaim: Columns<Worked['claims'][number]> = { 'Claim!': ({ claim }) => claim };
  for (const name of Object.keys(claims[0]?.lines ?? {})) byClaim[`${titleOf(name)} $`] = ({ lines }) => lines[name];
  return (
    <>
      <Facts of={{ 'Total owed to us': `${money(total)} ${currency}`, 'Of that the deposit': money(deposit) }} />
      <Rows
        rows={worksheet}
        columns={{
          Line: (line) => (
            <>
              {line.label ?? titleOf(line.name)}
              <Text fz={12} c="dimmed">
                {calculationOf(line)}
              </Text>
            </>
          ),
          Amount$: ({ amount }) => money(amount),
        }}
      />
      {claims.length > 0 && <Rows rows={claims} columns={byClaim} />}
    </>
  );
}

interface Props {
  trial?: Trial;
  error: unknown;
  isStale: boolean;
  facts: string[];
  supposing: Supposing;
  onChange: (supposing: Supposing) => void;
}

export function Example({ trial, error, isStale, facts, supposing, onChange }: Props): ReactNode {
  const example = trial?.example;
  const refused = error ? (problemOf(error).faults[0] ?? { message: problemOf(error).detail }) : undefined;
  const fault = refused ?? trial?.faults[0];
  const losses = supposing.losses ?? example?.losses?.map((loss) => [money(loss)]);
  return (
    <aside aria-label="Worked example" aria-busy={isStale}>
      <Card title={example?.valuation ? `On its claims of ${example.valuation}` : 'A worked example'}>
        {losses && (
          <SmallTable
            label="Losses"
            help="Each is paid, closed and an occurrence of its own. Nothing inures."
            columns={[{ label: 'Amount' }]}
            rows={losses}
            onChange={(changed) => onChange({ ...supposing, losses: changed })}
          />
        )}
        {losses &&
          facts.map((name) => (
            <TextInput
              key={name}
              label={titleOf(name)}
              placeholder="0"
              value={supposing.facts[name] ?? ''}
              onChange={({ target }) => onChange({ ...supposing, facts: { ...supposing.facts, [name]: target.value } })}
            />
          ))}
        {fault && (
          <Note>
            Not yet. {(fault.message.startsWith('Line ') ? '' : placeOf(fault)) + inConsoleWords(fault.message)}
          </Note>
        )}
        {example?.note && <Note>{inConsoleWords(example.note)}</Note>}
        {trial?.cautions.map((caution) => (
          <Alert key={caution.message} color="yellow" py="xs" role="note">
            {placeOf(caution) + inConsoleWords(caution.message)}
          </Alert>
        ))}
        {example?.total !== undefined && <Worksheet of={example} />}
      </Card>
    </aside>
  );
}
