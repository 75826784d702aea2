import { Alert, Button, Group, NativeSelect, Stack, Textarea, TextInput } from '@mantine/core';
import { type ReactNode, useState } from 'react';

export interface OwnLine {
  name: string;
  formula: string;
  per?: string;
  as?: string;
  label?: string;
}

const PER = [
  { value: '', label: 'Whole contract' },
  { value: 'claim', label: 'Each claim' },
  { value: 'occurrence', label: 'Each occurrence' },
];
const AS = [
  { value: '', label: 'Money' },
  { value: 'factor', label: 'Factor' },
];

/** In the order of the stored terms, so that lines which were not touched compare as equal. */
function stated({ name, formula, per, as, label }: OwnLine): OwnLine {
  return { name, formula, per: per || undefined, as: as || undefined, label: label || undefined };
}

/** Edits a contract's own lines, and hands them to its form as the field `lines`. */
export function LinesEditor({ initial = [], faults }: { initial?: OwnLine[]; faults: string[] }): ReactNode {
  const [lines, setLines] = useState(initial);
  const change = (at: number, changes: Partial<OwnLine>): void =>
    setLines(lines.map((line, i) => (i === at ? { ...line, ...changes } : line)));
  const moveUp = (at: number): void => setLines(lines.with(at - 1, lines[at]!).with(at, lines[at - 1]!));
  const filled = lines.filter(({ name, formula }) => name || formula);
  const faultOf = ({ name }: OwnLine): string | undefined => faults.find((fault) => fault.startsWith(`Line ${name},`));
  const others = faults.filter((fault) => !lines.some((line) => faultOf(line) === fault));
  return (
    <Stack gap={6}>
      <input type="hidden" name="lines" value={filled.length > 0 ? JSON.stringify(filled.map(stated)) : ''} />
      {lines.map((line, i) => {
        const box = (part: keyof OwnLine, label: string): object => ({
          label: i === 0 ? label : undefined,
          'aria-label': `${label} of line ${i + 1}`,
          value: line[part] ?? '',
          onChange: (event: { currentTarget: { value: string } }) => change(i, { [part]: event.currentTarget.value }),
        });
        return (
          <Group key={i} gap="xs" align="flex-start">
            <TextInput w={150} autoComplete="off" {...box('name', 'Name')} />
            <NativeSelect w={150} data={PER} {...box('per', 'For')} />
            <Textarea
              flex={1}
              miw={260}
              autosize
              spellCheck={false}
              error={faultOf(line)}
              {...box('formula', 'Formula')}
            />
            <NativeSelect w={90} data={AS} {...box('as', 'Unit')} />
            <TextInput w={150} autoComplete="off" {...box('label', 'Label')} />
            <Group gap={4} mt={i === 0 ? 24 : 0}>
              <Button
                variant="default"
                disabled={i === 0}
                aria-label={`Move line ${i + 1} up`}
                onClick={() => moveUp(i)}
              >
                Up
              </Button>
              <Button
                variant="default"
                aria-label={`Remove line ${i + 1}`}
                onClick={() => setLines(lines.toSpliced(i, 1))}
              >
                Remove
              </Button>
            </Group>
          </Group>
        );
      })}
      {others.map((fault) => (
        <Alert key={fault} color="red" py="xs">
          {fault}
        </Alert>
      ))}
      <Group>
        <Button variant="default" onClick={() => setLines([...lines, { name: '', formula: '' }])}>
          Add a line
        </Button>
      </Group>
    </Stack>
  );
}
