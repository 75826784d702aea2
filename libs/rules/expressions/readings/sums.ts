import { Ratio } from '#core';
import { type Column, isWhole, valuesOf } from '../column.js';
import type { Reader } from '../operators/operator.js';

export function sumOfRows(column: Column, count: number): Ratio {
  if (isWhole(column)) {
    const { units, denominator } = column;
    let sum = 0n;
    for (let row = 0; row < count; row++) sum += units(row);
    return new Ratio(sum, denominator);
  }
  // Like fractions are added first, as each new denominator lengthens the sum.
  const numerators = new Map<bigint, bigint>();
  for (let row = 0; row < count; row++) {
    const { numerator, denominator } = column.values(row) as Ratio;
    numerators.set(denominator, (numerators.get(denominator) ?? 0n) + numerator);
  }
  return Ratio.sum(Array.from(numerators, ([denominator, numerator]) => new Ratio(numerator, denominator)));
}

/** `groupOf` gives each row's group. Groups are numbered in the order in which they first come. */
export function sumByGroup(column: Column, groupOf: ArrayLike<number>, groups: number): Column {
  if (!isWhole(column)) {
    const members = Array.from({ length: groups }, (): Ratio[] => []);
    for (let row = 0; row < groupOf.length; row++) members[groupOf[row]!]!.push(column.values(row) as Ratio);
    const sums = members.map((values) => Ratio.sum(values));
    return { values: (group) => sums[group]! };
  }
  if (column.fixed === 0n) return column;
  const { units, denominator } = column;
  const sums: bigint[] = [];
  for (let row = 0; row < groupOf.length; row++) {
    const group = groupOf[row]!;
    if (group === sums.length) sums.push(units(row));
    else sums[group]! += units(row);
  }
  return { denominator, units: (group) => sums[group]! };
}

/** Only the rows that add something are sorted, as few occurrences reach a high layer. */
export function runningSum(column: Column, count: number, turnOf: Reader<string>): Column {
  const valueAt = valuesOf(column) as Reader<Ratio>;
  const steps: { turn: string; sum: Ratio }[] = [];
  for (let row = 0; row < count; row++) {
    const value = valueAt(row);
    if (value.sign !== 0) steps.push({ turn: turnOf(row), sum: value });
  }
  steps.sort((a, b) => (a.turn < b.turn ? -1 : 1));
  for (let i = 1; i < steps.length; i++) steps[i]!.sum = steps[i]!.sum.plus(steps[i - 1]!.sum);

  const sumAt = (row: number): Ratio => {
    const turn = turnOf(row);
    let low = 0;
    let high = steps.length;
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (steps[middle]!.turn <= turn) low = middle + 1;
      else high = middle;
    }
    return steps[low - 1]?.sum ?? Ratio.ZERO;
  };
  if (!isWhole(column)) return { values: sumAt };
  return { denominator: column.denominator, units: (row) => sumAt(row).numerator };
}
