import { doubled, type Packing, TELLING_LENGTH } from '#platform/tables';
import { mix } from '../row-marks.js';

/** Ends each cell in a key. No cell that is learnt holds it. */
const END = 0;
const NONE = -1;

/** Numbers the different contents of some columns, and finds them again without making a text of them. */
export class CellIndex {
  size = 0;
  /** Two numbers a slot: a key's hash, and its number plus one. */
  private slots = new Int32Array(64);
  private codes = new Uint16Array(256);
  private starts = new Int32Array(16);

  constructor(private readonly columns: readonly number[]) {}

  /** The number of what a row holds in these columns, or -1. A cell past the row's last is blank. */
  find(packing: Packing, row: number): number {
    const hash = hashOf(packing, row, this.columns);
    const { slots } = this;
    const mask = slots.length - 2;
    for (let slot = (hash ^ (hash >>> 15)) << 1; slots[(slot &= mask) + 1] !== 0; slot += 2) {
      if (slots[slot] === hash && this.isSame(slots[slot + 1]! - 1, packing, row)) return slots[slot + 1]! - 1;
    }
    return NONE;
  }

  /** The same, with a new number for what is new. */
  add(packing: Packing, row: number): number {
    const known = this.find(packing, row);
    if (known !== NONE) return known;
    const { codes, bounds, firstCells } = packing;
    let at = this.starts[this.size]!;
    for (const column of this.columns) {
      const cell = firstCells[row]! + column;
      const text = cell < firstCells[row + 1]! ? codes.subarray(bounds[2 * cell], bounds[2 * cell + 1]) : [];
      while (at + text.length >= this.codes.length) this.codes = doubled(this.codes);
      this.codes.set(text, at);
      at += text.length;
      this.codes[at++] = END;
    }
    if (++this.size === this.starts.length) this.starts = doubled(this.starts);
    this.starts[this.size] = at;
    if (4 * this.size > this.slots.length) {
      const old = this.slots;
      this.slots = new Int32Array(2 * old.length);
      for (let slot = 0; slot < old.length; slot += 2) if (old[slot + 1] !== 0) this.enter(old[slot]!, old[slot + 1]!);
    }
    this.enter(hashOf(packing, row, this.columns), this.size);
    return this.size - 1;
  }

  private enter(hash: number, entry: number): void {
    const { slots } = this;
    let slot = (hash ^ (hash >>> 15)) << 1;
    while (slots[(slot &= slots.length - 2) + 1] !== 0) slot += 2;
    slots[slot] = hash;
    slots[slot + 1] = entry;
  }

  private isSame(key: number, { codes, bounds, firstCells }: Packing, row: number): boolean {
    const own = this.codes;
    let at = this.starts[key]!;
    for (let i = 0; i < this.columns.length; i++) {
      const cell = firstCells[row]! + this.columns[i]!;
      const end = cell < firstCells[row + 1]! ? bounds[2 * cell + 1]! : 0;
      for (let from = bounds[2 * cell]!; from < end; from++) if (codes[from] !== own[at++]) return false;
      if (own[at++] !== END) return false;
    }
    return at === this.starts[key + 1];
  }
}

/** The same hash as `rowMarker` makes of these cells, once they are texts. */
export function hashOf({ codes, bounds, firstCells }: Packing, row: number, columns: readonly number[]): number {
  let hash = 0;
  for (let i = 0; i < columns.length; i++) {
    const cell = firstCells[row]! + columns[i]!;
    const end = cell < firstCells[row + 1]! ? bounds[2 * cell + 1]! : 0;
    const start = bounds[2 * cell]!;
    for (let at = start, last = Math.min(end, start + TELLING_LENGTH); at < last; at++) hash = mix(hash, codes[at]!);
    hash = mix(hash, END);
  }
  return hash;
}
