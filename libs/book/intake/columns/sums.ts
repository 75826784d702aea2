import type { Vector } from './figures.js';

/** Each half has up to 3⁸ sums. */
const MAX_COLUMNS = 16;

export interface Term {
  column: number;
  sign: 1 | -1;
}

/** A linear digest: that of a sum is the sum of the digests, so sums can be looked up without adding rows. */
function digest(vector: Vector): bigint {
  let weight = 1n;
  let sum = 0n;
  for (const value of vector) {
    weight = (weight * 6364136223846793005n + 1442695040888963407n) % 2n ** 64n;
    sum += value * weight;
  }
  return sum;
}

export function isNothing(vector: Vector): boolean {
  return vector.every((value) => value === 0n);
}

export function isSame(a: Vector, b: Vector): boolean {
  return a.every((value, i) => value === b[i]);
}

export function minus(a: Vector, b: Vector): Vector {
  return a.map((value, i) => value - b[i]!);
}

export function plus(a: Vector, b: Vector): Vector {
  return a.map((value, i) => value + b[i]!);
}

/** Finds the columns that add up to a figure on every row. */
export class Sums {
  private readonly digests: [column: number, digest: bigint][];
  private readonly halves = new Map<boolean, Map<bigint, Term[]>[]>();

  constructor(columns: readonly number[], vectorOf: (column: number) => Vector) {
    this.digests = columns.slice(0, MAX_COLUMNS).map((column) => [column, digest(vectorOf(column))]);
  }

  /** The fewest columns that do. With `signed`, a column may be taken off too. */
  find(target: Vector, signed = false): Term[] | undefined {
    if (isNothing(target)) return undefined;
    const wanted = digest(target);
    const [left, right] = this.halvesOf(signed);
    let best: Term[] | undefined;
    for (const [sum, terms] of left!) {
      const rest = right!.get(wanted - sum);
      if (rest && (!best || terms.length + rest.length < best.length)) best = [...terms, ...rest];
    }
    // Among many columns, some will add up to a few rows by chance.
    return best && best.length <= 2 * target.length + 1 ? best : undefined;
  }

  private halvesOf(signed: boolean): Map<bigint, Term[]>[] {
    const sumsOf = (half: number): Map<bigint, Term[]> => {
      const sums = new Map<bigint, Term[]>([[0n, []]]);
      for (const [column, value] of this.digests.filter((_, i) => i % 2 === half)) {
        for (const [sum, terms] of [...sums]) {
          for (const sign of signed ? ([1, -1] as const) : ([1] as const)) {
            const more = sum + BigInt(sign) * value;
            if ((sums.get(more)?.length ?? Infinity) > terms.length + 1) sums.set(more, [...terms, { column, sign }]);
          }
        }
      }
      return sums;
    };
    if (!this.halves.has(signed)) this.halves.set(signed, [sumsOf(0), sumsOf(1)]);
    return this.halves.get(signed)!;
  }
}
