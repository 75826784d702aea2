import { Button, Group } from '@mantine/core';
import type { ReactNode } from 'react';
import type { Answer } from '../../api';
import { choiceOf, money, titleOf } from '../../format';
import { CashOutcome, type Warning, Warnings } from '../../parts/outcomes';
import { Card, Note, Pair } from '../../parts/page';
import { Rows } from '../../parts/rows';
import { saveCsv } from '../../parts/save-file';
import type { Offer } from '../../offer';

type TableReport = Answer<'importContracts'>['files'][number];

function howRead(file: TableReport & { totalRows?: number }): string {
  const under = file.headerRow > 0 ? ` under the headings in row ${file.headerRow}` : '';
  const parts = [`${file.rows} ${file.rows === 1 ? 'row' : 'rows'}${under}`];
  if (file.sheet) parts.push(`sheet ${file.sheet}`);
  if (file.encoding) parts.push(file.encoding);
  if (file.decimal) parts.push(`decimal ${file.decimal}`);
  if (file.dates) parts.push(`dates with the ${choiceOf(file.dates).toLowerCase()}`);
  if (file.totalRows) parts.push('its own totals agree');
  return parts.join(', ');
}

function HowRead({ file }: { file: TableReport }): ReactNode {
  const used = Object.entries(file.columns).map(
    ([name, headings]) => `${headings.join(' + ')} as ${titleOf(name).toLowerCase()}`,
  );
  return (
    <Card title={`How ${file.name} was read`}>
      <Note>{howRead(file)}.</Note>
      {used.length > 0 && <Note>Used: {used.join(', ')}.</Note>}
      {file.ignored.length > 0 && <Note>Ignored: {file.ignored.join(', ')}.</Note>}
    </Card>
  );
}

function Losses({ of: { files, movements, unmatched } }: { of: Answer<'importLosses'> }): ReactNode {
  const { largest, ...groups } = movements;
  return (
    <>
      {files.map((file) => (
        <Card key={file.name} title={`How ${file.name} was read`}>
          <Note>{howRead(file)}.</Note>
          <Rows
            rows={file.totals}
            columns={{
              'Valuation!': (row) => row.valuation,
              Currency: (row) => (row.matched ? row.currency : 'These rows match no contract'),
              Rows$: (row) => row.rows,
              Paid$: (row) => money(row.paid),
              Incurred$: (row) => money(row.incurred),
              ALAE$: (row) => money(row.alaeIncurred),
              Recovered$: (row) => money(row.recovered),
            }}
          />
        </Card>
      ))}
      {unmatched && (
        <Group>
          <Button variant="default" onClick={() => saveCsv('unmatched.csv', unmatched)}>
            Save the rows that match no contract
          </Button>
        </Group>
      )}
      <Pair>
        <Card title="What moved">
          <Rows
            rows={Object.entries(groups).filter(([, { count }]) => count > 0)}
            empty="No claim moved."
            columns={{
              'Claims!': ([name]) => titleOf(name),
              Count$: ([, { count }]) => count,
              'Such as': ([, { examples }]) =>
                examples
                  .slice(0, 5)
                  .map(({ claim }) => claim)
                  .join(', '),
            }}
          />
        </Card>
        <Card title="The largest changes">
          <Rows
            rows={largest}
            columns={{
              Claim: (row) => row.claim,
              'Contract!': (row) => row.contract,
              Before$: (row) => money(row.before),
              Now$: (row) => money(row.now),
              Change$: (row) => money(row.change),
            }}
          />
        </Card>
      </Pair>
    </>
  );
}

function Contracts({ of }: { of: Answer<'importContracts'> }): ReactNode {
  return (
    <Card title="What changes">
      <Rows
        rows={of.changes}
        first={10}
        empty="Nothing."
        columns={{
          Contract: (row) => row.contract,
          Change: (row) => row.changed?.map(titleOf).join(', ') ?? 'New',
        }}
      />
    </Card>
  );
}

function OpenItems({ of }: { of: Answer<'importOpenItems'> }): ReactNode {
  return (
    <Card title="Totals, to agree with the old ageing">
      <Rows
        rows={of.totals}
        columns={{
          Currency: (row) => row.currency,
          Invoices$: (row) => money(row.invoices),
          'Credit notes$': (row) => money(row.creditNotes),
          Net$: (row) => money(row.net),
        }}
      />
    </Card>
  );
}

interface Imported {
  warnings?: Warning[];
  files?: TableReport[];
}

/** Every import shows how it read its files, and its warnings. Some have more to show. */
export function Outcome({ operation, of }: { operation: Offer['operation']; of: Imported }): ReactNode {
  const files = operation === 'importLosses' ? [] : (of.files ?? []);
  return (
    <>
      {files.map((file) => (
        <HowRead key={file.name} file={file} />
      ))}
      {operation === 'importLosses' && <Losses of={of as Answer<'importLosses'>} />}
      {operation === 'importContracts' && <Contracts of={of as Answer<'importContracts'>} />}
      {operation === 'importOpenItems' && <OpenItems of={of as Answer<'importOpenItems'>} />}
      {operation === 'importPayments' ? (
        <Card title="The entries">
          <CashOutcome of={of as Answer<'importPayments'>} />
        </Card>
      ) : (
        <Warnings of={of.warnings ?? []} />
      )}
    </>
  );
}
