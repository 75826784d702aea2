import type { Block, Draw } from './draws.js';
import { NODES, placeOf } from './nodes.js';

/** The columns of a contract's table, which are also the first of the book's sums. */
export const UNDERWRITING = 0;
export const GUARANTEED = 1;
export const CATASTROPHE = 2;
export const ONE_YEAR = 3;
export const COLUMNS = 4;

const BUCKETS = 4096;
const AT_ONCE = 4;
type Four<Each> = [Each, Each, Each, Each];

/**
 * One contract in the simulation. Its table has a row for each node. With several draws, more follows that: the sum of
 * its sources' counted losses at each node, and then for each source those losses in pairs: at the end, and as expected in a year.
 */
export interface Unit {
  /** Where its table starts. */
  at: number;
  draws: Draw[];
  /** What the treaties below leave for it, in their first column. It adds to the counted losses. */
  spills: Unit[];
  isCeded: boolean;
  hasCatastrophe: boolean;
}

/** Finds a sum among a treaty's nodes. Equal buckets narrow the search to a step or two. */
class Grid {
  private readonly nodes: Float64Array;
  private readonly perBucket: number;
  private readonly starts: Uint16Array;

  constructor(tables: Float32Array, { at }: Unit) {
    const nodes = (this.nodes = Float64Array.from(tables.subarray(at + COLUMNS * NODES, at + (COLUMNS + 1) * NODES)));
    this.perBucket = BUCKETS / (nodes[NODES - 1]! || 1);
    this.starts = new Uint16Array(BUCKETS + 2).map((_, i) => Math.min(NODES - 2, placeOf(nodes, i / this.perBucket)));
  }

  placeOf(sum: number): number {
    const bucket = Math.max(0, Math.min(BUCKETS, (sum * this.perBucket) | 0));
    const place = placeOf(this.nodes, sum, this.starts[bucket], this.starts[bucket + 1]! + 1);
    return Math.max(0, Math.min(NODES - 1 - 1e-9, place));
  }
}

/** Adds contracts to the sums of some scenarios. */
export class Adder {
  /** A row of `COLUMNS` for each scenario. */
  readonly sums: Float64Array;
  private readonly counted: Float64Array;
  private below?: Adder;
  private readonly grids = new Map<Unit, Grid>();

  constructor(
    private readonly tables: Float32Array,
    size: number,
  ) {
    this.sums = new Float64Array(COLUMNS * size);
    this.counted = new Float64Array(2 * size);
  }

  add(units: readonly Unit[], block: Block): void {
    const alone = units.filter(({ draws }) => draws.length === 1);
    for (let i = 0; i < alone.length; i += AT_ONCE) this.addAlone(alone.slice(i, i + AT_ONCE), block);
    for (const unit of units) if (unit.draws.length > 1) this.addOverSources(unit, block);
  }

  /** Written out for four, as reading and writing the sums takes longer than the tables do. */
  private addAlone(units: readonly Unit[], block: Block): void {
    const { tables, sums } = this;
    const nodes = units.map(({ draws }, i) => block.nodesOf(draws[0]!, i));
    if (units.length < AT_ONCE || units.some(({ hasCatastrophe }) => hasCatastrophe)) {
      for (const [i, { at }] of units.entries()) this.addEveryColumn(at, nodes[i]!);
      return;
    }
    const [first, second, third, fourth] = nodes as Four<Uint16Array>;
    const [atFirst, atSecond, atThird, atFourth] = units.map(({ at }) => at) as Four<number>;
    for (let j = 0, to = 0; j < first.length; j++, to += COLUMNS) {
      const a = atFirst + COLUMNS * first[j]!;
      const b = atSecond + COLUMNS * second[j]!;
      const c = atThird + COLUMNS * third[j]!;
      const d = atFourth + COLUMNS * fourth[j]!;
      sums[to + UNDERWRITING]! +=
        tables[a + UNDERWRITING]! + tables[b + UNDERWRITING]! + tables[c + UNDERWRITING]! + tables[d + UNDERWRITING]!;
      sums[to + GUARANTEED]! +=
        tables[a + GUARANTEED]! + tables[b + GUARANTEED]! + tables[c + GUARANTEED]! + tables[d + GUARANTEED]!;
      sums[to + ONE_YEAR]! +=
        tables[a + ONE_YEAR]! + tables[b + ONE_YEAR]! + tables[c + ONE_YEAR]! + tables[d + ONE_YEAR]!;
    }
  }

