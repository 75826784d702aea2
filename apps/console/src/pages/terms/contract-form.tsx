import { Button, Group, NativeSelect, Stack } from '@mantine/core';
import { useMutation } from '@tanstack/react-query';
import { type ReactNode, useEffect, useRef, useState } from 'react';
import { useLocation, useNavigate } from 'react-router';
import { contractPath, useContractId } from '../../address';
import { answerOf, api, asForm, cache, problemOf, useQuery } from '../../api';
import { titleOf } from '../../format';
import { REASON } from '../../parts/action';
import { faultsOf, type Field, type Values, valuesOf } from '../../parts/fields';
import { Loaded, Trouble } from '../../parts/loaded';
import { Card, Note, Page } from '../../parts/page';
import { useMay } from '../../session';
import { FieldGrid } from './field-grid';
import { LinesEditor, type OwnLine } from './lines-editor';
import { changesOf, filled, KINDS, OWN, PARTIES, PRICE, SCHEDULE, termsOf } from './terms';

type Terms = Record<string, unknown>;
const fieldsOf = (kind: string): Field[] => [...PARTIES, ...PRICE[kind]!, ...SCHEDULE, ...OWN];

const OWN_LINES = 'Its own lines';

interface Props {
  kind: string;
  terms: Terms;
  label: string;
  more?: Field[];
  /** Gives the contract's id. */
  save: (values: Values) => Promise<string>;
}

function TermsForm({ kind, terms, label, more = [], save }: Props): ReactNode {
  const navigate = useNavigate();
  const form = useRef<HTMLFormElement>(null);
  const write = useMutation({
    mutationFn: save,
    onSuccess: async (id) => {
      await cache.invalidateQueries();
      await navigate(contractPath(id));
    },
  });
  useEffect(() => form.current?.querySelector<HTMLElement>('[aria-invalid=true]')?.focus(), [write.error, form]);
  const { at, rest } = faultsOf(write.error, [...fieldsOf(kind), ...more]);
  const faults = write.error ? problemOf(write.error).faults : [];
  const lineFaults = faults.filter(({ term }) => term?.split('.')[0] === 'lines').map(({ message }) => message);
  const sections = {
    'Parties and term': PARTIES,
    'Price and cover': PRICE[kind]!,
    'Schedule and losses': SCHEDULE,
    [OWN_LINES]: OWN.filter(({ name }) => name !== 'lines'),
    'The endorsement': more,
  };
  if (!useMay('analyst')) return <Note>Only an analyst can change contracts, and not in the past.</Note>;
  return (
    <form
      ref={form}
      onSubmit={(event) => {
        event.preventDefault();
        write.mutate(valuesOf(event.currentTarget));
      }}
    >
      <Stack gap="sm">
        {Object.entries(sections).map(
          ([title, fields]) =>
            fields.length > 0 && (
              <Card key={title} title={title}>
                <FieldGrid fields={filled(fields, terms)} errors={at} />
                {title === OWN_LINES && <LinesEditor initial={terms.lines as OwnLine[]} faults={lineFaults} />}
              </Card>
            ),
        )}
        <Trouble error={rest} />
        <Group>
          <Button type="submit" loading={write.isPending}>
            {label}
          </Button>
          <Note>Leave out what does not apply. Write amounts without separators, and ratios like 0.25.</Note>
        </Group>
      </Stack>
    </form>
  );
}

export function NewContract(): ReactNode {
  // The pricing page hands its terms on.
  const priced = (useLocation().state ?? { kind: 'retro' }) as Terms;
  const [kind, setKind] = useState(priced.kind as string);
  const save = async (values: Values): Promise<string> => {
    const taken =
      values.id && (await api.GET('/v1/contracts/{contract}', { params: { path: { contract: values.id } } })).data;
    if (taken)
      throw Object.assign(new Error(), {
        detail: 'id: There is such a contract already. Give another id, or endorse that one.',
        faults: [],
      });
    const file = new File([JSON.stringify({ kind, ...termsOf(fieldsOf(kind), values) })], 'console.json');
    await answerOf(api.POST('/v1/imports/contracts', asForm([file])));
    return values.id!.trim();
  };
  const kinds = KINDS.map((value) => ({ value, label: titleOf(value) }));
  return (
    <Page title="Record a contract">
      <NativeSelect
        label="Kind"
        w={220}
        data={kinds}
        value={kind}
        onChange={(event) => setKind(event.currentTarget.value)}
      />
      <TermsForm kind={kind} terms={priced} label="Record" save={save} />
    </Page>
  );
}

export function EndorseContract(): ReactNode {
  const contract = useContractId();
  const params = { path: { contract } };
  const more: Field[] = [
    REASON,
    { name: 'dated', label: 'Its date', type: 'date' },
    { name: 'restateDeposit', label: 'The deposit was billed as these terms say', type: 'checkbox' },
  ];
  return (
    <Page title={`Endorse ${contract}`}>
      <Loaded query={useQuery('get', '/v1/contracts/{contract}', { params }, { gcTime: 0 })}>
        {({ kind, terms }) => (
          <TermsForm
            {...{ kind, terms, more }}
            label="Endorse"
            save={async (values) => {
              const body = {
                changes: changesOf(fieldsOf(kind), terms, values),
                reason: values.reason!,
                effective: values.dated,
                restateDeposit: values.restateDeposit ? true : undefined,
              };
              await answerOf(api.POST('/v1/contracts/{contract}/endorse', { params, body }));
              return contract;
            }}
          />
        )}
      </Loaded>
    </Page>
  );
}
