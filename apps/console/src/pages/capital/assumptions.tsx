import { Alert, Button, Group, Stack, TextInput } from '@mantine/core';
import { useMutation } from '@tanstack/react-query';
import { type ReactNode, useEffect, useRef, useState } from 'react';
import { useKnownAt } from '../../address';
import { type Answer, answerOf, api, type Body, cache, problemOf, refusal, useQuery } from '../../api';
import { inConsoleWords } from '../../cures';
import { ASSUMPTIONS, ROLE_OF } from '../../declared';
import { Loaded, Trouble } from '../../parts/loaded';
import { Card, Note, Page } from '../../parts/page';
import { SmallTable } from '../../parts/small-table';
import { useMay } from '../../session';
import { entrySchemaOf, type Fields, plain, readDraft, type Schema, type Value } from './schema';
import { FaultAt, ObjectFields } from './schema-fields';
import { CAPITAL_TABS } from './tabs';

/** Selected factors are set beside their triangles. */
const { exchangeRates, groups, counterparties, selections, ...general } = ASSUMPTIONS.properties!;
const GENERAL: Schema = { properties: general };
const EACH = {
  exchangeRates: entrySchemaOf(plain(exchangeRates!))!,
  groups: entrySchemaOf(plain(groups!))!,
  counterparties: entrySchemaOf(plain(counterparties!))!,
};
type Keyed = keyof typeof EACH;
type Entries = [name: string, value: Value][];
type Draft = Record<Keyed, Entries> & { general: Fields };

function draftOf(stated: Answer<'showAssumptions'>): Draft {
  return {
    general: stated,
    exchangeRates: Object.entries(stated.exchangeRates),
    groups: Object.entries(stated.groups),
    counterparties: Object.entries(stated.counterparties),
  };
}

function read(draft: Draft, name: Keyed): Fields {
  const entries = draft[name].filter(([key, value]) => key.trim() !== '' || value !== '');
  const keys = entries.map(([key]) => key.trim());
  const twice = keys.find((key, i) => keys.indexOf(key) < i);
  if (twice !== undefined) throw refusal(`"${twice}" stands twice. Give it once.`);
  return Object.fromEntries(entries.map(([, value], i) => [keys[i]!, readDraft(EACH[name], value) ?? '']));
}

/** Only what was edited, so as not to undo what another person changed meanwhile. */
function changesOf(before: Draft, now: Draft): Fields {
  const differing = (old: Fields, fresh: Fields): Fields => {
    const names = Object.keys({ ...old, ...fresh }).filter(
      (name) => JSON.stringify(old[name]) !== JSON.stringify(fresh[name]),
    );
    return Object.fromEntries(names.map((name) => [name, fresh[name] ?? null]));
  };
  const changes = differing(readDraft(GENERAL, before.general) as Fields, readDraft(GENERAL, now.general) as Fields);
  for (const name of Object.keys(EACH) as Keyed[]) {
    // Another reporting currency drops the old rates, so those on the screen are all stated again.
    const old = name === 'exchangeRates' && 'currency' in changes ? {} : read(before, name);
    const changed = differing(old, read(now, name));
    if (Object.keys(changed).length > 0) changes[name] = changed;
  }
  return changes;
}

interface NamedProps {
  of: 'groups' | 'counterparties';
  noun: string;
  help: string;
  entries: Entries;
  fresh: Fields;
  onChange: (entries: Entries) => void;
}

function Named({ of, noun, help, entries, fresh, onChange }: NamedProps): ReactNode {
  return (
    <>
      {entries.map(([name, value], i) => (
        <Card
          key={i}
          title={`The ${noun} ${name}`}
          actions={
            <Button variant="subtle" size="compact-xs" onClick={() => onChange(entries.toSpliced(i, 1))}>
              Remove this {noun}
            </Button>
          }
        >
          <TextInput
            label={`Name of ${noun} ${i + 1}`}
            description={help}
            required
            w={420}
            value={name}
            onChange={({ target }) => onChange(entries.with(i, [target.value, value]))}
          />
          <ObjectFields
            schema={EACH[of]}
            path={`${of}.${name.trim()}`}
            value={value}
            onChange={(changed) => onChange(entries.with(i, [name, changed]))}
          />
        </Card>
      ))}
      <Group>
        <Button variant="default" onClick={() => onChange([...entries, ['', fresh]])}>
          Add a {noun}
        </Button>
      </Group>
    </>
  );
}

