import { Alert } from '@mantine/core';
import type { ReactNode } from 'react';
import { useAddress } from '../../address';
import { type Answer, useQuery } from '../../api';
import { money, percent, titleOf } from '../../format';
import { Filters } from '../../parts/fields';
import { Exports } from '../../parts/links';
import { List } from '../../parts/list/list';
import { Loaded } from '../../parts/loaded';
import { Card, Facts, Note, Status } from '../../parts/page';
import { type Columns, Rows } from '../../parts/rows';
import type { OfContract } from './actions';
import { Layers } from './layers';

type Shown = Answer<'showProgramme'>;

const ROWS = 1000;

function Shares({ of: { rows, total, treaties, by, count } }: { of: Shown }): ReactNode {
  const parts: Columns<Shown['rows'][number]> = {};
  for (const { contract } of treaties.filter((each) => Object.hasOwn(total.ceded, each.contract))) {
    parts[`To ${contract}$`] = ({ ceded }) => (Object.hasOwn(ceded, contract) ? money(ceded[contract]) : '');
  }
  return (
    <>
      <Rows
        rows={rows}
        first={20}
        empty="It has no claims at this valuation."
        columns={{
          [titleOf(by)]: (row) => (by === 'claim' ? row.claims[0] : row.occurrence),
          'Loss date!': (row) => row.lossDate,
          Gross$: (row) => money(row.gross),
          ...parts,
          Net$: (row) => money(row.net),
        }}
      />
      {count > rows.length && (
        <Note>
          These are the largest {rows.length} of {count}. The export has every occurrence, as it was last adjusted.
        </Note>
      )}
    </>
  );
}

function Notices({ contracts, valuation }: { contracts: string[]; valuation: string }): ReactNode {
  return (
    <List
      of="listNotices"
      title="Losses that reinsurers must be told of"
      fixed={{ contracts, valuation }}
      sort="-loss"
      size={20}
      shown={['contract', 'occurrence', 'risk', 'lossDate', 'loss', 'retention', 'part', 'new', 'note']}
      cells={{ part: ({ part }) => percent(Number(part), 0), new: ({ isNew }) => isNew && <Status of="new" /> }}
      empty="No loss is near a retention."
    />
  );
}

export function Programme({ of: { id: contract } }: OfContract): ReactNode {
  const [{ valuation, basis, by, knownAt }] = useAddress();
  const chosen = { valuation, basis: basis as Shown['basis'] | undefined, by: by as Shown['by'] | undefined, knownAt };
  const programme = useQuery('get', '/v1/contracts/{contract}/programme', {
    params: { path: { contract }, query: { ...chosen, rows: ROWS } },
  });
  return (
    <>
      <Filters
        fields={[
          { name: 'valuation', label: 'Valued by', type: 'date' },
          { name: 'basis', options: ['', 'incurred', 'paid'], none: 'Its own' },
          { name: 'by', options: ['', 'claim'], none: 'Occurrence' },
        ]}
      />
      <Loaded query={programme}>
        {(it) => {
          const contracts = it.treaties.map((treaty) => treaty.contract);
          return (
            <>
              <Card title={`Its programme, on the ${it.basis} losses of ${it.valuation}`}>
                <Facts
                  of={{
                    Gross: `${money(it.total.gross)} ${it.currency}`,
                    Net: `${money(it.total.net)} ${it.currency}`,
                  }}
                />
                {it.warnings.map((warning) => (
                  <Alert key={warning} color="yellow" py="xs">
                    {warning}
                  </Alert>
                ))}
                <Layers of={it} />
              </Card>
              <Card title={`By ${it.by}`} actions={<Exports list="bordereau" search={{ contracts, valuation }} />}>
                <Shares of={it} />
              </Card>
              <Notices contracts={contracts} valuation={it.valuation} />
            </>
          );
        }}
      </Loaded>
    </>
  );
}
