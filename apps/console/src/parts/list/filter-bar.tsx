import { Button, Checkbox, Group, NativeSelect, Stack, TextInput } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import { choiceOf, titleOf } from '../../format';
import type { Field, Values } from '../fields';
import { boxesOf, type View } from './view';
import type { DescribedColumn } from './described';

interface Props {
  title: string;
  view: View;
  /** The list's own filters. */
  choices: Field[];
  columns: DescribedColumn[];
  /** What stands at the right. */
  children: ReactNode;
}

const ENDS: Record<string, string> = { from: 'from', to: 'to', has: 'contains' };

/** A choice applies at once, and what is typed applies on Enter. */
export function FilterBar({ title, view, choices, columns, children }: Props): ReactNode {
  const applied = JSON.stringify(view.typed);
  const [draft, setDraft] = useState({ applied, values: view.typed });
  const values = draft.applied === applied ? draft.values : view.typed;
  const type = (changes: Values): void => setDraft({ applied, values: { ...values, ...changes } });
  const apply = (changes: Values = {}): void => {
    const all = Object.entries({ ...values, ...changes });
    view.change(Object.fromEntries(all.map(([name, value]) => [name, value?.trim()])));
  };
  const isFiltered = (column: DescribedColumn): boolean => boxesOf(column).some((name) => view.typed[name]);
  const offered = columns.filter(
    (column) => column.arranges && (view.shown.includes(column.name) || isFiltered(column)),
  );
  const inUse = offered.filter(isFiltered).length;
  const [opened, setOpened] = useState(inUse > 0);

  const box = (name: string, label: string, kind?: string): ReactNode => (
    <TextInput
      key={name}
      {...{ name, label }}
      type={kind}
      w={138}
      autoComplete="off"
      value={values[name] ?? ''}
      onChange={({ target }) => type({ [name]: target.value })}
    />
  );
  const choice = ({ name, label = titleOf(name), type: kind, options, none = 'Any' }: Field): ReactNode => {
    if (kind === 'checkbox') {
      const onChange = (): void => apply({ [name]: values[name] ? undefined : 'true' });
      return <Checkbox key={name} {...{ name, label, onChange }} checked={!!values[name]} mb={7} />;
    }
    if (!options) return box(name, label, kind);
    const data = ['', ...options].map((value) => ({ value, label: value ? choiceOf(value) : none }));
    return (
      <NativeSelect
        key={name}
        {...{ name, label, data }}
        value={values[name] ?? ''}
        onChange={({ target }) => apply({ [name]: target.value })}
      />
    );
  };
  return (
    <form
      role="search"
      aria-label={title}
      onSubmit={(event) => {
        event.preventDefault();
        apply();
      }}
    >
      <Stack gap={6}>
        <Group justify="space-between" align="end" gap="xs">
          <Group align="end" gap="xs">
            {box('search', 'Find')}
            {choices.map(choice)}
            <Button type="submit" variant="default">
              Filter
            </Button>
            <Button variant="subtle" px={6} aria-expanded={opened} onClick={() => setOpened(!opened)}>
              By column{inUse > 0 && ` (${inUse})`}
            </Button>
            {Object.values(view.typed).some(Boolean) && (
              <Button
                variant="subtle"
                px={6}
                onClick={() =>
                  view.change(Object.fromEntries(Object.keys(view.typed).map((name) => [name, undefined])))
                }
              >
                Clear
              </Button>
            )}
          </Group>
          <Group gap="xs">{children}</Group>
        </Group>
        {opened && (
          <Group gap="xs" align="end">
            {offered.flatMap((column) => {
              const kind = column.type === 'day' || column.type === 'instant' ? 'date' : undefined;
              return boxesOf(column).map((name) => box(name, `${column.label} ${ENDS[name.split('.')[1]!]}`, kind));
            })}
          </Group>
        )}
      </Stack>
    </form>
  );
}
