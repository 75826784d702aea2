import { normalQuantile } from '#rules/statistics';
import { MIDDLE, NODES, SPACING } from './nodes.js';

/** Underwriting loss, the same at guaranteed cost, and catastrophe loss. */
export const SUMS = 3;
const BLOCK = 2000;

export interface Book {
  /** The contracts' tables, one after another, in memory that threads share. */
  tables: Float32Array;
  /** Two numbers for each contract, from its id, so that it keeps its draws from one snapshot to the next. */
  keys: Int32Array;
  correlation: number;
  seed: number;
}

/** MurmurHash3's finaliser. A draw is a hash of the scenario and the contract, so any thread can make any of them. */
function mix(value: number): number {
  let x = Math.imul(value ^ (value >>> 16), 0x85ebca6b);
  x = Math.imul(x ^ (x >>> 13), 0xc2b2ae35);
  return x ^ (x >>> 16);
}

export function keysOf(id: string): [number, number] {
  let first = 1;
  let second = 2;
  for (let i = 0; i < id.length; i++) {
    const previousFirst = first;
    first = mix(first ^ id.charCodeAt(i));
    second = mix(second + previousFirst);
  }
  return [first, second];
}

const SCORES = Float64Array.from({ length: 4097 }, (_, i) => normalQuantile(i / 4096));

/** A normal score from 32 random bits: interpolated, but for the ends, where it bends too much. */
function score(bits: number): number {
  const cell = bits >>> 20;
  if (cell < 16 || cell >= 4080) return normalQuantile(((bits >>> 0) + 0.5) / 2 ** 32);
  const low = SCORES[cell]!;
  return low + (SCORES[cell + 1]! - low) * (bits & 0xfffff) * 2 ** -20;
}

/** For each scenario, its bits and the node that the factor common to all contracts points to. */
function begin({ correlation, seed }: Book, scenarios: ArrayLike<number>): [Int32Array, Float64Array] {
  const bits = Int32Array.from(scenarios, (scenario) => mix(mix(scenario + 1) + mix(seed ^ 0x5bd1e995)));
  return [
    bits,
    Float64Array.from(bits, (each) => MIDDLE + 0.5 + (Math.sqrt(correlation) * score(mix(each))) / SPACING),
  ];
}

function addContract(
  book: Book,
  contract: number,
  [bits, common]: [Int32Array, Float64Array],
  sums: Float64Array,
): void {
  const { tables, keys } = book;
  const first = keys[2 * contract]!;
  const second = keys[2 * contract + 1]!;
  const own = Math.sqrt(1 - book.correlation) / SPACING;
  const base = contract * SUMS * NODES;
  for (let j = 0; j < bits.length; j++) {
    const ownBits = mix((Math.imul(bits[j]! ^ first, 0x9e3779b1) + second) | 0);
    let node = (common[j]! + own * score(ownBits)) | 0;
    if (node < 0) node = 0;
    else if (node >= NODES) node = NODES - 1;
    const at = base + SUMS * node;
    sums[SUMS * j]! += tables[at]!;
    sums[SUMS * j + 1]! += tables[at + 1]!;
    sums[SUMS * j + 2]! += tables[at + 2]!;
  }
}

/** The sums in each of a range of scenarios, under a Gaussian copula with one common factor. */
export function scenarioSums(book: Book, from: number, to: number): Float64Array {
  const sums = new Float64Array(SUMS * (to - from));
  // A block of scenarios and one contract's table stay in the processor's cache together.
  for (let start = from; start < to; start += BLOCK) {
    const block = begin(
      book,
      Array.from({ length: Math.min(BLOCK, to - start) }, (_, j) => start + j),
    );
    const part = sums.subarray(SUMS * (start - from));
    for (let contract = 0; contract < book.keys.length / 2; contract++) addContract(book, contract, block, part);
  }
  return sums;
}

/** Each contract's mean underwriting loss in some scenarios, beyond its own mean. */
export function allocate(book: Book, scenarios: Uint32Array): Float64Array {
  const block = begin(book, scenarios);
  const sums = new Float64Array(SUMS * scenarios.length);
  return Float64Array.from({ length: book.keys.length / 2 }, (_, contract) => {
    addContract(book, contract, block, sums.fill(0));
    let sum = 0;
    for (let j = 0; j < scenarios.length; j++) sum += sums[SUMS * j]!;
    return sum / scenarios.length;
  });
}
