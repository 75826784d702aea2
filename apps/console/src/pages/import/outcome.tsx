import type { ReactNode } from 'react';
import type { Answer } from '../../api';
import { money, titleOf } from '../../format';
import { CashOutcome, type Warning, Warnings } from '../../parts/outcomes';
import { Card, Note, Pair } from '../../parts/page';
import { Rows } from '../../parts/rows';
import type { Offer } from '../../offer';

function howRead(file: Answer<'importLosses'>['files'][number]): string {
  const parts = [`${file.rows} rows under the headings in row ${file.headerRow}`];
  if (file.sheet) parts.push(`sheet ${file.sheet}`);
  if (file.encoding) parts.push(file.encoding);
  if (file.decimal) parts.push(`decimal ${file.decimal}`);
  if (file.dates) parts.push(`dates ${file.dates}`);
  if (file.totalRows > 0) parts.push('its own totals agree');
  return parts.join(', ');
}

function Losses({ of: { files, movements } }: { of: Answer<'importLosses'> }): ReactNode {
  const { largest, ...groups } = movements;
  return (
    <>
      {files.map((file) => (
        <Card key={file.sha256} title={`How ${file.name} was read`}>
          <Note>{howRead(file)}.</Note>
          <Rows
            rows={file.totals}
            columns={{
              'Valuation!': (row) => row.valuation,
              Contracts: (row) => (row.matched ? row.currency : 'These rows match none'),
              Rows$: (row) => row.rows,
              Paid$: (row) => money(row.paid),
              Incurred$: (row) => money(row.incurred),
              ALAE$: (row) => money(row.alaeIncurred),
              Recovered$: (row) => money(row.recovered),
            }}
          />
        </Card>
      ))}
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

/** Every import shows its warnings. Some have more to show. */
export function Outcome({ operation, of }: { operation: Offer['operation']; of: { warnings?: Warning[] } }): ReactNode {
  if (operation === 'importPayments')
    return (
      <Card title="The entries">
        <CashOutcome of={of as Answer<'importPayments'>} />
      </Card>
    );
  return (
    <>
      {operation === 'importLosses' && <Losses of={of as Answer<'importLosses'>} />}
      {operation === 'importContracts' && <Contracts of={of as Answer<'importContracts'>} />}
      {operation === 'importOpenItems' && <OpenItems of={of as Answer<'importOpenItems'>} />}
      <Warnings of={of.warnings ?? []} />
    </>
  );
}
