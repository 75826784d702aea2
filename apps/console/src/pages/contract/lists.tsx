import type { ReactNode } from 'react';
import { useAddress, usePaging } from '../../address';
import { type Item, useQuery } from '../../api';
import { money, titleOf } from '../../format';
import { CLAIMS } from '../../parts/columns';
import { Filters } from '../../parts/fields';
import { InvoiceList } from '../../parts/invoices';
import { Exports } from '../../parts/links';
import { Card } from '../../parts/page';
import { type Columns, Paged } from '../../parts/rows';
import type { OfContract } from './actions';
import { Offers } from '../../parts/offers';

/** What only some contracts keep of a claim. */
function keptColumns(terms: Record<string, unknown>, claims: Item<'listClaims'>[] = []): Columns<Item<'listClaims'>> {
  const kept: Columns<Item<'listClaims'>> = {};
  if (claims.some(({ reportDate }) => reportDate)) kept['Reported!'] = ({ reportDate }) => reportDate;
  if (claims.some(({ original }) => original))
    kept['Converted from$'] = ({ original }) =>
      original && `${original.currency} ${money(original.incurred ?? original.paid)}`;
  const listed = (terms.columns ?? {}) as Record<string, string>;
  for (const name of Object.keys({ ...listed, ...claims[0]?.columns })) {
    const type = Object.hasOwn(listed, name) ? listed[name] : 'text';
    if (type === 'text') kept[`${titleOf(name)} (kept)`] = (claim) => claim.columns?.[name];
    else kept[`${titleOf(name)} (kept)$`] = (claim) => money(claim.columns?.[name]);
  }
  return kept;
}

export function Claims({ of: { id: contract, terms } }: OfContract): ReactNode {
  const [{ valuation }] = useAddress();
  const paging = usePaging();
  const path = { contract };
  const claims = useQuery('get', '/v1/contracts/{contract}/claims', {
    params: { path, query: { valuation, ...paging } },
  });
  const days = useQuery('get', '/v1/contracts/{contract}/schedule', {
    params: { path, query: { knownAt: paging.knownAt } },
  }).data?.valuations;
  const shown = days?.findLast((day) => day === (valuation ?? day));
  return (
    <Card
      title="Claims"
      actions={
        <>
          <Offers on="claims" subject={{ contract }} />
          <Offers
            on="valuation"
            subject={{ id: contract, contracts: [contract], valuation: shown }}
            hidden={!shown || !!terms.subjectContracts}
          />
          {terms.subjectContracts ? (
            <Exports list="bordereau" search={{ contracts: contract }} />
          ) : (
            <Exports list="claims" search={{ contract, valuation }} />
          )}
        </>
      }
    >
      {days && !terms.subjectContracts && (
        <Filters fields={[{ name: 'valuation', options: ['', ...days], none: 'The latest' }]} />
      )}
      <Paged
        query={claims}
        columns={{ ...CLAIMS, ...keptColumns(terms, claims.data?.items) }}
        empty={
          terms.subjectContracts
            ? 'Its claims are those of the policies that it covers. The export is its bordereau.'
            : 'It has no claims at this valuation.'
        }
      />
    </Card>
  );
}

export function ReportedFacts({ of: { id: contract } }: OfContract): ReactNode {
  const facts = useQuery('get', '/v1/contracts/{contract}/facts', {
    params: { path: { contract }, query: usePaging() },
  });
  return (
    <Card title="Reported facts" actions={<Exports list="facts" search={{ contract }} />}>
      <Paged
        query={facts}
        empty="None is reported yet, so its periods wait. Import them."
        columns={{
          Fact: ({ name }) => name,
          'Date!': ({ date }) => date,
          Value$: ({ value }) => money(value),
          Source: ({ file, row }) => `${file}, row ${row}`,
          'Actions!': (fact) => <Offers on="fact" subject={fact} />,
        }}
      />
    </Card>
  );
}

export function ContractDocuments({ of: { id: contract } }: OfContract): ReactNode {
  return (
    <Card title="Invoices and credit notes">
      <InvoiceList
        query={useQuery('get', '/v1/invoices', { params: { query: { contract, ...usePaging() } } })}
        empty="Nothing has been issued."
      />
    </Card>
  );
}
