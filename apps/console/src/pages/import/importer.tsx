import { Alert, Button, FileButton, Group, Loader, Stack, Text } from '@mantine/core';
import { useMutation } from '@tanstack/react-query';
import { type ReactNode, useRef, useState } from 'react';
import { type Answer, answerOf, api, asForm, cache, postTo, type Problem, problemOf, useQuery } from '../../api';
import { faultsOf, type Values, valuesOf } from '../../parts/fields';
import { ButtonTo } from '../../parts/links';
import { Trouble } from '../../parts/loaded';
import { Card, Note } from '../../parts/page';
import { FieldGrid } from '../../parts/field-grid';
import { SheetPicker, TopOfFile } from './first-rows';
import { Mapping } from './mapping';
import { Outcome } from './outcome';
import { type Answer as Choice, Questions } from './questions';
import { OFFERS } from '../../declared';
import { fieldsOf, fill, type Offer } from '../../offer';

/** By the last word of their routes, which is what the page's address holds. */
export const IMPORTS = new Map(
  OFFERS.filter(({ on }) => on === 'import').map((offer) => [offer.path.split('/').at(-1)!, offer]),
);

interface Attempt {
  files: File[];
  options: Values;
  sheets: string[];
  map: Record<string, string>;
}

function headingsIn({ column, message }: Problem['faults'][number]): string[] {
  const listed = /Its headings are (".*?")\.(?: |$)/.exec(message)?.[1];
  if (listed) return JSON.parse(`[${listed}]`) as string[];
  return column === undefined ? [] : [column];
}

/** Those that most files need. The rest are folded away, until a question or a fault concerns one. */
const USUAL = ['valuation', 'missing', 'mapping', 'saveMapping', 'complete', 'currency', 'reason'];
const MOST_TOPS = 3;

/** `onward` takes the place of the button that leads on once the files are recorded. */
export function Importer({ kind, onward }: { kind: Offer; onward?: ReactNode }): ReactNode {
  const { text: summary, next } = kind.outcome!;
  // A mapping has a card of its own, and the grid's boxes are too narrow for hints.
  const maps = kind.fields.some(({ name }) => name === 'map');
  const saved = useQuery('get', '/v1/mappings', {}, { enabled: maps }).data?.items.map(({ name }) => name) ?? [];
  const options = fieldsOf(kind, {})
    .filter(({ name }) => name !== 'map' && name !== 'sheet')
    .map((field) => ({
      ...field,
      hint: undefined,
      ...(field.name === 'mapping' && { options: ['', ...saved], none: 'None', isVerbatim: true }),
    }));
  const form = useRef<HTMLFormElement>(null);
  const clearPicker = useRef<() => void>(null);
  const [files, setFiles] = useState<File[]>([]);
  const [map, setMap] = useState<Attempt['map']>({});
  const [sheets, setSheets] = useState<string[]>([]);
  const [edited, setEdited] = useState(false);
  const send = (attempt: Attempt, dryRun: boolean): Promise<object> => {
    const pairs = Object.entries(attempt.map).map((pair) => pair.join('='));
    const ofLosses = maps ? { map: pairs, unmatched: dryRun } : {};
    const query = { ...attempt.options, sheet: attempt.sheets, dryRun, ...ofLosses };
    return postTo(kind.path, { ...asForm(attempt.files), params: { query } });
  };
  const preview = useMutation({ mutationFn: (attempt: Attempt) => send(attempt, true) });
  const tops = useMutation({
    mutationFn: ({ files: chosen, options: { encoding, separator } }: Attempt) =>
      answerOf(api.POST('/v1/first-rows', { ...asForm(chosen), params: { query: { encoding, separator } } })),
  });
  const tables = tops.data?.items ?? [];
  const record = useMutation({
    mutationFn: (attempt: Attempt) => send(attempt, false),
    onSuccess: () => cache.invalidateQueries(),
  });
  const read = (changes: Partial<Attempt> = {}): void => {
    const attempt = { files, options: valuesOf(form.current!), sheets, map, ...changes };
    setFiles(attempt.files);
    setMap(attempt.map);
    setSheets(attempt.sheets);
    setEdited(false);
    record.reset();
    if (attempt.files.length === 0) return;
    preview.mutate(attempt);
    const last = tops.variables;
    const readsOtherwise = ['encoding', 'separator'].some((name) => last?.options[name] !== attempt.options[name]);
    if (last?.files !== attempt.files || readsOtherwise) tops.mutate(attempt);
  };
  const choose = (chosen: File[]): void => {
    if (chosen.length === 0) return;
    // A date, a reason or "drop" that was meant for the last file must not apply to this one.
    if (files.length > 0) form.current!.reset();
    read({ files: chosen, sheets: [], map: {} });
    // Or choosing the same file again, once mended, would be no change to the browser.
    clearPicker.current?.();
  };
  /** An answer goes into the form, where it can be seen and changed. */
  const answer = (answers: Pick<Choice, 'options'>[]): void => {
    const more = { ...map };
    let chosenSheets = sheets;
    for (const {
      options: { map: pairs = [], sheet, ...flags },
    } of answers) {
      for (const pair of pairs) more[pair.slice(0, pair.lastIndexOf('='))] = pair.slice(pair.lastIndexOf('=') + 1);
      if (sheet) chosenSheets = [sheet].flat();
      for (const [name, value] of Object.entries(flags)) {
        const box = form.current!.elements.namedItem(name) as HTMLInputElement;
        box.value = String(value);
        box.closest('details')?.setAttribute('open', '');
      }
    }
    read({ map: more, sheets: chosenSheets });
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
          <SheetPicker tables={tables} chosen={sheets} onChange={(chosen) => read({ sheets: chosen })} />
          <Stack gap="xs" onChange={() => setEdited(true)}>
            <FieldGrid fields={options.filter(({ name }) => USUAL.includes(name))} errors={at} />
            <details open={problem && !onlyAsks ? true : undefined}>
              <summary>How the file is written</summary>
              <FieldGrid fields={options.filter(({ name }) => !USUAL.includes(name))} errors={at} />
            </details>
          </Stack>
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
            {onward ?? <ButtonTo to={next.to}>{next.label}</ButtonTo>}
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
          {!losses &&
            tables
              .filter(
                ({ file, sheet }) => !/\.jsonl?$/i.test(file) && (sheets.length === 0 || sheets.includes(sheet ?? '')),
              )
              .slice(0, MOST_TOPS)
              .map((table, i) => <TopOfFile key={i} of={table} />)}
          {maps && !preview.isIdle && !preview.isPending && (
            <Mapping
              files={losses?.files ?? []}
              {...{ doubted, tables, map }}
              onChange={(changed) => read({ map: changed })}
            />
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
