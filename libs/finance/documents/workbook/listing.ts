import { columnName, type OutCell, type Sheet } from '#platform/tables';

// A column's formula is written once, with these marks where each row's own numbers go. No user's text holds them.
export const ROW = '\u0001';
export const ROW_ABOVE = '\u0002';
/** The first and last rows of the claims of a risk or an occurrence, and of an occurrence's risks. */
export const FIRST_CLAIM = '\u0003';
export const LAST_CLAIM = '\u0004';
export const FIRST_RISK = '\u0005';
export const LAST_RISK = '\u0006';

const ROWS_IN_BATCH = 1000;

/** A sheet with a row for each of some things. Its cells are made as it is written. */
export class Listing<Item> {
  private readonly columns: { heading: string; right: boolean; cell: (item: Item, row: number) => OutCell }[] = [];

  constructor(
    readonly name: string,
    readonly items: readonly Item[],
  ) {}

  /** Returns the column's letters. `row` counts as the spreadsheet does. */
  add(heading: string, cell: (item: Item, row: number) => OutCell, right = true): string {
    return columnName(this.columns.push({ heading, right, cell }) - 1);
  }

  get sheet(): Sheet {
    const widths = this.columns.map(({ heading }) => Math.min(40, Math.max(17, heading.length + 2)));
    return { name: this.name, frozen: true, widths, rows: this.batches() };
  }

  private *batches(): Generator<OutCell[][]> {
    const { columns, items } = this;
    yield [columns.map(({ heading, right }) => ({ heading, right }))];
    for (let first = 0; first < items.length; first += ROWS_IN_BATCH) {
      const batch = items.slice(first, first + ROWS_IN_BATCH);
      yield batch.map((item, i) => columns.map(({ cell }) => cell(item, first + i + 2)));
    }
  }
}
