import { Ratio } from '#core';
import type { Reader, Value } from './operators/operator.js';

/** Numbers over one denominator. Most columns are such, and their arithmetic needs no fractions. */
export interface WholeColumn {
  denominator: bigint;
  units: Reader<bigint>;
  /** Given when every row has this value. */
  fixed?: bigint;
}

/** An expression's value for each claim or occurrence. */
export type Column = WholeColumn | { denominator?: undefined; values: Reader<Value> };

export function isWhole(column: Column): column is WholeColumn {
  return column.denominator !== undefined;
}

export function valuesOf(column: Column): Reader<Value> {
  if (!isWhole(column)) return column.values;
  const { denominator, units } = column;
  return (row) => new Ratio(units(row), denominator);
}

export function fixedColumn(value: Value): Column {
  if (typeof value === 'string') return { values: () => value };
  const { numerator, denominator } = value;
  return { denominator, units: () => numerator, fixed: numerator };
}

export function greatestCommonDivisor(first: bigint, second: bigint): bigint {
  let larger = first < 0n ? -first : first;
  let smaller = second;
  while (smaller !== 0n) {
    const remainder = larger % smaller;
    larger = smaller;
    smaller = remainder;
  }
  return larger;
}

export function commonDenominator(denominators: Iterable<bigint>): bigint {
  let common = 1n;
  for (const each of denominators) common *= each / greatestCommonDivisor(common, each);
  return common;
}

export function unitsOver(column: WholeColumn, denominator: bigint): Reader<bigint> {
  const scale = denominator / column.denominator;
  if (scale === 1n) return column.units;
  if (column.fixed !== undefined) {
    const scaled = column.fixed * scale;
    return () => scaled;
  }
  const { units } = column;
  return (row) => units(row) * scale;
}

/** The columns over a common denominator, if they are all whole. */
export function aligned(columns: readonly Column[]): { denominator: bigint; readers: Reader<bigint>[] } | undefined {
  if (!columns.every(isWhole)) return undefined;
  const denominator = commonDenominator(columns.map((column) => column.denominator));
  return { denominator, readers: columns.map((column) => unitsOver(column, denominator)) };
}

const LARGEST_PACKED = 2n ** 63n - 1n;
const SMALLEST_PACKED = -LARGEST_PACKED;

/** Whole numbers by row, packed unless one is too large for that. A million then cost the garbage collector nothing. */
export class Units {
  private units: BigInt64Array | bigint[];

  constructor(readonly count: number) {
    this.units = new BigInt64Array(count);
  }

  readonly at = (row: number): bigint => this.units[row]!;

  set(row: number, value: bigint): void {
    if ((value > LARGEST_PACKED || value < SMALLEST_PACKED) && !Array.isArray(this.units)) this.units = [...this.units];
    this.units[row] = value;
  }

  sum(): bigint {
    let sum = 0n;
    for (const value of this.units) sum += value;
    return sum;
  }

  add(row: number, value: bigint): void {
    if (value !== 0n) this.set(row, this.units[row]! + value);
  }
}

/** Works out each row once. */
export function storedUnits(count: number, units: Reader<bigint>): Reader<bigint> {
  const stored = new Units(count);
  for (let row = 0; row < count; row++) stored.set(row, units(row));
  return stored.at;
}
