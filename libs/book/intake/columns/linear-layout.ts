import { Ratio } from '#core';
import { AMOUNT_NAMES, type Amounts, Layout } from './layout.js';

/** What a layout does with a row, as the number of times that each column counts. */
export interface Weights {
  /** For each of `AMOUNT_NAMES`, unless the row does not give it. */
  amounts: (number[] | undefined)[];
  /** For each difference that is zero when the row ties exactly. */
  checks: number[][];
}

/**
 * A layout only adds and subtracts, so it can be learnt by reading rows that hold a single 1. Rows can then be worked out in
 * whole cents, with no second statement of its rules. `isGiven` tells the row's cells that are not blank.
 */
export function weightsOf({ roles }: Layout, isGiven: readonly boolean[]): Weights | undefined {
  if (roles.some((role) => role?.measure === 'deducted')) return undefined;
  // Under a negative tolerance nothing ties, so every check shows.
  const strict = new Layout(roles, Ratio.of(-1n));
  const rows = isGiven.map((_, one) =>
    isGiven.map((given, column) => (given ? Ratio.of(column === one ? 1n : 0n) : undefined)),
  );
  const results: Amounts[] = rows.map((values) => strict.read(values));
  if (results.some(({ conflicts }) => conflicts?.some(({ expected }) => !expected))) return undefined;
  const count = (amount: Ratio): number => Number(amount.round());
  const [first] = results as [Amounts];
  return {
    amounts: AMOUNT_NAMES.map((name) => first[name] && results.map((result) => count(result[name]!))),
    checks: (first.conflicts ?? []).map(({ column }, check) =>
      results.map(({ conflicts }, one) => count(rows[one]![column]!.minus(conflicts![check]!.expected!))),
    ),
  };
}
