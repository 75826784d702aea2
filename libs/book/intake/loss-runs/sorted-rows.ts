import { type Cell, type Table, textOf } from '#platform/tables';
import type { Columns } from '../columns/find-columns.js';
import { isDated, rowClassifier, type RowKind } from './row-kinds.js';

const MAX_SUMMARY_ROWS = 500;
const SHAPED_CLAIMS = 10_000;
const ANNOUNCES = /\b(?:summary|recap\w*|breakdown|analysis|statistics|(?:totals?|claims|losses) by)\b/i;
const SUMMARY_LABEL = /\b(?:open|closed|re-?opened|count|number of|average|ratio|largest)\b/i;
const WHOLE_DATE =
  /^(?:\d{1,4}([-/.])\d\d?\1\d{2,4}|\d\d?[- ]\p{L}{3,9}[- ]\d{2,4}|\p{L}{3,9}\.? \d\d?,? \d{4})(?![\d.,]| ?(?:-|to) )/u;
const YEAR = /^(?:\p{L}+ ?)*(?:19|20)\d\d(?:[-/]\d\d(?:\d\d)?)?$/u;

export interface SortedRow {
  row: number;
  cells: Cell[];
  /** `summary` is a row of a block that follows the last claim. */
  kind: RowKind | 'summary';
}

/**
 * Gives each row its kind. Rows that follow a total and look like a summary are held back: they are one if no claim comes
 * after them.
 */
export class RowSorter {
  private readonly classify: (cells: Cell[]) => RowKind;
  private readonly id: number;
  private held: SortedRow[] = [];
  private afterTotal = false;
  /** Whether a title or a header of its own has begun the block. */
  private announced = false;
  /** Those of the first claims' numbers. */
  private readonly shapes = new Set<string>();
  private claims = 0;
  /** Whether some claim has neither a digit in its number nor a date, and so looks like a label. */
  private claimsLookLikeLabels = false;
  /** Whether some claim's row begins with a word such as "Open", as where the status stands first. */
  private claimsBeginWithLabels = false;

  constructor(
    table: Table,
    private readonly columns: Columns,
  ) {
    this.classify = rowClassifier(table, columns);
    this.id = columns.text.claim ?? columns.text.occurrence ?? -1;
  }

  /** Whether the next claim needs no sorting. */
  get isAmongClaims(): boolean {
    return this.claims > 0 && !this.afterTotal;
  }

  /** The rows whose kind is settled now, in order. */
  add(row: number, cells: Cell[]): SortedRow[] {
    const sorted = { row, cells, kind: this.classify(cells) };
    if (this.claims > 0 && this.mayBeSummary(sorted) && this.held.length < MAX_SUMMARY_ROWS) {
      this.afterTotal = true;
      this.held.push(sorted);
      return [];
    }
    if (sorted.kind === 'claim') {
      if (++this.claims <= SHAPED_CLAIMS) {
        this.shapes.add(shapeOf(textOf(cells[this.id])));
        this.claimsBeginWithLabels ||= SUMMARY_LABEL.test(cells.map(textOf).find(Boolean) ?? '');
      }
      this.claimsLookLikeLabels ||= !/\d/.test(textOf(cells[this.id])) && !isDated(cells, this.columns);
    }
    if (sorted.kind !== 'blank' && sorted.kind !== 'note')
      this.afterTotal = sorted.kind !== 'claim' && sorted.kind !== 'header';
    this.announced = false;
    return this.held.length > 0 ? [...this.held.splice(0), sorted] : [sorted];
  }

  end(): SortedRow[] {
    // What stands before the grand total is part of it, unless the block has columns of its own.
    const counted = this.announced ? 0 : this.held.findLastIndex(({ kind }) => kind === 'grand-total') + 1;
    return this.held.map((each, i) =>
      i < counted || each.kind === 'blank' || each.kind === 'note' ? each : { ...each, kind: 'summary' },
    );
  }

  private mayBeSummary({ cells, kind }: SortedRow): boolean {
    if (kind === 'claim' && isDated(cells, this.columns) && !this.announced) return false;
    const filled = cells.map(textOf).filter(Boolean);
    const [first = ''] = filled;
    const hasFigures = this.columns.amounts.some(({ index }) => /\d/.test(textOf(cells[index])));
    if (kind !== 'header' && !hasFigures && ANNOUNCES.test(first)) return (this.announced = true);
    if (!this.afterTotal || kind === 'header') return false;
    if (kind === 'blank') return this.held.length > 0;
    if (filled.length > 1 && !filled.some((cell) => /\d/.test(cell))) return (this.announced = true);
    if (kind === 'note') return this.held.length > 0;
    if (kind === 'total' || kind === 'grand-total') return this.held.length > 0 || SUMMARY_LABEL.test(filled.join(' '));

    return !this.mayBeClaim(cells, first);
  }

  /** Skipping a claim would lower the bill, so a row is one if anything about it is like the claims. */
  private mayBeClaim(cells: Cell[], first: string): boolean {
    if (cells.some((cell) => WHOLE_DATE.test(textOf(cell)))) return true;
    const number = textOf(cells[this.id]);
    const hasTheirShape = /\d/.test(number) && this.shapes.has(shapeOf(number));
    // A short number may be a count.
    if (hasTheirShape && (!/^\d{1,3}$/.test(number) || isDated(cells, this.columns))) return true;
    if (SUMMARY_LABEL.test(first) && !this.claimsBeginWithLabels) return false;
    if (hasTheirShape) return this.columns.amounts.every(({ index }) => index < cells.length);
    const label = number || first;
    if (!/\d/.test(label)) return this.claimsLookLikeLabels;
    return !this.announced && !YEAR.test(label) && !/\p{L}{3} /u.test(label);
  }
}

/** "WC-102" and "AL-991" have one shape. */
function shapeOf(number: string): string {
  return number.replace(/\d/g, '9').replace(/\p{L}+/gu, 'A');
}

/** A table's rows with their kinds, in batches. */
export async function* sortedRows(table: Table, columns: Columns): AsyncGenerator<SortedRow[]> {
  const sorter = new RowSorter(table, columns);
  for await (const { first, rows } of table.body()) yield rows.flatMap((cells, i) => sorter.add(first + i, cells));
  yield sorter.end();
}