  private addEveryColumn(at: number, nodes: Uint16Array): void {
    const { tables, sums } = this;
    for (let j = 0, to = 0; j < nodes.length; j++, to += COLUMNS) {
      const row = at + COLUMNS * nodes[j]!;
      sums[to + UNDERWRITING]! += tables[row + UNDERWRITING]!;
      sums[to + GUARANTEED]! += tables[row + GUARANTEED]!;
      sums[to + CATASTROPHE]! += tables[row + CATASTROPHE]!;
      sums[to + ONE_YEAR]! += tables[row + ONE_YEAR]!;
    }
  }

  /** A treaty adds up what each of its policies brings in the scenario, and reads its table at that sum. */
  private addOverSources(unit: Unit, block: Block): void {
    const { tables, counted } = this;
    counted.fill(0);
    const { at, draws } = unit;
    const startOf = (source: number): number => at + (COLUMNS + 1 + 2 * source) * NODES;
    const count = block.size;
    let i = 0;
    for (; i + AT_ONCE <= draws.length; i += AT_ONCE) {
      const [first, second, third, fourth] = draws
        .slice(i, i + AT_ONCE)
        .map((draw, place) => block.nodesOf(draw, place)) as Four<Uint16Array>;
      const start = startOf(i);
      for (let j = 0; j < count; j++) {
        const a = start + 2 * first[j]!;
        const b = start + 2 * (NODES + second[j]!);
        const c = start + 2 * (2 * NODES + third[j]!);
        const d = start + 2 * (3 * NODES + fourth[j]!);
        counted[2 * j]! += tables[a]! + tables[b]! + tables[c]! + tables[d]!;
        counted[2 * j + 1]! += tables[a + 1]! + tables[b + 1]! + tables[c + 1]! + tables[d + 1]!;
      }
    }
    for (; i < draws.length; i++) {
      const nodes = block.nodesOf(draws[i]!);
      const start = startOf(i);
      for (let j = 0; j < count; j++) {
        counted[2 * j]! += tables[start + 2 * nodes[j]!]!;
        counted[2 * j + 1]! += tables[start + 2 * nodes[j]! + 1]!;
      }
    }
    if (unit.spills.length > 0) this.addSpills(unit, block);
    if (!this.grids.has(unit)) this.grids.set(unit, new Grid(tables, unit));
    const grid = this.grids.get(unit)!;
    for (let j = 0; j < count; j++) {
      // Losses that will be final in a year need only one look-up.
      const isFinal = counted[2 * j] === counted[2 * j + 1];
      this.addBetween(at, grid.placeOf(counted[2 * j]!), j, UNDERWRITING, isFinal ? COLUMNS : ONE_YEAR);
      if (!isFinal) this.addBetween(at, grid.placeOf(counted[2 * j + 1]!), j, ONE_YEAR, COLUMNS);
    }
  }

  private addSpills({ spills }: Unit, block: Block): void {
    const below = (this.below ??= new Adder(this.tables, this.counted.length / 2));
    below.sums.fill(0);
    below.add(spills, block);
    for (let j = 0; j < block.size; j++) {
      this.counted[2 * j]! += below.sums[COLUMNS * j + UNDERWRITING]!;
      this.counted[2 * j + 1]! += below.sums[COLUMNS * j + ONE_YEAR]!;
    }
  }

  private addBetween(at: number, place: number, scenario: number, first: number, end: number): void {
    const { tables, sums } = this;
    const node = place | 0;
    const row = at + COLUMNS * node;
    for (let column = first; column < end; column++) {
      const low = tables[row + column]!;
      sums[COLUMNS * scenario + column]! += low + (place - node) * (tables[row + COLUMNS + column]! - low);
    }
  }
}