function Editor({ stated }: { stated: Answer<'showAssumptions'> }): ReactNode {
  const [before, setBefore] = useState(() => draftOf(stated));
  const [draft, setDraft] = useState(before);
  const [reason, setReason] = useState('');
  const form = useRef<HTMLFormElement>(null);
  const write = useMutation({
    mutationFn: () => {
      const changes = changesOf(before, draft) as Body<'stateAssumptions'>['changes'];
      return answerOf(api.POST('/v1/assumptions', { body: { changes, reason: reason || undefined } }));
    },
    onSuccess: (after) => {
      setBefore(draftOf(after));
      setDraft(draftOf(after));
      return cache.invalidateQueries();
    },
  });
  useEffect(() => form.current?.querySelector<HTMLElement>('[aria-invalid=true]')?.focus(), [write.error]);
  const problem = write.error ? problemOf(write.error) : undefined;
  const messages =
    problem && (problem.faults.length > 0 ? problem.faults.map(({ message }) => message) : [problem.detail]);
  const faultAt = (path: string, within = false): string | undefined => {
    const found = messages
      ?.map((message) => message.replace(/^changes\./, ''))
      .find((message) => message.startsWith(`${path}: `) || (within && message.startsWith(`${path}.`)));
    return found && inConsoleWords(found.slice(found.indexOf(': ', path.length) + 2));
  };
  const change = (changes: Partial<Draft>): void => {
    setDraft({ ...draft, ...changes });
    if (write.isSuccess) write.reset();
  };
  const isMarked = problem && messages!.every((message) => /^changes\.|^(currency|exchangeRates): /.test(message));
  const mayState = useMay(ROLE_OF.stateAssumptions);
  return (
    <form
      ref={form}
      onSubmit={(event) => {
        event.preventDefault();
        write.mutate();
      }}
    >
      <FaultAt value={faultAt}>
        <Stack renderRoot={(props) => <fieldset disabled={!mayState} {...props} />} gap="sm" bd={0} p={0} m={0} miw={0}>
          <Card title="The whole book">
            <ObjectFields
              schema={GENERAL}
              path=""
              value={draft.general}
              onChange={(fields) => change({ general: fields as Fields })}
            />
            <SmallTable
              label="Exchange rates"
              help={exchangeRates!.description}
              columns={[{ label: 'Currency' }, { label: 'Rate' }]}
              rows={draft.exchangeRates.map(([code, rate]) => [code, String(rate)])}
              onChange={(rows) => change({ exchangeRates: rows as Entries })}
              error={faultAt('exchangeRates', true)}
              isFaulty={(r) => !!faultAt(`exchangeRates.${draft.exchangeRates[r]![0]}`)}
            />
          </Card>
          <Named
            of="groups"
            noun="group"
            help="Its contracts develop alike, and share a segment of the standard formula."
            entries={draft.groups}
            fresh={{ contracts: ['*'], development: { method: 'credibility' } }}
            onChange={(entries) => change({ groups: entries })}
          />
          <Named
            of="counterparties"
            noun="counterparty"
            help="As the contracts name it. * stands for all that are not named."
            entries={draft.counterparties}
            fresh={{}}
            onChange={(entries) => change({ counterparties: entries })}
          />
          <Trouble error={isMarked ? refusal('Nothing is saved. Correct what is marked above.') : write.error} />
          {write.isSuccess && (
            <Alert color="green" py="xs" role="status">
              Saved. The next snapshot uses them.
            </Alert>
          )}
          {mayState ? (
            <Group align="end" gap="xs">
              <TextInput label="Reason" w={420} value={reason} onChange={({ target }) => setReason(target.value)} />
              <Button type="submit" loading={write.isPending}>
                Save the assumptions
              </Button>
            </Group>
          ) : (
            <Note>Only an analyst can change them, and not in the past.</Note>
          )}
        </Stack>
      </FaultAt>
    </form>
  );
}

export function Assumptions(): ReactNode {
  const knownAt = useKnownAt();
  return (
    <Page title="Capital" tabs={CAPITAL_TABS}>
      <Loaded query={useQuery('get', '/v1/assumptions', { params: { query: { knownAt } } }, { gcTime: 0 })}>
        {(stated) => <Editor key={knownAt} stated={stated} />}
      </Loaded>
    </Page>
  );
}
