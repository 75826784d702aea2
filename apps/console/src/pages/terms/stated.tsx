import { Code } from '@mantine/core';
import type { ReactNode } from 'react';
import { choiceOf, money } from '../../format';
import { Rows } from '../../parts/rows';
import { boxesOf, type Term, termsOfKind, valueIn } from './catalogue';
import type { OwnLine } from './drafts';

/** The lines of a contract or a plan, as they were written. */
export function OwnLines({ lines }: { lines: OwnLine[] }): ReactNode {
  return (
    <Rows
      rows={lines}
      columns={{
        'Line!': ({ name }) => <Code>{name}</Code>,
        'For!': ({ per }) => (per ? `Each ${per}` : 'Whole contract'),
        Formula: ({ formula }) => <Code style={{ overflowWrap: 'anywhere' }}>{formula}</Code>,
        Label: ({ label }) => label,
      }}
    />
  );
}

const READ_BY_FORMULAS = ['values', 'columns', 'facts'];

function plainly(value: unknown, between = ', '): string {
  if (typeof value === 'boolean') return value ? 'Yes' : 'No';
  if (typeof value !== 'object')
    return /^-?\d+\.\d\d$/.test(`${value as string}`) ? money(value as string) : `${value as string}`;
  if (Array.isArray(value)) return value.map((each) => plainly(each, ': ')).join(between);
  return Object.entries(value!)
    .map(([name, each]) => `${name}: ${plainly(each)}`)
    .join(', ');
}

function linesOf({ cell, columns }: Term, value: unknown): string[] {
  if (cell.is === 'choice') return [choiceOf(value as string)];
  if (cell.is === 'entries') return Object.entries(value as object).map(([name, each]) => `${name}: ${plainly(each)}`);
  if (cell.is !== 'list') return [plainly(value)];
  const entries = value as object[];
  if (entries.length === 0) return ['None'];
  if (cell.of.is !== 'fields') return [plainly(entries)];
  const names = cell.of.pair ? [0, 1] : Object.keys(cell.of.fields);
  return entries.map((entry) =>
    names
      .flatMap((name, i) => {
        const part = (entry as Record<string, unknown>)[name];
        return part === undefined ? [] : `${i > 0 ? columns![i]!.toLowerCase() : columns![i]} ${plainly(part)}`;
      })
      .join(', '),
  );
}

export function StatedTerms({ kind, terms }: { kind: string; terms: object }): ReactNode {
  const stated = boxesOf(termsOfKind(kind)).filter(
    ({ name }) => name !== 'lines' && valueIn(terms, name) !== undefined,
  );
  if (stated.length === 0) return null;
  return (
    <Rows
      rows={stated}
      columns={{
        Term: ({ label }) => label,
        Value: (term) =>
          linesOf(term, valueIn(terms, term.name)).map((line, i) => (
            <div key={i}>{READ_BY_FORMULAS.includes(term.name) ? <Code>{line}</Code> : line}</div>
          )),
      }}
    />
  );
}
