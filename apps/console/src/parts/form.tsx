import { Button, Group, SimpleGrid, Stack } from '@mantine/core';
import { useMutation } from '@tanstack/react-query';
import { type ReactNode, useCallback, useState } from 'react';
import { cache } from '../api';
import { faultsOf, type Field, Input, type Values, valuesOf } from './fields';
import { type Advance, HowFar } from './how-far';
import { Trouble } from './loaded';
import { Preview } from './preview';

/** Sent with a write, so that a second try after a lost answer records nothing twice. */
export type Once = { 'Idempotency-Key': string };

export interface FormProps<Result> {
  label: string;
  fields?: Field[];
  /** One that takes long tells how far it has come. */
  submit: (values: Values, header: Once, report: (progress: Advance) => void) => Promise<Result>;
  onDone?: (result: Result) => void;
  /** Shows what the form would do, before it is sent. */
  preview?: (values: Values) => Promise<ReactNode>;
}

export function Form<Result>({ label, fields = [], submit, onDone, preview }: FormProps<Result>): ReactNode {
  const [typed, setTyped] = useState<Values>();
  const start = useCallback((form: HTMLFormElement | null) => setTyped(form ? valuesOf(form) : undefined), []);
  const [key] = useState(() => crypto.getRandomValues(new Uint32Array(4)).join('-'));
  const [progress, setProgress] = useState<Advance>();
  const write = useMutation({
    mutationFn: (values: Values) => submit(values, { 'Idempotency-Key': key }, setProgress),
    onSuccess: (result) => {
      onDone?.(result);
      return cache.invalidateQueries();
    },
  });
  const { at, rest } = faultsOf(write.error, fields);
  const inputsIn = (group: string | undefined): ReactNode =>
    fields
      .filter((field) => field.group === group)
      .map((field) => <Input key={field.name} field={field} error={at[field.name]} first={field === fields[0]} />);
  return (
    <form
      ref={preview && start}
      onChange={({ currentTarget }) => {
        if (!preview) return;
        setTyped(valuesOf(currentTarget));
        if (write.isError) write.reset();
      }}
      onSubmit={(event) => {
        event.preventDefault();
        event.stopPropagation();
        write.mutate(valuesOf(event.currentTarget));
      }}
    >
      <Stack gap="xs">
        {inputsIn(undefined)}
        {[...new Set(fields.flatMap(({ group }) => group ?? []))].map((group) => (
          <details key={group}>
            <summary>{group}</summary>
            <SimpleGrid cols={2} spacing="xs">
              {inputsIn(group)}
            </SimpleGrid>
          </details>
        ))}
        {preview && typed && write.isIdle && <Preview values={typed} ask={preview} />}
        {write.isPending && progress && <HowFar {...progress} />}
        <Trouble error={rest} />
        <Group justify="flex-end">
          <Button type="submit" loading={write.isPending} data-autofocus={fields.length === 0 || undefined}>
            {label}
          </Button>
        </Group>
      </Stack>
    </form>
  );
}
