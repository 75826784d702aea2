import { Button, Input, NativeSelect, TagsInput, TextInput } from '@mantine/core';
import { type ReactNode, useId } from 'react';

interface Option {
  value: string;
  label: string;
}

export interface SmallColumn {
  label: string;
  /** `texts` are several in one cell, on one line each. */
  type?: 'date' | 'texts';
  example?: string;
  options?: Option[];
  suggestions?: Option[];
}

interface Props {
  label: string;
  help?: string;
  columns: SmallColumn[];
  rows: string[][];
  onChange: (rows: string[][]) => void;
  error?: string;
  isFaulty?: (row: number, column: number) => boolean;
  isUnused?: (row: number, column: number) => boolean;
  /** Below a row. */
  more?: (row: number) => ReactNode;
}

/** Rows that were only added, and never filled. One that is blank between others stays, as its place may count. */
export function withoutBlankEnd(rows: string[][]): string[][] {
  return rows.slice(0, rows.findLastIndex((row) => row.some((cell) => cell.trim() !== '')) + 1);
}

/** A few rows to type into. */
export function SmallTable({
  label,
  help,
  columns,
  rows,
  onChange,
  error,
  isFaulty,
  isUnused,
  more,
}: Props): ReactNode {
  const id = useId();
  const cell = (
    { label: heading, type, example, options, suggestions }: SmallColumn,
    r: number,
    c: number,
  ): ReactNode => {
    const value = rows[r]![c] ?? '';
    const set = (text: string): void =>
      onChange(
        rows.with(
          r,
          columns.map((_, i) => (i === c ? text : (rows[r]![i] ?? ''))),
        ),
      );
    const common = { 'aria-label': `${label}, row ${r + 1}, ${heading}`, error: isFaulty?.(r, c) };
    if (options)
      return <NativeSelect {...common} data={options} value={value} onChange={({ target }) => set(target.value)} />;
    if (type === 'texts')
      return (
        <TagsInput
          {...common}
          splitChars={[]}
          placeholder="Enter after each"
          value={value.split('\n').filter(Boolean)}
          onChange={(texts) => set(texts.join('\n'))}
        />
      );
    return (
      <TextInput
        {...common}
        {...{ type, value }}
        placeholder={example}
        list={suggestions && `${id}${c}`}
        autoComplete="off"
        onChange={({ target }) => set(target.value)}
      />
    );
  };
  return (
    <Input.Wrapper
      size="xs"
      labelElement="div"
      role="group"
      aria-label={label}
      {...{ label, error }}
      description={help}
      className="small-table"
    >
      {rows.length > 0 && (
        <table>
          <thead>
            <tr>
              {columns.map((column) => (
                <th key={column.label} scope="col">
                  {column.label}
                </th>
              ))}
            </tr>
          </thead>
          {rows.map((_, r) => (
            <tbody key={r}>
              <tr>
                {columns.map((column, c) => (
                  <td key={c}>{!isUnused?.(r, c) && cell(column, r, c)}</td>
                ))}
                <td width={1}>
                  <Button
                    variant="subtle"
                    px={6}
                    aria-label={`Remove row ${r + 1} of ${label}`}
                    onClick={() => onChange(rows.toSpliced(r, 1))}
                  >
                    Remove
                  </Button>
                </td>
              </tr>
              {more?.(r) && (
                <tr>
                  <td colSpan={columns.length + 1} style={{ paddingLeft: 24 }}>
                    {more(r)}
                  </td>
                </tr>
              )}
            </tbody>
          ))}
        </table>
      )}
      {columns.map(
        ({ suggestions }, c) =>
          suggestions && (
            <datalist key={c} id={`${id}${c}`}>
              {suggestions.map((each, i) => (
                <option key={i} {...each} />
              ))}
            </datalist>
          ),
      )}
      <div>
        <Button
          variant="subtle"
          px={6}
          aria-label={`Add a row to ${label}`}
          onClick={() => onChange([...rows, columns.map(() => '')])}
        >
          Add a row
        </Button>
      </div>
    </Input.Wrapper>
  );
}
