import type { ReactNode } from 'react';
import type { Answer } from '../../api';
import { titleOf } from '../../format';
import type { Values } from '../../parts/fields';
import { ToInvoice } from '../../parts/links';
import { List } from '../../parts/list/list';
import { Offers } from '../../parts/offers';
import { CashOutcome } from '../../parts/outcomes';
import { Page } from '../../parts/page';
import { useMay } from '../../session';
import { FINANCE_TABS } from './tabs';

const COLUMNS = ['number', 'date', 'type', 'payer', 'reference', 'applied', 'amount', 'currency', 'actor'];

export function RecordCash({ initial }: { initial?: Values }): ReactNode {
  return <Offers on="cash" subject={initial} show={(result: Answer<'recordCash'>) => <CashOutcome of={result} />} />;
}

export function CashList({ payer }: { payer?: string }): ReactNode {
  const reverses = useMay('finance');
  return (
    <List
      of="listEntries"
      title="Payments, refunds, offsets and write-offs"
      actions={<RecordCash initial={{ payer }} />}
      fixed={{ payer }}
      sort="-number"
      shown={COLUMNS.filter((name) => !payer || name !== 'payer')}
      cells={{
        type: (row) => titleOf(row.type) + (row.reverses ? ` of ${row.reverses.number}` : ''),
        applied: ({ allocations }) =>
          allocations.map(({ document, oldNumber }, i) => (
            <div key={i}>{document ? <ToInvoice number={document} oldNumber={oldNumber} /> : 'On account'}</div>
          )),
      }}
      extra={() => ({ Action: reverses && ((entry) => <Offers on="cash-entry" subject={entry} />) })}
      keyOf={({ number }) => String(number)}
      empty="No cash has been recorded."
    />
  );
}

export function Payments(): ReactNode {
  return (
    <Page title="Finance" tabs={FINANCE_TABS}>
      <CashList />
    </Page>
  );
}
