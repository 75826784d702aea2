import { Button, Group, Loader, NativeSelect, Stack } from '@mantine/core';
import { keepPreviousData, useQuery } from '@tanstack/react-query';
import { type ReactNode, useState } from 'react';
import { useNavigate } from 'react-router';
import { useAddress } from '../../address';
import { answerOf, api, problemOf } from '../../api';
import { titleOf } from '../../format';
import { ContractPicker } from '../../parts/contract-picker';
import { FieldGrid } from '../../parts/field-grid';
import { faultsOf, valuesOf } from '../../parts/fields';
import { Trouble } from '../../parts/loaded';
import { Card, Page } from '../../parts/page';
import { useMay } from '../../session';
import { boxOfFault, ClauseList } from '../terms/clause-list';
import type { Drafts } from '../terms/drafts';
import type { TermFault } from '../terms/term-box';
import { Priced } from './priced';
import { MODEL, pricedClauses, type Pricing as Stated, requestOf, START } from './request';

const MOST_KEPT = 4;

/** The server names a term within the request's contract. */
function asTermFault({ term, message }: TermFault): TermFault {
  const [, path, words = ''] = /^contract\.([\w.]+): (.*)$/s.exec(message) ?? [];
  return path ? { term: path, message: words } : { term: term?.replace(/^contract\./, ''), message };
}

function Pricer({
  kind,
  stated,
  onChange,
}: {
  kind: string;
  stated: Stated;
  onChange: (stated: Stated) => void;
}): ReactNode {
  const [{ knownAt }] = useAddress();
  const navigate = useNavigate();
  const [plan, ...kept] = stated.plans;
  const [drafts, setDrafts] = useState(plan);
  const [fit, setFit] = useState(stated.model.fit?.split('\n') ?? []);
  const [edited, setEdited] = useState(false);
  // Back and Forward change what is priced under the form, which then starts afresh.
  const applied = JSON.stringify([stated.model, plan]);
  const [shown, setShown] = useState(applied);
  if (shown !== applied) {
    setShown(applied);
    setDrafts(plan);
    setFit(stated.model.fit?.split('\n') ?? []);
    setEdited(false);
  }
  const price = useQuery({
    queryKey: ['price', kind, stated, knownAt],
    queryFn: async () => answerOf(api.POST('/v1/price', { body: { ...(await requestOf(kind, stated)), knownAt } })),
    placeholderData: keepPreviousData,
    staleTime: Infinity,
  });
  // What is kept or recorded must be what the form shows.
  const isCurrent = !edited && price.data && !price.isFetching;
  const clauses = pricedClauses(kind);
  const boxes = clauses.flatMap((clause) => clause.boxes);
  const problem = price.error ? problemOf(price.error) : undefined;
  const faults = problem?.faults.map(asTermFault) ?? [];
  const others = faults.filter((fault) => !boxOfFault(fault, boxes));
  const { at, rest } = faultsOf(
    problem && (faults.length === 0 || others.length > 0) && { ...problem, faults: others },
    MODEL,
  );
  const differences = (other: Drafts): string[] =>
    boxes
      .filter(({ name }) => JSON.stringify(other[name] ?? '') !== JSON.stringify(plan[name] ?? ''))
      .map(({ name, label }) => `${label} ${([other[name] ?? []].flat(2) as string[]).join('; ') || 'none'}`);
  return (
    <>
      <form
        onChange={() => setEdited(true)}
        onSubmit={(event) => {
          event.preventDefault();
          setEdited(false);
          const typed = valuesOf(event.currentTarget);
          const model = Object.fromEntries(MODEL.map(({ name }) => [name, typed[name]]));
          onChange({ model: { ...model, fit: fit.join('\n') || undefined }, plans: [drafts, ...kept] });
        }}
      >
        <Stack gap="sm">
          <Card title="Losses and expenses">
            <FieldGrid
              key={JSON.stringify(stated.model)}
              fields={MODEL.map((field) => ({ ...field, initial: stated.model[field.name] }))}
              errors={at}
            />
            <ContractPicker
              label="Or fit the losses to the claims of these contracts"
              value={fit}
              onChange={(chosen) => {
                setFit(chosen);
                setEdited(true);
              }}
            />
          </Card>
          <div className="clauses">
            <ClauseList
              {...{ clauses, drafts, faults }}
              usual={[]}
              onChange={(changed) => {
                setDrafts(changed);
                setEdited(true);
              }}
            />
          </div>
          <Group gap="xs">
            <Button type="submit">Balance the plan</Button>
            <Button
              variant="default"
              disabled={!isCurrent || kept.length >= MOST_KEPT}
              onClick={() => onChange({ ...stated, plans: [plan, ...kept, plan] })}
            >
              Keep to compare
            </Button>
            {kept.length > 0 && (
              <Button variant="default" onClick={() => onChange({ ...stated, plans: [plan] })}>
                Drop those kept
              </Button>
            )}
            {useMay('analyst') && (
              <Button
                variant="default"
                disabled={!isCurrent}
                onClick={() => void navigate('/new-contract', { state: price.data!.contract })}
              >
                Record as a contract
              </Button>
            )}
            {price.isFetching && <Loader size="xs" role="status" aria-label="Pricing" />}
          </Group>
        </Stack>
      </form>
      <Trouble error={rest} />
      {price.data && (
        <div style={{ opacity: edited || price.isPlaceholderData ? 0.4 : 1 }}>
          <Priced price={price.data} kept={kept.map(differences)} />
        </div>
      )}
    </>
  );
}

export default function Pricing(): ReactNode {
  const [address, setAddress] = useAddress();
  const kind = Object.keys(START).find((each) => each === address.kind) ?? 'retro';
  const stated = address.priced ? (JSON.parse(address.priced) as Stated) : START[kind]!;
  const choice = (
    <NativeSelect
      aria-label="Kind"
      data={Object.keys(START).map((value) => ({ value, label: titleOf(value) }))}
      value={kind}
      onChange={({ target }) => setAddress({ kind: target.value, priced: undefined })}
    />
  );
  return (
    <Page title="Pricing" actions={choice}>
      <Pricer
        key={kind}
        {...{ kind, stated }}
        onChange={(changed) => setAddress({ priced: JSON.stringify(changed) })}
      />
    </Page>
  );
}
