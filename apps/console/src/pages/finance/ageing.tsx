import type { ReactNode } from 'react';
import { Remind } from '../../parts/invoices';
import { List } from '../../parts/list/list';
import { Offers } from '../../parts/offers';
import { Page } from '../../parts/page';
import { FINANCE_TABS } from './tabs';

const AGES = ['notDue', 'days1To30', 'days31To60', 'days61To90', 'over90', 'onAccount'];

export function Ageing(): ReactNode {
  return (
    <Page title="Finance" tabs={FINANCE_TABS}>
      <List
        of="listAgeing"
        title="What each payer owes, by days overdue"
        sort="-total"
        keepsFilters
        shown={['payer', ...AGES, 'debits', 'credits', 'total', 'currency']}
        choices={[
          { name: 'asOf', type: 'date' },
          { name: 'side', options: ['debits', 'credits'], none: 'Both' },
        ]}
        keyOf={({ payer, currency }) => `${currency} ${payer}`}
        bulk={{
          role: 'finance',
          nameOf: ({ payer, currency }) => `${payer}, ${currency}`,
          actions: (rows) => (
            <>
              <Offers on="account" only={['sendStatements']} subject={{ payers: rows.map(({ payer }) => payer) }} />
              <Remind of={rows} />
            </>
          ),
        }}
        empty="Nothing is unpaid."
      />
    </Page>
  );
}
