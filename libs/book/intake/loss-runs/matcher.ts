import type { Day } from '#core';
import { attachesBy, type Claim, type ColumnType, keptColumnsOf, type Terms } from '#rules/rating';
import { keyOf, textFieldOf } from '../columns/headings.js';
import type { CellReader } from './cell-reader.js';
import type { LossRun } from './loss-run.js';
import type { LossRow } from './claim-reader.js';

/** Which rows belong to a contract. It is kept with each valuation, to tell when an endorsement has outdated that. */
export interface Scope {
  match: Record<string, string[]>;
  from: Day;
  /** The first day outside. */
  to: Day;
  /** Set when another day than the loss date must lie in the term. */
  by?: 'policyEffective' | 'reportDate';
  /** The columns that are kept with each claim. */
  columns?: Record<string, ColumnType>;
}

export function scopeOf(terms: Terms): Scope {
  const { id, match, effective, expiry } = terms;
  const columns = keptColumnsOf(terms);
  const by = attachesBy(terms);
  return {
    match: match ?? { policy: [id] },
    from: effective,
    to: expiry,
    ...(by !== 'lossDate' && { by }),
    ...(columns && { columns }),
  };
}

/** Whether losses gathered for one scope still serve another. Rating leaves out what a shorter term no longer covers. */
export function serves(gathered: Scope, wanted: Scope): boolean {
  const sameRows = JSON.stringify(gathered.match) === JSON.stringify(wanted.match);
  return sameRows && gathered.by === wanted.by && gathered.from <= wanted.from && gathered.to >= wanted.to;
}

export function keepsColumns(gathered: Scope, { columns = {} }: Scope): boolean {
  return Object.entries(columns).every(([name, type]) => gathered.columns?.[name] === type);
}

export function inTerm(
  { from, to, by }: Scope,
  claim: Pick<Claim, 'lossDate' | 'policyEffective' | 'reportDate'>,
): boolean {
  const day = by ? claim[by] : claim.lossDate;
  return day === undefined || (day >= from && day < to);
}

export const IN_TITLE = -1;

interface Candidate<T> {
  target: T;
  others?: [column: number, values: Set<string>][];
}

/** Finds the contracts that a row's columns point to, by look-up rather than by trying each. */
export class Matcher<T extends { scope: Scope }> {
  /** Contracts that match on a column which the file lacks, with that column. */
  readonly blind = new Map<T, string>();
  readonly columns = new Set<number>();
  private readonly byValue = new Map<number, Map<string, Candidate<T>[]>>();
  private readonly policyColumn?: number;

  constructor(run: LossRun, targets: readonly T[]) {
    this.policyColumn = run.policy === undefined ? run.columns.text.policy : IN_TITLE;
    const located = new Map<string, number | undefined>();
    const locate = (name: string): number | undefined => {
      if (!located.has(name)) located.set(name, columnOf(run, name));
      return located.get(name);
    };
    const usable = targets.flatMap((target) => {
      const entries = Object.entries(target.scope.match);
      const lacking = entries.find(([name]) => locate(name) === undefined);
      if (lacking) this.blind.set(target, lacking[0]);
      return lacking ? [] : [{ target, tests: entries.map(([name, values]) => [locate(name)!, values] as const) }];
    });

    const variety = new Map<number, Set<string>>();
    for (const [column, values] of usable.flatMap(({ tests }) => tests)) {
      const known = variety.get(column) ?? new Set();
      variety.set(column, known);
      values.forEach((value) => known.add(value));
      this.columns.add(column);
    }
    for (const { target, tests } of usable) {
      // The column with the most different values narrows the search the most.
      const [first, ...rest] = tests.toSorted((a, b) => variety.get(b[0])!.size - variety.get(a[0])!.size);
      const candidate = {
        target,
        others:
          rest.length > 0
            ? rest.map(([column, values]): [number, Set<string>] => [column, new Set(values)])
            : undefined,
      };
      const index = this.byValue.get(first![0]) ?? new Map<string, Candidate<T>[]>();
      this.byValue.set(first![0], index);
      for (const value of first![1]) {
        if (!index.get(value)?.push(candidate)) index.set(value, [candidate]);
      }
    }
  }

  /** The contracts whose columns all match, whatever the loss date. */
  candidates(row: LossRow, cells: CellReader): T[] {
    const valueIn = (column: number): string =>
      (column === this.policyColumn ? row.policy : cells.identifier(column)) ?? '';
    const found: T[] = [];
    for (const [column, index] of this.byValue) {
      for (const { target, others } of index.get(valueIn(column)) ?? []) {
        if (!others || others.every(([other, values]) => values.has(valueIn(other)))) found.push(target);
      }
    }
    return found;
  }
}

export function columnOf({ table, columns, policy }: LossRun, name: string): number | undefined {
  const field = textFieldOf(name);
  if (field === 'policy' && policy !== undefined) return IN_TITLE;
  const byHeading = table.headings.findIndex((heading) => keyOf(heading) === keyOf(name));
  const byField = field && columns.text[field];
  // A field's own name follows --map. Any other name means the heading as it is written.
  if (name === field && byField !== undefined) return byField;
  return byHeading >= 0 ? byHeading : byField;
}
