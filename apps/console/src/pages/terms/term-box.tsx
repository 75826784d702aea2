import { Checkbox, Group, NativeSelect, TextInput } from '@mantine/core';
import type { ReactNode } from 'react';
import { inConsoleWords, namesInWords } from '../../cures';
import { choiceOf } from '../../format';
import { ContractPicker } from '../../parts/contract-picker';
import { type SmallColumn, SmallTable } from '../../parts/small-table';
import type { CellForm, Term } from './catalogue';
import { type Draft, EMPTY_LIST, FROM_COLUMN, rowsInConstant } from './drafts';

export interface TermFault {
  term?: string;
  message: string;
}

export interface BoxProps {
  term: Term;
  draft: Draft | undefined;
  onChange: (draft: Draft | undefined) => void;
  /** Those of this term and its parts. */
  faults: TermFault[];
  readOnly?: boolean;
}

const EXAMPLES: Partial<Record<CellForm['is'], string>> = { amount: 'Such as 2,000,000', factor: 'Such as 40% or 0.4' };
/** The terms that name other contracts, and the kind that those must be of. */
const NAMING: Record<string, { kind?: 'treaty'; isOne?: boolean }> = {
  subjectContracts: {},
  inuring: { kind: 'treaty' },
  carryForwardFrom: { kind: 'treaty', isOne: true },
};

const blankFirst = (options: readonly string[], blank = ''): { value: string; label: string }[] => [
  { value: '', label: blank },
  ...options.map((value) => ({ value, label: choiceOf(value) })),
];

function helpOf({ help, default: fallback }: Term): string {
  return namesInWords(fallback === undefined ? help : `${help} Default: ${fallback}.`);
}

function columnOf(label: string, form: CellForm): SmallColumn {
  if (form.is === 'choice') return { label, options: blankFirst(form.options) };
  if (form.is === 'day') return { label, type: 'date' };
  return { label, type: form.is === 'list' ? 'texts' : undefined, example: EXAMPLES[form.is] };
}

const SHAPES: Record<string, string[]> = { list: ['Number'], points: ['At', 'Value'], table: ['Text', 'Number'] };

/** A constant is a number, or has a small table of its own. */
function Constants({ term, draft = [], onChange, faults }: BoxProps): ReactNode {
  const rows = draft as string[][];
  const shown = rows.map(([name = '', shape = '', text = '']) => [name, shape, shape ? '' : text]);
  const change = (changed: string[][]): void => {
    // A removed row moves the later ones up, so each is found by identity where it can be.
    const kept = changed.map((row, i) => {
      const before = rows[shown.includes(row) ? shown.indexOf(row) : i];
      if (!before || before[1] === row[1]) return row[1] ? [row[0]!, row[1], before?.[2] ?? ''] : row;
      return [row[0]!, row[1]!, row[1] ? '[[]]' : ''];
    });
    onChange(kept);
  };
  return (
    <SmallTable
      label={term.label}
      help="Constants that the lines read by name."
      columns={[
        { label: 'Name' },
        { label: 'Is', options: blankFirst(Object.keys(SHAPES), 'One number') },
        { label: 'Number' },
      ]}
      rows={shown}
      isUnused={(r, c) => c === 2 && rows[r]![1] !== ''}
      onChange={change}
      error={faults[0] && `${faults[0].term!.split('.')[1] ?? ''} ${faults[0].message}`}
      isFaulty={(r, c) => c === 0 && faults.some((fault) => fault.term!.split('.')[1] === rows[r]![0])}
      more={(r) => {
        const [name = '', shape = '', text] = rows[r]!;
        return (
          shape && (
            <SmallTable
              label={`Entries of ${name}`}
              columns={SHAPES[shape]!.map((label) => ({ label }))}
              rows={rowsInConstant(text)}
              onChange={(inner) => onChange(rows.with(r, [name, shape, JSON.stringify(inner)]))}
            />
          )
        );
      }}
    />
  );
}

