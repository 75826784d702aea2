import { Block, type Copula, type Draw } from './draws.js';
import { NODES, placeOf, valueBetween } from './nodes.js';

/** The columns of a contract's table, which are also the first of the book's sums. */
export const UNDERWRITING = 0;
export const GUARANTEED = 1;
export const CATASTROPHE = 2;
export const ONE_YEAR = 3;
export const COLUMNS = 4;
/** The first two again, without the treaties that we cede. */
export const GROSS_UNDERWRITING = 4;
export const GROSS_LOSS = 5;
export const SUMS = 6;

const BLOCK = 2000;

/**
 * One contract in the simulation. Its table has a row for each node. With several draws, more follows that: the sum of
 * its sources' counted losses at each node, and then for each source those losses, at the end and as expected in a year.
 */
export interface Unit {
  /** Where its table starts. */
  at: number;
  draws: Draw[];
  isCeded: boolean;
}

export interface Book extends Copula {
  /** One after another, in memory that threads share. */
  tables: Float32Array;
  units: Unit[];
}

function addAlone({ at, draws }: Unit, tables: Float32Array, block: Block, sums: Float64Array): void {
  const nodes = block.nodesOf(draws[0]!);
  for (let j = 0; j < nodes.length; j++) {
    const row = at + COLUMNS * nodes[j]!;
    sums[SUMS * j + UNDERWRITING]! += tables[row + UNDERWRITING]!;
    sums[SUMS * j + GUARANTEED]! += tables[row + GUARANTEED]!;
    sums[SUMS * j + CATASTROPHE]! += tables[row + CATASTROPHE]!;
    sums[SUMS * j + ONE_YEAR]! += tables[row + ONE_YEAR]!;
  }
}

/** A treaty adds up what each of its policies brings in the scenario, and reads its table at that sum. */
function addOverSources({ at, draws }: Unit, tables: Float32Array, block: Block, sums: Float64Array): void {
  const count = sums.length / SUMS;
  const grid = at + COLUMNS * NODES;
  const atEnd = new Float64Array(count);
  const inAYear = new Float64Array(count);
  for (const [i, draw] of draws.entries()) {
    const nodes = block.nodesOf(draw);
    const start = grid + (1 + 2 * i) * NODES;
    for (let j = 0; j < count; j++) {
      atEnd[j]! += tables[start + nodes[j]!]!;
      inAYear[j]! += tables[start + NODES + nodes[j]!]!;
    }
  }
  for (let j = 0; j < count; j++) {
    const place = placeOf(tables, atEnd[j]!, grid);
    for (let column = 0; column < ONE_YEAR; column++)
      sums[SUMS * j + column]! += valueBetween(tables, place, at + column, COLUMNS);
    sums[SUMS * j + ONE_YEAR]! += valueBetween(tables, placeOf(tables, inAYear[j]!, grid), at + ONE_YEAR, COLUMNS);
  }
}

function addUnit(unit: Unit, { tables }: Book, block: Block, sums: Float64Array): void {
  (unit.draws.length === 1 ? addAlone : addOverSources)(unit, tables, block, sums);
}

/** The sums in each of a range of scenarios. */
export function scenarioSums(book: Book, from: number, to: number): Float64Array {
  const sums = new Float64Array(SUMS * (to - from));
  // A block of scenarios and one contract's table stay in the processor's cache together.
  for (let start = from; start < to; start += BLOCK) {
    const count = Math.min(BLOCK, to - start);
    const block = new Block(
      book,
      Array.from({ length: count }, (_, j) => start + j),
    );
    const part = sums.subarray(SUMS * (start - from), SUMS * (start - from + count));
    for (const unit of book.units) if (!unit.isCeded) addUnit(unit, book, block, part);
    for (let j = 0; j < count; j++) {
      part[SUMS * j + GROSS_UNDERWRITING] = part[SUMS * j + UNDERWRITING]!;
      part[SUMS * j + GROSS_LOSS] = part[SUMS * j + GUARANTEED]!;
    }
    for (const unit of book.units) if (unit.isCeded) addUnit(unit, book, block, part);
  }
  return sums;
}

/** Each contract's mean underwriting loss in some scenarios, beyond its own mean. */
export function allocate(book: Book, scenarios: Uint32Array): Float64Array {
  const block = new Block(book, scenarios);
  const sums = new Float64Array(SUMS * scenarios.length);
  return Float64Array.from(book.units, (unit) => {
    addUnit(unit, book, block, sums.fill(0));
    let sum = 0;
    for (let j = 0; j < scenarios.length; j++) sum += sums[SUMS * j + UNDERWRITING]!;
    return sum / scenarios.length;
  });
}
