/** A file to read. `name` is what the user calls it, and `path` is where its bytes are. */
export interface Source {
  name: string;
  path: string;
}

/** A cell that the format itself marks as a number, so no decimal mark is in doubt. */
export class NumberCell {
  constructor(
    /** Decimal text. */
    readonly value: string,
    /** How the number is shown, when it is used as an identifier. */
    readonly text: string = value,
    /** `merged` repeats the cell above, which spans this row too. */
    readonly shownAs?: 'date' | 'percent' | 'merged',
  ) {}
}

/** What stands for a formula whose result a workbook lacks. */
export const NOT_CALCULATED = '#NOT CALCULATED (open the workbook and save it)';

export type Cell = string | NumberCell;

export function textOf(cell: Cell | undefined): string {
  return typeof cell === 'string' ? cell.trim() : (cell?.text ?? '');
}

/** A cell's text for keeping. A longer slice would keep the whole piece of the file that it was cut from in memory. */
export function detached(text: string): string {
  return text.length > 12 ? ` ${text}`.slice(1) : text;
}

/** So much of a cell is enough to tell what it holds, and whether it differs from another. */
export const TELLING_LENGTH = 256;

/** Consecutive rows. They are numbered from 1, as a spreadsheet shows them. */
export interface Rows {
  first: number;
  rows: Cell[][];
}

/** How a file was read, for the user to check. */
export interface Dialect {
  format: 'text' | 'xlsx' | 'json' | 'json-lines';
  encoding?: string;
  separator?: string;
  sheet?: string;
}

/** A file as rows of cells. It can be read more than once. */
export interface Grid {
  dialect: Dialect;
  /** The day that a date serial of zero stands for. */
  epoch?: string;
  /** `whole` says that every row will be wanted, so that reading ahead pays. */
  read(whole?: boolean): AsyncIterable<Rows>;
}
