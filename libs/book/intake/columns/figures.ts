import { type Ratio } from '#core';
import { type Cell, Habits, type Table, textOf } from '#platform/tables';

const NOT_GIVEN = /^(?:n\/a|n\.a\.?|na|none|null|nil|not (?:applicable|available))$/i;
const CLOSED = /^(?:c|cl|cls|clsd|closed?|f|final(?:i[sz]ed)?|settled|cwp|cwop)\b/i;

/** Whether a cell says that there is no figure. */
export function isNotGiven(text: string): boolean {
  return text.length <= 14 && NOT_GIVEN.test(text);
}

export function isClosed(status: string | undefined): boolean {
  return CLOSED.test(status ?? '');
}

/** Whether most of a column's first cells pass a test. A summary below a total has columns of its own. */
export function mostly({ top }: Table, column: number, test: (text: string) => boolean): boolean {
  const end = top.findIndex((cells) => cells.some((cell) => /^(?:grand )?totals?:?$|^summary\b/i.test(cell)));
  const rows = (end > 0 ? top.slice(0, end) : top).filter(
    (cells) => cells.filter(Boolean).length > 1 || top[0]!.length === 1,
  );
  const texts = rows.map((cells) => cells[column] ?? '').filter((text) => /[\p{L}\d]/u.test(text) && !isNotGiven(text));
  return texts.length > 0 && texts.filter(test).length >= texts.length / 2;
}

export function holdsNumbers(table: Table, column: number): boolean {
  const habits = new Habits(table, {});
  return mostly(table, column, (text) => !/^(?:19|20)\d{6}$/.test(text) && habits.peekAmount(text) !== undefined);
}

/** A bare number of five digits is taken for a day only under a heading that says so. */
export function holdsDays(table: Table, column: number): boolean {
  const habits = new Habits(table, {});
  const isSaid = /date|\bdt\b/i.test(table.headings[column]!);
  return mostly(
    table,
    column,
    (text) => (isSaid || !/^\d{5}(?:[.,]\d+)?$|^\d{8}$/.test(text)) && habits.peekDays(text).length > 0,
  );
}

/** One whole number of cents for each row of the sample. */
export type Vector = readonly bigint[];

export function centsOf(amounts: readonly (Ratio | undefined)[]): Vector {
  return amounts.map((amount) => amount?.scaled(2) ?? 0n);
}

/** A sample of a file's claims, as evidence of what its columns hold. */
export class Figures {
  private readonly read = new Map<number, (Ratio | undefined)[]>();

  constructor(
    readonly rows: readonly Cell[][],
    /** Whether it has every claim. */
    readonly isWhole: boolean,
    private readonly amountIn: (cells: Cell[], column: number) => Ratio | undefined,
  ) {}

  get texts(): string[][] {
    return this.rows.map((cells) => cells.map(textOf));
  }

  amounts(column: number): (Ratio | undefined)[] {
    if (!this.read.has(column))
      this.read.set(
        column,
        this.rows.map((cells) => this.amountIn(cells, column)),
      );
    return this.read.get(column)!;
  }

  cents(column: number): Vector {
    return centsOf(this.amounts(column));
  }

  /** Whether a column holds nothing but amounts, and not only zeros. */
  isNumeric(column: number): boolean {
    const amounts = this.amounts(column);
    const isEmpty = (cell: Cell | undefined): boolean =>
      textOf(cell) === '' || isNotGiven(textOf(cell)) || (typeof cell === 'object' && cell.shownAs === 'merged');
    return (
      amounts.some((amount) => amount?.sign) && this.rows.every((cells, i) => amounts[i] ?? isEmpty(cells[column]))
    );
  }

  /** 1 or -1 if every amount that is not zero has that sign, and otherwise 0. */
  signOf(column: number): number {
    const signs = new Set(this.amounts(column).flatMap((amount) => amount?.sign || []));
    return signs.size === 1 ? [...signs][0]! : 0;
  }
}
