import { normalQuantile } from '#rules/statistics';
import { MIDDLE, NODES, SPACING } from './nodes.js';

/** Whose luck some losses follow. Contracts with the same draw stand at the same node in every scenario. */
export interface Draw {
  /** From the contract's id, so that it keeps its draws from one snapshot to the next. */
  keys: Keys;
  triangle?: { keys: Keys; correlation: number };
  /** Set where several contracts have this draw, so that it is made once. */
  slot?: number;
}
type Keys = [number, number];

export interface Copula {
  correlation: number;
  seed: number;
}

/** MurmurHash3's finaliser. A draw is a hash of the scenario and the contract, so any thread can make any of them. */
function mix(value: number): number {
  let x = Math.imul(value ^ (value >>> 16), 0x85ebca6b);
  x = Math.imul(x ^ (x >>> 13), 0xc2b2ae35);
  return x ^ (x >>> 16);
}

function keysOf(id: string): Keys {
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

export function drawOf(contract: string, triangle?: { name: string; correlation: number }): Draw {
  // No id holds a line break, so no triangle draws as a contract does.
  return {
    keys: keysOf(contract),
    triangle: triangle && { keys: keysOf(`\n${triangle.name}`), correlation: triangle.correlation },
  };
}

const scoreFor = (bits: number, first: number, second: number): number =>
  score(mix((Math.imul(bits ^ first, 0x9e3779b1) + second) | 0));

/** Some scenarios of a Gaussian copula, with one factor that all contracts share and one for each triangle. */
export class Block {
  private readonly bits: Int32Array;
  /** The node that the shared factor points to. */
  private readonly common: Float64Array;
  private readonly spares: Uint16Array[] = [];
  private readonly slots: (Uint16Array | undefined)[] = [];
  private last?: { keys: Keys; correlation: number; common: Float64Array };

  /** `room` is for the draws that have a slot. Blocks may use the same in turn. */
  constructor(
    private readonly copula: Copula,
    scenarios: ArrayLike<number>,
    private readonly room = new Uint16Array(0),
  ) {
    const { correlation, seed } = copula;
    const { length } = scenarios;
    this.bits = new Int32Array(length);
    this.common = new Float64Array(length);
    for (let j = 0; j < length; j++) {
      this.bits[j] = mix(mix(scenarios[j]! + 1) + mix(seed ^ 0x5bd1e995));
      this.common[j] = MIDDLE + 0.5 + (Math.sqrt(correlation) * score(mix(this.bits[j]!))) / SPACING;
    }
  }

  get size(): number {
    return this.bits.length;
  }

  /** The node in each scenario. The next call with the same `spare` may overwrite it. */
  nodesOf(draw: Draw, spare = 0): Uint16Array {
    const { slot } = draw;
    const { length } = this.bits;
    if (slot === undefined || (slot + 1) * length > this.room.length)
      return this.drawInto((this.spares[spare] ??= new Uint16Array(length)), draw);
    return (this.slots[slot] ??= this.drawInto(this.room.subarray(slot * length, (slot + 1) * length), draw));
  }

  private drawInto(nodes: Uint16Array, { keys: [first, second], triangle }: Draw): Uint16Array {
    const { bits } = this;
    const isCloser = triangle !== undefined && triangle.correlation > this.copula.correlation;
    const common = isCloser ? this.commonTo(triangle) : this.common;
    const own = Math.sqrt(1 - (isCloser ? triangle : this.copula).correlation) / SPACING;
    for (let j = 0; j < bits.length; j++) {
      let node = (common[j]! + own * scoreFor(bits[j]!, first, second)) | 0;
      if (node < 0) node = 0;
      else if (node >= NODES) node = NODES - 1;
      nodes[j] = node;
    }
    return nodes;
  }

  /** A triangle's contracts mostly follow each other, so the last one is kept. */
  private commonTo({ keys, correlation }: NonNullable<Draw['triangle']>): Float64Array {
    const { last, bits } = this;
    if (last?.keys[0] === keys[0] && last.keys[1] === keys[1] && last.correlation === correlation) return last.common;
    const weight = Math.sqrt(correlation - this.copula.correlation) / SPACING;
    this.last = {
      keys,
      correlation,
      common: this.common.map((each, j) => each + weight * scoreFor(bits[j]!, keys[0], keys[1])),
    };
    return this.last.common;
  }
}

export function rangeOf(from: number, count: number): Uint32Array {
  return new Uint32Array(count).map((_, j) => from + j);
}

/** For each list of amounts, which has one for each draw, their sum in each of the first scenarios. */
export function sampledSums(
  draws: readonly Draw[],
  lists: readonly Float64Array[][],
  copula: Copula,
  count: number,
): Float64Array[] {
  const block = new Block(copula, rangeOf(0, count));
  const all = lists.map(() => new Float64Array(count));
  for (const [i, draw] of draws.entries()) {
    const nodes = block.nodesOf(draw);
    for (const [list, sums] of all.entries()) {
      const values = lists[list]![i]!;
      for (let j = 0; j < count; j++) sums[j]! += values[nodes[j]!]!;
    }
  }
  return all;
}
