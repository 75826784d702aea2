import { Group, NativeSelect } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import { useLocation } from 'react-router';
import { useAddress, useSubjectId } from '../../address';
import { answerOf, api, asForm, refusal, useQuery } from '../../api';
import { ROLE_OF } from '../../declared';
import { REASON } from '../../parts/action';
import type { Field } from '../../parts/fields';
import { Loaded } from '../../parts/loaded';
import type { Warning } from '../../parts/outcomes';
import { Note, Page } from '../../parts/page';
import { useMay } from '../../session';
import type { Terms } from './catalogue';
import { STARTS } from './clauses';
import { TermsForm } from './terms-form';

const NOT_ALLOWED = <Note>Only an analyst can change contracts, and not in the past.</Note>;
const PLAN = 'plan:';

async function record(terms: Terms): Promise<{ id: string; warnings: Warning[] }> {
  const id = (terms.id as string | undefined) ?? '';
  const taken = id && (await api.GET('/v1/contracts/{contract}', { params: { path: { contract: id } } })).data;
  if (taken && taken.status !== 'withdrawn') {
    const message = 'There is such a contract already. Give another id, or endorse that one.';
    throw refusal(message, [{ term: 'id', message }]);
  }
  const file = new File([JSON.stringify(terms)], 'console');
  const { warnings } = await answerOf(api.POST('/v1/imports/contracts', asForm([file])));
  return { id, warnings };
}

function NewContract(): ReactNode {
  // The pricing page hands its terms on.
  const priced = useLocation().state as Terms | null;
  const [{ plan: linked }] = useAddress();
  const pricedStart = Object.keys(STARTS).find((name) => STARTS[name]!.kind === priced?.kind);
  const [chosen, setChosen] = useState(linked ? PLAN + linked : (pricedStart ?? 'retro'));
  const plans = useQuery('get', '/v1/plans').data?.items ?? [];
  const plan = chosen.startsWith(PLAN) ? chosen.slice(PLAN.length) : undefined;
  const [beneath, setBeneath] = useState<string>();
  // A plan whose total reads the total before it is an addition to some kind.
  const adds = plans
    .find(({ name }) => name === plan)
    ?.lines?.every(({ name, formula }) => name !== 'total' || /\btotal\b/.test(formula));
  const start = plan ? (beneath ?? (adds ? 'retro' : 'custom')) : chosen;
  const { kind, terms } = STARTS[start]!;
  const kinds = Object.entries(STARTS).map(([value, { label }]) => ({ value, label }));
  const data = [
    { group: 'Kinds', items: kinds },
    { group: 'Saved plans', items: plans.map(({ name }) => ({ value: PLAN + name, label: name })) },
  ].filter(({ items }) => items.length > 0);
  const usual = plan ? [...(kind === 'custom' ? [] : terms), 'values'] : terms;
  return (
    <Page title="Record a contract">
      <Group gap="xs">
        <NativeSelect
          label="Start from"
          w={300}
          data={data}
          value={chosen}
          onChange={({ target }) => setChosen(target.value)}
        />
        {plan && (
          <NativeSelect
            label="On top of"
            w={300}
            data={kinds}
            value={start}
            onChange={({ target }) => setBeneath(target.value)}
          />
        )}
      </Group>
      <TermsForm key={plan} {...{ kind, usual }} initial={{ ...priced, plan }} label="Record" save={record} />
    </Page>
  );
}

const ENDORSEMENT: Field[] = [
  REASON,
  { name: 'dated', label: 'Its date', type: 'date' },
  { name: 'restateDeposit', label: 'The deposit was billed as these terms say', type: 'checkbox' },
];

function EndorseContract(): ReactNode {
  const contract = useSubjectId();
  const params = { path: { contract } };
  return (
    <Page title={`Endorse ${contract}`}>
      <Loaded query={useQuery('get', '/v1/contracts/{contract}', { params }, { gcTime: 0 })}>
        {({ kind, terms }) => (
          <TermsForm
            kind={kind}
            initial={terms}
            usual={[]}
            endorses={contract}
            more={ENDORSEMENT}
            label="Endorse"
            save={async (changes, { reason = '', dated, restateDeposit }) => {
              const body = { changes, reason, effective: dated, restateDeposit: restateDeposit ? true : undefined };
              const { warnings } = await answerOf(api.POST('/v1/contracts/{contract}/endorse', { params, body }));
              return { id: contract, warnings };
            }}
          />
        )}
      </Loaded>
    </Page>
  );
}

export default function ContractForm({ endorses }: { endorses?: boolean }): ReactNode {
  if (!useMay(ROLE_OF.importContracts)) return <Page title="Contracts">{NOT_ALLOWED}</Page>;
  return endorses ? <EndorseContract /> : <NewContract />;
}
