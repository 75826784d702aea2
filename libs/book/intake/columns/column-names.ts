import { nearest, type Question, quote, Refusal } from '#core';
import type { Table } from '#platform/tables';
import type { Proposal } from '../questions/ask.js';
import { keyOf, TEXT_FIELDS } from './headings.js';
import { ROLES } from './roles.js';

const MAP_TARGETS = [...TEXT_FIELDS, ...Object.keys(ROLES), 'ignore'];
const PLACE = /^#[1-9]\d{0,3}$/;
const MAX_SAMPLES = 3;

/** What the user says that columns hold, by the key of a heading or by a place such as "#3". */
export type Mapping = Map<string, string>;

export function isPlace(name: string): boolean {
  return PLACE.test(name);
}

export function checkMapping(mapping: Record<string, string>): Mapping {
  for (const [heading, target] of Object.entries(mapping)) {
    if (MAP_TARGETS.includes(target)) continue;
    const hint = MAP_TARGETS.includes(heading) ? `${target}=${heading}` : `${heading}=${nearest(target, MAP_TARGETS)}`;
    throw new Refusal(
      'invalid-input',
      `--map takes HEADING=COLUMN, and ${quote(target)} is no column. Did you mean "${hint}"?`,
    );
  }
  return new Map(Object.entries(mapping).map(([name, target]) => [isPlace(name) ? name : keyOf(name), target]));
}

/** The column that a name in a mapping points to, or -1. A heading that reads "#3" comes before the third place. */
export function columnNamed(headings: readonly string[], name: string): number {
  if (!isPlace(name)) return headings.findIndex((heading) => keyOf(heading) === keyOf(name));
  if (headings.includes(name)) return headings.indexOf(name);
  const place = Number(name.slice(1)) - 1;
  return place < headings.length ? place : -1;
}

/** What the mapping says of each column. */
export function targetsOf(headings: readonly string[], mapping: Mapping): (string | undefined)[] {
  const targets = headings.map((heading) => mapping.get(keyOf(heading)));
  for (const [name, target] of mapping) {
    const column = isPlace(name) ? columnNamed(headings, name) : -1;
    if (column >= 0) targets[column] = target;
  }
  return targets;
}

/** How `--map` can name a column: by its heading if that is its own and easy to type, or else by its place. */
export function nameOfColumn(headings: readonly string[], column: number): string {
  const heading = headings[column]!;
  const key = keyOf(heading);
  const isOwn = key !== '' && headings.filter((other) => keyOf(other) === key).length === 1;
  return isOwn && heading.length <= 80 && !/["$`\\!\p{Cc}]/u.test(heading) ? heading : `#${column + 1}`;
}

export function mapped({ headings }: Table, label: string, ...targets: (readonly [number, string])[]): Proposal {
  return { label, options: { map: targets.map(([column, target]) => `${nameOfColumn(headings, column)}=${target}`) } };
}

/** A few of the values in some columns, preferring those that are not zero. */
export function samplesOf(
  { headings, top }: Table,
  columns: readonly number[],
  rows: readonly (readonly string[])[] = top,
): Question['samples'] {
  return columns.map((column) => {
    const values = [...new Set(rows.map((cells) => cells[column]?.slice(0, 40) ?? ''))].filter(Boolean);
    const telling = values.filter((value) => /[1-9\p{L}]/u.test(value));
    return {
      column: nameOfColumn(headings, column),
      values: (telling.length > 0 ? telling : values).slice(0, MAX_SAMPLES),
    };
  });
}
