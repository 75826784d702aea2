import type { Ratio } from '#core';
import { type Table, textOf } from '#platform/tables';
import { measuresIn } from './amount-headings.js';
import { centsOf, type Figures, isClosed, mostly, type Vector } from './figures.js';
import { type Columns, freeColumns } from './find-columns.js';
import { hints } from './hints.js';
import { type AmountName, type Amounts, Layout, toleranceAt } from './layout.js';
import type { Role } from './roles.js';
import { isSame, Sums, type Term } from './sums.js';

const STATUS = /^(?:open|closed|re-?opened|settled)$/i;

/** The role of each column that has one, by its place in the table. */
export type Roles = ReadonlyMap<number, Role | undefined>;

/** One way of reading the amounts, worked out on the sample. */
export class Reading {
  readonly columns: number[];
  readonly layout: Layout;
  readonly rows: Amounts[];

  constructor(
    readonly roles: Roles,
    figures: Figures,
    tolerance: Ratio,
  ) {
    this.columns = [...roles.keys()];
    this.layout = new Layout([...roles.values()], tolerance);
    const amounts = this.columns.map((column) => figures.amounts(column));
    this.rows = figures.rows.map((_, row) => this.layout.read(amounts.map((each) => each[row])));
  }

  get ties(): boolean {
    return this.rows.every(({ conflicts }) => !conflicts);
  }

  cents(name: AmountName): Vector {
    return centsOf(this.rows.map((row) => row[name]));
  }

  where(test: (role: Role) => boolean | undefined): number[] {
    return this.columns.filter((column) => this.roles.get(column) && test(this.roles.get(column)!));
  }
}

/** What a file's figures show, in the columns that are not read too. */
export class Evidence {
  /** The columns of amounts that no heading accounts for. */
  readonly unknown: number[];
  /** Those, and the ones that the user has said to leave out, which are evidence still. */
  readonly unread: number[];
  /** The rows of the sample whose claims are closed. */
  readonly closed: number[];
  readonly tolerance: Ratio;
  private readonly sums: Sums;

  constructor(
    readonly table: Table,
    readonly columns: Columns,
    readonly figures: Figures,
    /** What one unit in the file stands for. */
    readonly scale: bigint,
  ) {
    this.tolerance = toleranceAt(scale);
    const { headings } = table;
    const free = freeColumns(table, columns);
    const isMoney = (column: number): number => Number(measuresIn(headings[column]!).length > 0);
    this.unknown = free
      .filter((column) => !hints(headings[column]!, 'noAmount') && figures.isNumeric(column))
      .sort((a, b) => isMoney(b) - isMoney(a));
    const ignored = [...columns.ignored].filter((column) => figures.isNumeric(column));
    this.unread = [...this.unknown, ...ignored];
    this.sums = new Sums(this.unread, (column) => figures.cents(column));

    const status = columns.text.status ?? free.find((column) => mostly(table, column, (text) => STATUS.test(text)));
    const closedOn = free.find((column) => hints(headings[column]!, 'closedDate'));
    this.closed = figures.rows.flatMap((cells, row) => {
      const closed =
        status === undefined ? /\d\D\d|\d{5}/.test(textOf(cells[closedOn ?? -1])) : isClosed(textOf(cells[status]));
      return closed ? [row] : [];
    });
  }

  read(roles: Roles): Reading {
    return new Reading(roles, this.figures, this.tolerance);
  }

  /** The unknown columns that add up to a figure on every row. */
  explain(figure: Vector, signed = false): Term[] | undefined {
    return this.sums.find(figure, signed);
  }

  /** The same for a figure that a reading has worked out. One that merely repeats a column proves nothing. */
  confirm(figure: Vector): Term[] | undefined {
    const isStated = this.columns.amounts.some(({ index }) => isSame(figure, this.figures.cents(index)));
    return isStated ? undefined : this.explain(figure);
  }

  heading(column: number): string {
    return this.table.headings[column]!;
  }
}