function Table({ term, draft, onChange, faults }: BoxProps): ReactNode {
  const { name, label, columns: labels = [label] } = term;
  const cell = term.cell as Extract<CellForm, { of: unknown }>;
  const ofEntry = cell.of.is === 'fields' ? cell.of.fields : { 0: cell.of };
  const forms = cell.is === 'entries' ? [{ is: 'text' } as const, cell.of] : Object.values(ofEntry);
  const rows = Array.isArray(draft) ? (draft as string[][]) : [];
  const placeOf = ({ term: path = '' }: TermFault): { row: number; column: number } => {
    const [first = '', part = ''] = path.slice(name.length + 1).split('.');
    if (cell.is === 'entries') return { row: rows.findIndex(([key]) => key!.trim() === first), column: 1 };
    return {
      row: first === '' ? -1 : Number(first),
      column: /^\d/.test(part) ? Number(part) : Object.keys(ofEntry).indexOf(part),
    };
  };
  const [fault] = faults;
  const where = fault && placeOf(fault).row >= 0 ? `Row ${placeOf(fault).row + 1}: ` : '';
  return (
    <>
      {draft !== EMPTY_LIST && (
        <SmallTable
          {...{ label, rows, onChange }}
          help={helpOf(term)}
          columns={forms.map((form, i) => columnOf(labels[i] ?? 'Value', form))}
          error={fault && where + inConsoleWords(fault.message)}
          isFaulty={(r, c) => faults.map(placeOf).some(({ row, column }) => row === r && (column === c || column < 0))}
        />
      )}
      {name === 'reinstatements' && (
        <Checkbox
          className="wide"
          label="No reinstatement: the limit pays once"
          checked={draft === EMPTY_LIST}
          onChange={({ target }) => onChange(target.checked ? EMPTY_LIST : undefined)}
        />
      )}
    </>
  );
}

/** The box of any term but a contract's own lines. */
export function TermBox(props: BoxProps): ReactNode {
  const { term, draft, onChange, faults, readOnly } = props;
  const { name, label, cell, required } = term;
  const common = {
    name,
    label,
    readOnly,
    variant: readOnly ? 'filled' : undefined,
    description: helpOf(term),
    error: faults[0] && inConsoleWords(faults[0].message),
  };
  const naming = NAMING[name];
  if (naming) {
    const value = [draft ?? []].flat(2).filter(Boolean) as string[];
    const pick = (ids: string[]): void => onChange(naming.isOne ? ids.at(-1) : ids.map((id) => [id]));
    return <ContractPicker {...common} className="wide" kind={naming.kind} value={value} onChange={pick} />;
  }
  if (name === 'values') return <Constants {...props} />;
  if (cell.is === 'list' || cell.is === 'entries') return <Table {...props} />;

  const text = (draft ?? '') as string;
  const typed = { value: text, onChange: ({ target }: { target: { value: string } }) => onChange(target.value) };
  if (cell.is === 'flag')
    return <NativeSelect {...common} {...typed} data={blankFirst(['yes', 'no'], 'Default: no')} />;
  if (cell.is === 'choice') {
    const usual = cell.options.includes(term.default ?? '')
      ? `Default: ${choiceOf(term.default!).toLowerCase()}`
      : 'Default';
    return <NativeSelect {...common} {...typed} data={blankFirst(cell.options, usual)} />;
  }
  if (cell.is === 'factor-or-column') {
    const before = text.startsWith(FROM_COLUMN) ? FROM_COLUMN : '';
    const sources = [
      { value: '', label: 'One ratio' },
      { value: FROM_COLUMN, label: 'A column of the loss run' },
    ];
    return (
      <Group className="wide" align="start" gap="xs" wrap="nowrap">
        <NativeSelect
          label={`${label} is`}
          miw={200}
          data={sources}
          value={before}
          onChange={({ target }) => onChange(target.value)}
        />
        <TextInput
          {...common}
          value={text.slice(before.length)}
          onChange={({ target }) => onChange(before + target.value)}
        />
      </Group>
    );
  }
  const isShort = /^[\d.]+$/.test(term.default ?? '');
  return (
    <TextInput
      {...common}
      {...typed}
      withAsterisk={required}
      autoComplete="off"
      type={cell.is === 'day' ? 'date' : undefined}
      placeholder={isShort ? `Default: ${term.default}` : term.example}
    />
  );
}
