import { type Cell, NumberCell, type Rows } from './grid.js';

/** What a packed cell is. From OTHER on, the kind is a place among the cells that are kept whole as well. */
export const TEXT = 0;
export const NUMBER = 1;
export const OTHER = 2;

export interface Packing {
  /** The characters of every cell's text. Of a long one that is kept whole as well, only the first. */
  codes: Uint16Array;
  /** Where each cell starts and ends among them: two numbers a cell. */
  bounds: Int32Array;
  /** The first cell of each row, and the cell after the last row. */
  firstCells: Int32Array;
  /** Absent where every cell is text. */
  kinds?: Uint16Array;
  others?: Cell[];
}

/** Rows within every limit, with no object for each cell until one is asked for. */
export class PackedRows implements Rows {
  private unpacked?: Cell[][];

  constructor(
    readonly first: number,
    readonly packing: Packing,
    private text?: string,
  ) {}

  get count(): number {
    return this.packing.firstCells.length - 1;
  }

  get rows(): Cell[][] {
    return (this.unpacked ??= Array.from({ length: this.count }, (_, i) => this.cellsOf(i)));
  }

  cellsOf(row: number): Cell[] {
    const { codes, bounds, firstCells, kinds, others } = this.packing;
    this.text ??= textOfCodes(codes);
    const cells: Cell[] = [];
    for (let cell = firstCells[row]!; cell < firstCells[row + 1]!; cell++) {
      const text = this.text.slice(bounds[2 * cell], bounds[2 * cell + 1]);
      const kind = kinds?.[cell] ?? TEXT;
      if (kind >= OTHER) cells.push(others![kind - OTHER]!);
      else cells.push(kind === NUMBER ? new NumberCell(text) : text);
    }
    return cells;
  }
}

export function codesOf(text: string): Uint16Array {
  const codes = new Uint16Array(text.length);
  Buffer.from(codes.buffer).write(text, 'utf16le');
  return codes;
}

function textOfCodes(codes: Uint16Array): string {
  return Buffer.from(codes.buffer, codes.byteOffset, codes.byteLength).toString('utf16le');
}

/** An array of twice the length, which begins with this one. */
export function doubled<T extends Int32Array | Uint16Array>(array: T): T {
  const larger = new (array.constructor as new (length: number) => T)(2 * array.length);
  larger.set(array);
  return larger;
}
