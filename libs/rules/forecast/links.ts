import { groupBy } from '#core';
import { valueAt } from './development.js';
import type { Dated } from './method.js';

/** One contract's losses to date at each of its valuations, by age in months. */
export interface Row {
  ages: number[];
  amounts: number[];
}

export interface Pair<Of extends Row = Row> {
  row: Of;
  before: number;
  after: number;
  /** Whether the row was valued at both ages. Otherwise it is interpolated. */
  exact: boolean;
}

/** One step of a triangle, with the rows that have taken it. */
export interface Link<Of extends Row = Row> {
  age: number;
  to: number;
  pairs: Pair<Of>[];
}

export const latestAge = ({ ages }: Row): number => ages.at(-1)!;

/**
 * Contracts that begin in January and in April are never valued at the same ages. Those whose ages differ by whole steps
 * have one phase, and each phase gets steps of its own. The commonest comes first.
 */
export function phasesOf<Of extends Row>(rows: readonly Of[], every: number): [phase: number, rows: Of[]][] {
  return [...groupBy(rows, (row) => latestAge(row) % every)].sort(
    ([a, few], [b, many]) => many.length - few.length || a - b,
  );
}

function linkOf<Of extends Row>(rows: readonly Of[], age: number, to: number): Link<Of> {
  const pairs = rows
    .filter(({ ages }) => ages[0]! <= age && ages.at(-1)! >= to)
    .map((row) => ({
      row,
      before: valueAt(row.ages, row.amounts, age),
      after: valueAt(row.ages, row.amounts, to),
      exact: row.ages.includes(age) && row.ages.includes(to),
    }));
  return { age, to, pairs };
}

/** From the first age at which two rows have losses. The last step may be a short one, to the oldest age seen. */
export function linksOf<Of extends Row>(
  rows: readonly Of[],
  phase: number,
  every: number,
  { methodOne }: Dated = {},
): Link<Of>[] {
  const oldest = rows.reduce((most, row) => Math.max(most, latestAge(row)), 0);
  const links: Link<Of>[] = [];
  for (let age = phase || every; age < oldest; age += every) {
    const link = linkOf(rows, age, methodOne ? age + every : Math.min(age + every, oldest));
    if (links.length > 0 && link.pairs.length === 0) break;
    if (links.length > 0 || link.pairs.filter(({ before }) => before > 0).length >= 2) links.push(link);
  }
  return links;
}
