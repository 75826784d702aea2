import { Adder, COLUMNS, GUARANTEED, UNDERWRITING, type Unit } from './adder.js';
import { Block, type Copula, rangeOf } from './draws.js';

/** After a table's columns, the book's sums have the first two again, without the treaties that we cede. */
export const GROSS_UNDERWRITING = 4;
export const GROSS_LOSS = 5;
export const SUMS = 6;

const BLOCK = 2000;
/** How many shared draws a block keeps. Any more are made each time. */
const MAX_SLOTS = 5000;

export interface Book extends Copula {
  /** One after another, in memory that threads share. */
  tables: Float32Array;
  units: Unit[];
  /** How many slots their draws have. */
  slots: number;
}

/** The sums in each of a range of scenarios. */
export function scenarioSums(book: Book, from: number, to: number): Float64Array {
  const all = new Float64Array(SUMS * (to - from));
  const adder = new Adder(book.tables, BLOCK);
  const gross = book.units.filter(({ isCeded }) => !isCeded);
  const ceded = book.units.filter(({ isCeded }) => isCeded);
  const room = new Uint16Array(BLOCK * Math.min(book.slots, MAX_SLOTS));
  // A block of scenarios and one contract's table stay in the processor's cache together.
  for (let start = from; start < to; start += BLOCK) {
    const count = Math.min(BLOCK, to - start);
    const block = new Block(book, rangeOf(start, count), room);
    const keep = (column: number, as: number): void => {
      for (let j = 0; j < count; j++) all[SUMS * (start - from + j) + as] = adder.sums[COLUMNS * j + column]!;
    };
    adder.sums.fill(0);
    adder.add(gross, block);
    keep(UNDERWRITING, GROSS_UNDERWRITING);
    keep(GUARANTEED, GROSS_LOSS);
    adder.add(ceded, block);
    for (let column = 0; column < COLUMNS; column++) keep(column, column);
  }
  return all;
}

/** Each contract's mean underwriting loss in some scenarios, beyond its own mean. */
export function allocate(book: Book, scenarios: Uint32Array): Float64Array {
  const block = new Block(book, scenarios);
  const adder = new Adder(book.tables, scenarios.length);
  return Float64Array.from(book.units, (unit) => {
    adder.sums.fill(0);
    adder.add([unit], block);
    let sum = 0;
    for (let j = 0; j < scenarios.length; j++) sum += adder.sums[COLUMNS * j + UNDERWRITING]!;
    return sum / scenarios.length;
  });
}
