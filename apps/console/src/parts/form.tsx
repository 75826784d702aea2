import { Button, Group, Stack } from '@mantine/core';
import { useMutation } from '@tanstack/react-query';
import { type ReactNode, useState } from 'react';
import { cache } from '../api';
import { faultsOf, type Field, Input, type Values, valuesOf } from './fields';
import { Trouble } from './loaded';

/** Sent with a write, so that a second try after a lost answer records nothing twice. */
export type Once = { 'Idempotency-Key': string };

export interface FormProps<Result> {
  label: string;
  fields?: Field[];
  submit: (values: Values, header: Once) => Promise<Result>;
  onDone?: (result: Result) => void;
}

export function Form<Result>({ label, fields = [], submit, onDone }: FormProps<Result>): ReactNode {
  const [key] = useState(() => crypto.getRandomValues(new Uint32Array(4)).join('-'));
  const write = useMutation({
    mutationFn: (values: Values) => submit(values, { 'Idempotency-Key': key }),
    onSuccess: (result) => {
      onDone?.(result);
      return cache.invalidateQueries();
    },
  });
  const { at, rest } = faultsOf(write.error, fields);
  return (
    <form
      onSubmit={(event) => {
        event.preventDefault();
        event.stopPropagation();
        write.mutate(valuesOf(event.currentTarget));
      }}
    >
      <Stack gap="xs">
        {fields.map((field) => (
          <Input key={field.name} field={field} error={at[field.name]} />
        ))}
        <Trouble error={rest} />
        <Group justify="flex-end">
          <Button type="submit" loading={write.isPending}>
            {label}
          </Button>
        </Group>
      </Stack>
    </form>
  );
}
