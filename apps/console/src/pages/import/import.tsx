import { Alert, Button, FileButton, Group, Loader, Stack, Text } from '@mantine/core';
import { useMutation } from '@tanstack/react-query';
import { type ReactNode, useRef, useState } from 'react';
import { useAddress } from '../../address';
import { cache, type Problem, problemOf } from '../../api';
import { faultsOf, type Values, valuesOf } from '../../parts/fields';
import { ButtonTo } from '../../parts/links';
import { Trouble } from '../../parts/loaded';
import { Card, Note, Page } from '../../parts/page';
import { useMay } from '../../session';
import { FieldGrid } from '../terms/field-grid';
import { IMPORTS, type Imported } from './kinds';
import { Mapping } from './mapping';
import { Outcome } from './outcome';

interface Attempt {
  files: File[];
  options: Values;
  map: Record<string, string>;
}

function headingsIn({ column, message }: Problem['faults'][number]): string[] {
  const listed = /Its headings are (".*")\. /.exec(message)?.[1];
  return listed ? (JSON.parse(`[${listed}]`) as string[]) : column === undefined ? [] : [column];
}

function Importer({ kind }: { kind: (typeof IMPORTS)[keyof typeof IMPORTS] }): ReactNode {
  const form = useRef<HTMLFormElement>(null);
  const clearPicker = useRef<() => void>(null);
  const [files, setFiles] = useState<File[]>([]);
  const [map, setMap] = useState<Attempt['map']>({});
  const [edited, setEdited] = useState(false);
  const send = (attempt: Attempt, dryRun: boolean): Promise<Imported> =>
    kind.send(attempt.files, {
      ...attempt.options,
      dryRun,
      ...(kind.maps && { map: Object.entries(attempt.map).map((pair) => pair.join('=')) }),
    });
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
  const { at, rest } = faultsOf(record.error ?? preview.error, kind.options);
  const doubted = preview.error ? problemOf(preview.error).faults.flatMap(headingsIn) : [];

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
            <FieldGrid fields={kind.options} errors={at} />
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
      {record.data ? (
        <Alert color="green" role="status">
          <Group justify="space-between">
            <span>Recorded. {kind.summary(record.data as never)}</span>
            <ButtonTo to={kind.next[0]}>{kind.next[1]}</ButtonTo>
          </Group>
        </Alert>
      ) : (
        <Stack gap="sm">
          {kind.maps && !preview.isIdle && !preview.isPending && (
            <Mapping
              files={preview.data && 'files' in preview.data ? preview.data.files : []}
              {...{ doubted, map }}
              onChange={(changed) => read({ map: changed })}
            />
          )}
          {preview.data && (
            <>
              <Outcome of={preview.data} />
              <Group>
                <Button disabled={edited} loading={record.isPending} onClick={() => record.mutate(preview.variables)}>
                  Confirm the import
                </Button>
                <Note>
                  {edited
                    ? 'The options have changed. Read the files again first.'
                    : kind.summary(preview.data as never)}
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
  const kind = Object.entries(IMPORTS).find(([name]) => name === of)?.[1] ?? IMPORTS.losses;
  const choices = Object.entries(IMPORTS).map(([name, { label }]) => (
    <Button
      key={name}
      variant={label === kind.label ? 'filled' : 'default'}
      aria-pressed={label === kind.label}
      onClick={() => setAddress({ of: name })}
    >
      {label}
    </Button>
  ));
  return (
    <Page title="Import" actions={choices}>
      {useMay(kind.role) ? (
        <Importer key={of} kind={kind} />
      ) : (
        <Note>This needs the role {kind.role}, and cannot be done in the past.</Note>
      )}
    </Page>
  );
}
