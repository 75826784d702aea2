import { Box, Button, Checkbox, Group, NativeSelect, TextInput } from '@mantine/core';
import type { ReactNode } from 'react';
import { useAddress } from '../address';
import { type Problem, problemOf } from '../api';
import { inConsoleWords } from '../cures';
import { choiceOf, titleOf } from '../format';
import { ContractsField } from './contract-picker';

export interface Field {
  name: string;
  label?: string;
  type?: 'date' | 'month' | 'datetime-local' | 'password' | 'checkbox' | 'contracts';
  /** Makes it a choice. An empty one stands for the default. */
  options?: readonly string[];
  /** Set where the choices are users' own names. */
  isVerbatim?: boolean;
  /** What the empty choice is called. */
  none?: string;
  initial?: string;
  hint?: string;
  /** What it means, shown below it. */
  help?: string;
  /** Fields that few need are folded away together, under this heading. */
  group?: string;
  required?: boolean;
  autoComplete?: string;
}

export type Values = Record<string, string | undefined>;

/** A field that is left empty is absent. */
export function valuesOf(form: HTMLFormElement): Values {
  return Object.fromEntries([...new FormData(form)].map(([name, value]) => [name, (value as string) || undefined]));
}

type Fault = Problem['faults'][number];

/** A fault names its field as its term, or else at the start of its message. */
function placeAndWords({ term, message }: Fault): { path?: string; words: string } {
  if (term) return { path: term, words: message };
  const named = /^([\w.]+): (.*)$/s.exec(message);
  return named ? { path: named[1], words: named[2]! } : { words: message };
}

/** Shares a refusal out: each fault to the field that it names, and the rest to the form. */
export function faultsOf(error: unknown, fields: readonly Field[]): { at: Values; rest: unknown } {
  if (!error) return { at: {}, rest: undefined };
  const problem = problemOf(error);
  const at: Values = {};
  const all = problem.faults.length > 0 ? problem.faults : [{ message: problem.detail }];
  const unplaced: Fault[] = [];
  for (const fault of all) {
    const { path, words } = placeAndWords(fault);
    const field =
      fields.find(({ name }) => `${path}.`.startsWith(`${name}.`)) ??
      fields.find(({ name }) => name.startsWith(`${path}.`));
    if (field) at[field.name] ??= inConsoleWords(words);
    else unplaced.push(fault);
  }
  if (unplaced.length === 0) return { at, rest: undefined };
  return { at, rest: problem.faults.length > 0 ? { ...problem, faults: unplaced } : problem };
}

/** The `first` of a dialog takes the focus. */
export function Input({ field, error, first }: { field: Field; error?: string; first?: boolean }): ReactNode {
  const {
    name,
    label = titleOf(name),
    type,
    options,
    none = '',
    initial,
    hint,
    help,
    required,
    autoComplete = 'off',
  } = field;
  if (type === 'checkbox')
    return <Checkbox {...{ name, label, error }} description={hint} defaultChecked={!!initial} value="true" />;
  const common = {
    name,
    label,
    error,
    required,
    defaultValue: initial,
    description: help,
    'data-autofocus': first || undefined,
  };
  if (type === 'contracts') return <ContractsField {...{ name, label, error, hint }} />;
  if (options)
    return (
      <NativeSelect
        {...common}
        data={options.map((value) => ({
          value,
          label: (field.isVerbatim ? value : choiceOf(value)) || none,
        }))}
      />
    );
  return (
    <TextInput
      {...common}
      {...{ type, autoComplete }}
      placeholder={hint}
      step={type === 'datetime-local' ? 1 : undefined}
    />
  );
}

/** Filters that live in the address. */
export function Filters({ fields }: { fields: Field[] }): ReactNode {
  const [values, setAddress] = useAddress();
  return (
    <form
      role="search"
      key={JSON.stringify(values)}
      onSubmit={(event) => {
        event.preventDefault();
        setAddress(valuesOf(event.currentTarget));
      }}
    >
      <Group align="end" gap="xs">
        {fields.map((field) => (
          <Box key={field.name} w={140}>
            <Input field={{ none: 'Any', ...field, initial: values[field.name] }} />
          </Box>
        ))}
        <Button type="submit" variant="default">
          Filter
        </Button>
      </Group>
    </form>
  );
}
