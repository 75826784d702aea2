import { Alert, Button, FileButton, Group, Loader, Stack, Text } from '@mantine/core';
import { useMutation } from '@tanstack/react-query';
import { type ReactNode, useRef, useState } from 'react';
import { useAddress } from '../../address';
import { type Answer, asForm, cache, postTo, type Problem, problemOf } from '../../api';
import { faultsOf, type Values, valuesOf } from '../../parts/fields';
import { ButtonTo } from '../../parts/links';
import { Trouble } from '../../parts/loaded';
import { Offers } from '../../parts/offers';
import { Card, Note, Page } from '../../parts/page';
import { useMay } from '../../session';
import { FieldGrid } from '../terms/field-grid';
import { Mapping } from './mapping';
import { Outcome } from './outcome';
import { type Answer as Choice, Questions } from './questions';
import { OFFERS, ROLE_OF } from '../../declared';
import { fieldsOf, fill, type Offer } from '../../offer';

/** By the last word of their routes, which is what the page's address holds. */
const IMPORTS = new Map(
  OFFERS.filter(({ on }) => on === 'import').map((offer) => [offer.path.split('/').at(-1)!, offer]),
);

interface Attempt {
  files: File[];
  options: Values;
  map: Record<string, string>;
}

function headingsIn({ column, message }: Problem['faults'][number]): string[] {
  const listed = /Its headings are (".*?")\.(?: |$)/.exec(message)?.[1];
  if (listed) return JSON.parse(`[${listed}]`) as string[];
  return column === undefined ? [] : [column];
}

/** Several sheets stand in one box. No sheet's name can hold a slash. */
const BETWEEN_SHEETS = ' / ';

