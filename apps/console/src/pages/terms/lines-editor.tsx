import type { Completion } from '@codemirror/autocomplete';
import { Alert, Button, Group, Input, NativeSelect, Stack, TextInput } from '@mantine/core';
import type { ReactNode } from 'react';
import { TERMS } from '../../declared';
import { Note } from '../../parts/page';
import type { OwnLine } from './drafts';
import { FormulaBox } from './formula-box';
import type { BoxProps, TermFault } from './term-box';

const PER = [
  { value: '', label: 'Whole contract' },
  { value: 'claim', label: 'Each claim' },
  { value: 'occurrence', label: 'Each occurrence' },
];
const AS = [
  { value: '', label: 'Money' },
  { value: 'factor', label: 'Factor' },
];

/** What each name that the lines can read is, in words. */
export type KnownNames = Record<string, string>;

function completionsOf(names: KnownNames, earlier: OwnLine[]): Completion[] {
  const all = { ...TERMS.formulas.names, ...names, ...Object.fromEntries(earlier.map(({ name }) => [name, 'a line'])) };
  return [
    ...Object.entries(all).map(([label, detail]) => ({ label, detail })),
    ...Object.entries(TERMS.formulas.functions).map(([label, detail]) => ({ label, detail, apply: `${label}(` })),
  ].filter(({ label }) => label !== '');
}

/** A formula's fault names its line and its character. */
function inFormula({ message }: TermFault, { name, formula }: OwnLine): { at: number; message: string } | undefined {
  if (!message.startsWith(`Line ${name}, `)) return undefined;
  const character = /^Line \w+, character (\d+)/.exec(message)?.[1];
  // The server counts in the formula without its leading blanks.
  const at = character ? Number(character) - 1 + formula.search(/\S|$/) : formula.length;
  return { at, message };
}

export function LinesEditor({
  term,
  draft = [],
  onChange,
  faults,
  names,
}: BoxProps & { names: KnownNames }): ReactNode {
  const lines = draft as OwnLine[];
  const change = (at: number, changes: Partial<OwnLine>): void =>
    onChange(lines.with(at, { ...lines[at]!, ...changes }));
  const moveUp = (at: number): void => onChange(lines.with(at - 1, lines[at]!).with(at, lines[at - 1]!));
  const others = faults.filter((fault) => !lines.some((line) => inFormula(fault, line)));
  return (
    <Stack gap="sm" className="wide">
      <Note>{term.help} Names are completed as you type.</Note>
      {lines.map((line, i) => {
        const box = (part: keyof OwnLine, label: string): object => ({
          label,
          'aria-label': `${label} of line ${i + 1}`,
          value: line[part] ?? '',
          onChange: ({ target }: { target: { value: string } }) => change(i, { [part]: target.value }),
        });
        const [fault] = faults.flatMap((each) => inFormula(each, line) ?? []);
        return (
          <Stack key={i} gap={4}>
            <Group gap="xs" align="end">
              <TextInput w={140} autoComplete="off" {...box('name', 'Name')} />
              <NativeSelect w={140} data={PER} {...box('per', 'For')} />
              <NativeSelect w={86} data={AS} {...box('as', 'Unit')} />
              <TextInput flex={1} miw={100} autoComplete="off" {...box('label', 'Label')} />
              <Button
                variant="subtle"
                px={6}
                disabled={i === 0}
                aria-label={`Move line ${i + 1} up`}
                onClick={() => moveUp(i)}
              >
                Up
              </Button>
              <Button
                variant="subtle"
                px={6}
                aria-label={`Remove line ${i + 1}`}
                onClick={() => onChange(lines.toSpliced(i, 1))}
              >
                Remove
              </Button>
            </Group>
            <FormulaBox
              label={`Formula of line ${i + 1}`}
              value={line.formula}
              onChange={(formula) => change(i, { formula })}
              completions={completionsOf(names, lines.slice(0, i))}
              fault={fault}
            />
            {fault && <Input.Error size="md">{fault.message}</Input.Error>}
          </Stack>
        );
      })}
      {others.map(({ term: path = '', message }) => {
        const place = /^lines\.(\d+)/.exec(path)?.[1];
        return (
          <Alert key={path + message} color="red" py="xs">
            {place && `Line ${Number(place) + 1}: `}
            {message}
          </Alert>
        );
      })}
      <Group>
        <Button variant="default" onClick={() => onChange([...lines, { name: '', formula: '' }])}>
          Add a line
        </Button>
      </Group>
    </Stack>
  );
}
