import { Ratio } from '#core';
import { type Column, isWhole, Units } from '../column.js';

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

/** `groupOf` gives each row's group. */
export function sumByGroup(column: Column, groupOf: ArrayLike<number>, groups: number): Column {
  if (!isWhole(column)) {
    const members = Array.from({ length: groups }, (): Ratio[] => []);
    for (let row = 0; row < groupOf.length; row++) members[groupOf[row]!]!.push(column.values(row) as Ratio);
    const sums = members.map((values) => Ratio.sum(values));
    return { values: (group) => sums[group]! };
  }
  if (column.fixed === 0n) return column;
  const { units, denominator } = column;
  const sums = new Units(groups);
  for (let row = 0; row < groupOf.length; row++) sums.add(groupOf[row]!, units(row));
  return { denominator, units: sums.at };
}

/** For each row, the sum of those up to it in the order `inTurn`. */
export function runningSum(column: Column, inTurn: readonly number[]): Column {
  if (isWhole(column)) {
    const sums = new Units(inTurn.length);
    let soFar = 0n;
    for (const row of inTurn) sums.set(row, (soFar += column.units(row)));
    return { denominator: column.denominator, units: sums.at };
  }
  const sums = new Array<Ratio>(inTurn.length).fill(Ratio.ZERO);
  let soFar = Ratio.ZERO;
  for (const row of inTurn) {
    const value = column.values(row) as Ratio;
    sums[row] = value.sign === 0 ? soFar : (soFar = soFar.plus(value));
  }
  return { values: (row) => sums[row]! };
}
