import type { ReactNode } from 'react';
import { contractPath, useAddress } from '../../address';
import { type Item, useQuery } from '../../api';
import { money, titleOf } from '../../format';
import { CLAIM_CELLS } from '../../parts/columns';
import { InvoiceList } from '../../parts/invoices';
import { Exports, To, ToContract } from '../../parts/links';
import type { Cells } from '../../parts/list/cells';
import { List } from '../../parts/list/list';
import { Offers } from '../../parts/offers';
import { Card, Note } from '../../parts/page';
import { Rows } from '../../parts/rows';
import type { OfContract } from './actions';

type Claim = Item<'listClaims'>;

/** What only some contracts keep of a claim. */
function keptColumns(terms: Record<string, unknown>, claims: Claim[]): Cells<Claim> {
  const kept: Cells<Claim> = {};
  if (claims.some(({ reportDate }) => reportDate)) kept.Reported = ({ reportDate }) => reportDate;
  if (claims.some(({ original }) => original))
    kept['Converted from'] = ({ original }) =>
      original && `${original.currency} ${money(original.incurred ?? original.paid)}`;
  const listed = (terms.columns ?? {}) as Record<string, string>;
  for (const name of Object.keys({ ...listed, ...claims[0]?.columns })) {
    const isText = !Object.hasOwn(listed, name) || listed[name] === 'text';
    kept[`${titleOf(name)} (kept)`] = ({ columns }) => (isText ? columns?.[name] : money(columns?.[name]));
  }
  return kept;
}

/** A treaty on our own policies has no claims of its own, so a link to one leads on to the policies. */
function SubjectClaims({ of: { id: contract, terms } }: OfContract): ReactNode {
  const [address] = useAddress();
  const search = { 'claim.has': address['claim.has'] };
  const actions = (
    <>
      <Offers on="claims" subject={{ contract }} />
      <Exports list="bordereau" search={{ contracts: contract }} />
    </>
  );
  return (
    <Card title="Claims" actions={actions}>
      <Note>Its claims are those of the policies that it covers. The export is its bordereau.</Note>
      <Rows
        rows={terms.subjectContracts as string[]}
        first={20}
        columns={{
          Policy: (id) => <ToContract id={id} />,
          Claims: (id) => (
            <To to={`${contractPath(id)}/claims`} search={search}>
              Claims of {id}
            </To>
          ),
        }}
      />
    </Card>
  );
}

export function Claims({ of }: OfContract): ReactNode {
  const { id: contract, terms } = of;
  const [{ valuation, knownAt }] = useAddress();
  const days = useQuery('get', '/v1/contracts/{contract}/schedule', {
    params: { path: { contract }, query: { knownAt } },
  }).data?.valuations;
  const shown = days?.findLast((day) => day === (valuation ?? day));
  if (terms.subjectContracts) return <SubjectClaims of={of} />;
  return (
    <List
      of="listClaims"
      title="Claims"
      actions={
        <>
          <Offers on="claims" subject={{ contract }} />
          <Offers on="valuation" subject={{ id: contract, contracts: [contract], valuation: shown }} hidden={!shown} />
        </>
      }
      fixed={{ contract }}
      choices={[{ name: 'valuation', options: days ?? [], none: 'The latest' }]}
      sort="-incurred"
      keepsFilters
      shown={['claim', 'occurrence', 'lossDate', 'status', 'paid', 'incurred', 'alaeIncurred', 'recovered', 'file']}
      cells={CLAIM_CELLS}
      extra={(claims) => keptColumns(terms, claims)}
      empty="It has no claims at this valuation."
    />
  );
}

export function ReportedFacts({ of: { id: contract } }: OfContract): ReactNode {
  return (
    <List
      of="listFacts"
      title="Reported facts"
      fixed={{ contract }}
      sort="-date"
      shown={['name', 'date', 'value', 'file']}
      cells={{
        name: ({ name }) => titleOf(name),
        value: ({ value }) => money(value),
        file: ({ file, row }) => `${file}, row ${row}`,
      }}
      extra={() => ({ Action: (fact) => <Offers on="fact" subject={fact} /> })}
      keyOf={({ name, date }) => `${name} ${date}`}
      empty="None is reported yet, so its periods wait. Import them."
    />
  );
}

export function ContractDocuments({ of: { id: contract } }: OfContract): ReactNode {
  return <InvoiceList fixed={{ contract }} empty="Nothing has been issued." />;
}
