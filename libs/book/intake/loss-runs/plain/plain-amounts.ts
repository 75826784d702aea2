import { Ratio } from '#core';
import { NUMBER, OTHER, type Packing } from '#platform/tables';
import { AMOUNT_NAMES, type Amounts, type Values } from '../../columns/layout.js';
import { type Weights, weightsOf } from '../../columns/linear-layout.js';
import type { LossRun } from '../loss-run.js';

// Character codes.
const MARKS = { comma: 44, point: 46 };
const ZERO = 48;

/** With so few digits, and sums handed over so often, every number here is a whole one below 2⁵³, and exact. */
const MAX_DIGITS = 10;
export const MAX_SUMMED_ROWS = 256;
const MAX_COLUMNS = 30;

/** The cents in a text such as 1234.5, or -1 if it is written in any other way. */
function centsIn(codes: Uint16Array, start: number, end: number, mark: number): number {
  let cents = 0;
  let decimals = -1;
  for (let i = start; i < end; i++) {
    const digit = codes[i]! - ZERO;
    if (digit >= 0 && digit <= 9) {
      cents = cents * 10 + digit;
      if (decimals >= 0) decimals += 1;
    } else if (digit + ZERO === mark && decimals < 0 && i > start) decimals = 0;
    else return -1;
  }
  if (decimals > 2 || end - start - decimals - 1 > MAX_DIGITS) return -1;
  if (decimals === 2) return cents;
  return cents * (decimals === 1 ? 10 : 100);
}

function weighted(weights: readonly number[], cents: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < weights.length; i++) sum += weights[i]! * cents[i]!;
  return sum;
}

function exactly(cents: number): Ratio | undefined {
  return cents < 0 ? undefined : new Ratio(BigInt(cents), 100n);
}

/** The amounts of rows that raise no doubt, in whole cents, with their sums. */
export class PlainAmounts {
  /** Those of the last row, in the order of `AMOUNT_NAMES`. -1 stands for one that it does not give. */
  readonly amounts = new Float64Array(AMOUNT_NAMES.length);
  rows = 0;
  private readonly columns: number[];
  private readonly cents: Float64Array;
  private readonly columnSums: Float64Array;
  private readonly sums = new Float64Array(AMOUNT_NAMES.length).fill(-1);
  /** By which cells are given, one bit each. */
  private readonly weights = new Map<number, Weights | undefined>();

  constructor(private readonly run: LossRun) {
    this.columns = run.columns.amounts.map(({ index }) => index);
    this.cents = new Float64Array(this.columns.length);
    this.columnSums = new Float64Array(this.columns.length);
  }

  /** False unless the row's amounts are plainly written, tie exactly, and need no warning. */
  read({ codes, bounds, firstCells, kinds }: Packing, row: number): boolean {
    const { columns, cents, amounts } = this;
    const { chosen } = this.run.habits.decimal;
    // Until the file has shown its decimal mark, a text with one is for the full reader.
    const mark = chosen === undefined ? -1 : MARKS[chosen];
    if (columns.length > MAX_COLUMNS) return false;
    let given = 0;
    for (let i = 0; i < columns.length; i++) {
      const cell = firstCells[row]! + columns[i]!;
      cents[i] = 0;
      if (cell >= firstCells[row + 1]! || bounds[2 * cell] === bounds[2 * cell + 1]) continue;
      cents[i] = centsIn(
        codes,
        bounds[2 * cell]!,
        bounds[2 * cell + 1]!,
        kinds?.[cell] === NUMBER ? MARKS.point : mark,
      );
      if (cents[i]! < 0 || (kinds?.[cell] ?? 0) >= OTHER) return false;
      given |= 1 << i;
    }
    const weights = this.weights.get(given) ?? this.learn(given);
    if (!weights) return false;
    for (const check of weights.checks) if (weighted(check, cents) !== 0) return false;
    for (let i = 0; i < amounts.length; i++) {
      const own = weights.amounts[i];
      amounts[i] = own ? weighted(own, cents) : -1;
      if (own && amounts[i]! < 0) return false;
    }
    const paid = amounts[0]!;
    const incurred = amounts[1]!;
    return incurred < 0 || paid <= incurred;
  }

  /** Adds the last row to the sums. */
  count(): void {
    const { amounts, sums, cents, columnSums } = this;
    for (let i = 0; i < cents.length; i++) columnSums[i]! += cents[i]!;
    for (let i = 0; i < amounts.length; i++) if (amounts[i]! >= 0) sums[i] = Math.max(sums[i]!, 0) + amounts[i]!;
    this.rows += 1;
  }

  /** Hands over the sums, and starts them again. */
  takeSums(): { rows: number; values: Values; amounts: Amounts } {
    const { rows, columnSums, sums } = this;
    const taken = {
      rows,
      values: [...columnSums].map(exactly),
      amounts: Object.fromEntries(AMOUNT_NAMES.map((name, i) => [name, exactly(sums[i]!)])),
    };
    this.rows = 0;
    columnSums.fill(0);
    sums.fill(-1);
    return taken;
  }

  private learn(given: number): Weights | undefined {
    if (given === 0 || this.weights.has(given) || this.weights.size > 1000) return undefined;
    const isGiven = this.columns.map((_, i) => (given & (1 << i)) !== 0);
    this.weights.set(given, weightsOf(this.run.layout, isGiven));
    return this.weights.get(given);
  }
}