function Importer({ kind }: { kind: Offer }): ReactNode {
  const { text: summary, next } = kind.outcome!;
  // A mapping has a card of its own, and the grid's boxes are too narrow for hints.
  const maps = kind.fields.some(({ name }) => name === 'map');
  const options = fieldsOf(kind, {})
    .filter(({ name }) => name !== 'map')
    .map((field) => ({ ...field, hint: undefined }));
  const form = useRef<HTMLFormElement>(null);
  const clearPicker = useRef<() => void>(null);
  const [files, setFiles] = useState<File[]>([]);
  const [map, setMap] = useState<Attempt['map']>({});
  const [edited, setEdited] = useState(false);
  const send = (attempt: Attempt, dryRun: boolean): Promise<object> => {
    const pairs = Object.entries(attempt.map).map((pair) => pair.join('='));
    const sheet = attempt.options.sheet?.split(BETWEEN_SHEETS.trim()).map((name) => name.trim());
    const ofLosses = maps ? { map: pairs, unmatched: dryRun } : {};
    const query = { ...attempt.options, sheet, dryRun, ...ofLosses };
    return postTo(kind.path, { ...asForm(attempt.files), params: { query } });
  };
  const preview = useMutation({ mutationFn: (attempt: Attempt) => send(attempt, true) });
  const record = useMutation({
    mutationFn: (attempt: Attempt) => send(attempt, false),
    onSuccess: () => cache.invalidateQueries(),
  });
  const read = (changes: Partial<Attempt> = {}): void => {
    const attempt = { files, options: valuesOf(form.current!), map, ...changes };
    setFiles(attempt.files);
    setMap(attempt.map);
    setEdited(false);
    record.reset();
    if (attempt.files.length > 0) preview.mutate(attempt);
  };
  const choose = (chosen: File[]): void => {
    if (chosen.length === 0) return;
    // A date, a reason or "drop" that was meant for the last file must not apply to this one.
    if (files.length > 0) form.current!.reset();
    read({ files: chosen, map: {} });
    // Or choosing the same file again, once mended, would be no change to the browser.
    clearPicker.current?.();
  };
  /** An answer goes into the form, where it can be seen and changed. */
  const answer = (answers: Pick<Choice, 'options'>[]): void => {
    const more = { ...map };
    for (const {
      options: { map: pairs = [], ...flags },
    } of answers) {
      for (const pair of pairs) more[pair.slice(0, pair.lastIndexOf('='))] = pair.slice(pair.lastIndexOf('=') + 1);
      for (const [name, value] of Object.entries(flags))
        (form.current!.elements.namedItem(name) as HTMLInputElement).value = [value].flat().join(BETWEEN_SHEETS);
    }
    read({ map: more });
  };
  const error = record.error ?? preview.error;
  const problem = error ? problemOf(error) : undefined;
  const questions = problem?.faults.filter(({ question }) => question) ?? [];
  const others = problem?.faults.filter(({ question }) => !question) ?? [];
  const onlyAsks = questions.length > 0 && others.length === 0;
  const { at, rest } = faultsOf(problem && !onlyAsks && { ...problem, faults: others }, options);
  const doubted = problem?.faults.flatMap(headingsIn) ?? [];
  const losses = maps ? (preview.data as Answer<'importLosses'> | undefined) : undefined;

  return (
    <>
      <form
        ref={form}
        onSubmit={(event) => {
          event.preventDefault();
          read();
        }}
      >
        <Card title="Files">
          <div
            className="drop"
            onDragOver={(event) => event.preventDefault()}
            onDrop={(event) => {
              event.preventDefault();
              choose([...event.dataTransfer.files]);
            }}
          >
            <Group>
              <FileButton multiple resetRef={clearPicker} onChange={choose}>
                {(picker) => (
                  <Button variant="default" {...picker}>
                    Choose files
                  </Button>
                )}
              </FileButton>
              <Text size="sm">
                {files.map(({ name }) => name).join(', ') || 'or drop CSV, xlsx or JSON files here'}
              </Text>
            </Group>
          </div>
          <div onChange={() => setEdited(true)}>
            <FieldGrid fields={options} errors={at} />
          </div>
          <Group>
            <Button type="submit" variant="default" disabled={files.length === 0}>
              Read again
            </Button>
            <Note>Nothing is recorded until you confirm.</Note>
          </Group>
        </Card>
      </form>
      {preview.isPending && <Loader size="sm" role="status" aria-label="Reading" />}
      <Trouble error={rest} />
      {questions.length > 0 && <Questions key={preview.submittedAt} faults={questions} onAnswer={answer} />}
      {record.data ? (
        <Alert color="green" role="status">
          <Group justify="space-between">
            <span>Recorded. {fill(summary, record.data)}</span>
            <ButtonTo to={next.to}>{next.label}</ButtonTo>
          </Group>
        </Alert>
      ) : (
        <Stack gap="sm">
          {losses?.mappings.map((mapping) => (
            <Alert key={mapping} color="blue" py="xs">
              <Group justify="space-between">
                <span>The mapping “{mapping}” was saved for a file with the same headings.</span>
                <Button variant="default" onClick={() => answer([{ options: { mapping } }])}>
                  Use it
                </Button>
              </Group>
            </Alert>
          ))}
          {maps && !preview.isIdle && !preview.isPending && (
            <Mapping files={losses?.files ?? []} {...{ doubted, map }} onChange={(changed) => read({ map: changed })} />
          )}
          {preview.data && (
            <>
              <Outcome operation={kind.operation} of={preview.data} />
              <Group>
                <Button disabled={edited} loading={record.isPending} onClick={() => record.mutate(preview.variables)}>
                  Confirm the import
                </Button>
                <Note>
                  {edited ? 'The options have changed. Read the files again first.' : fill(summary, preview.data)}
                </Note>
              </Group>
            </>
          )}
        </Stack>
      )}
    </>
  );
}

export function Import(): ReactNode {
  const [{ of = 'losses' }, setAddress] = useAddress();
  const kind = IMPORTS.get(of) ?? IMPORTS.get('losses')!;
  const role = ROLE_OF[kind.operation];
  const choices = [...IMPORTS].map(([word, each]) => (
    <Button
      key={word}
      variant={each === kind ? 'filled' : 'default'}
      aria-pressed={each === kind}
      onClick={() => setAddress({ of: word })}
    >
      {each.label}
    </Button>
  ));
  return (
    <Page title="Import" actions={choices}>
      {useMay(role) ? (
        <Importer key={of} kind={kind} />
      ) : (
        <Note>This needs the role {role}, and cannot be done in the past.</Note>
      )}
      {of === 'losses' && (
        <Group gap="xs">
          <Offers on="losses" />
        </Group>
      )}
    </Page>
  );
}
