import { groupBy } from '#core';
import { type Cell, textOf } from './grid.js';
import type { Table } from './open-table.js';
import { amountReadings } from './read-amount.js';
import { dayReadings } from './read-day.js';

const LEADING_DIGITS = /^[^\d]{0,5}[1-9]\d{0,2}$/;
const THREE_DIGITS = /^\d{3}(?:\.\d*)?\D{0,4}$/;
const WHOLE_NUMBER = /^[^\d]{0,5}\d[\d. ]*$/;
const DECIMALS = /^\d\d?\D{0,4}$/;

type Kind = 'blank' | 'number' | 'date' | 'text';

function kindOf(cell: Cell | undefined): Kind {
  const text = textOf(cell);
  if (text === '') return 'blank';
  if (amountReadings(text).some(Boolean)) return 'number';
  return dayReadings(text).some(Boolean) ? 'date' : 'text';
}

/** Why a row's cells may stand in the wrong columns. */
export interface Slip {
  message: string;
  /** Whether it may only lack its trailing blanks. */
  short: boolean;
}

interface Allowed {
  shortRows?: 'pad';
  /** Whether the last column is one that a file would not leave blank on every row. */
  needsLast?: boolean;
}

/** Tells a row of text that has gained or lost a cell from one that only differs in its trailing blanks. */
export class RowLengths {
  /** The number of cells that most rows have. */
  private readonly usual: number;
  private readonly kinds: Set<Kind>[];
  private readonly shortest: number;
  private readonly dropsBlanks: boolean;
  /** Whether a row of the usual length is beyond doubt. One that is longer than the header may not be. */
  private readonly usualIsSound: boolean;

  constructor(
    private readonly table: Table,
    /** The columns that are read. */
    private readonly used: readonly number[],
    private readonly allowed: Allowed,
  ) {
    const { width } = table;
    const rows = table.top.filter((cells) => cells.filter(Boolean).length > 1);
    const nearness = (length: number): number => Math.abs(length - width);
    const [commonest] = [...groupBy(rows, (cells) => cells.length)].sort(
      ([a, some], [b, others]) => others.length - some.length || nearness(a) - nearness(b),
    );
    this.usual = commonest?.[0] ?? width;
    this.shortest = Math.min(width, ...rows.map(({ length }) => length).filter((length) => length > Math.max(...used)));
    const whole = rows.filter((cells) => cells.length >= table.headings.length);
    this.kinds = table.headings.map((_, column) => new Set(whole.map((cells) => kindOf(cells[column]))));
    this.dropsBlanks = rows.length - whole.length > 1 && rows.every((cells) => cells.at(-1) !== '');
    // A separator at the end of every row is a habit, as soon as one row cannot be explained otherwise.
    const splits = this.usual > width ? commonest![1].map((cells) => this.splitNumbers(cells, false)) : [];
    // Two amounts of three digits are likelier than a last column that is empty throughout.
    const areAmounts =
      allowed.needsLast === true && splits.length > 1 && splits.flat().every((text) => /^\d{3},[1-9]/.test(text));
    const isHabit = areAmounts || splits.some((numbers) => numbers.length === 0);
    this.usualIsSound = this.usual === width || isHabit;
  }

  /** Whether a row has the length of the header and of the others, and so is beyond doubt. */
  isUsual(length: number): boolean {
    return (
      this.table.dialect.format !== 'text' ||
      (length === this.usual && length === this.shortest && length === this.table.headings.length)
    );
  }

  /** `decimalComma` says whether the file may write 12,50. */
  slipIn(cells: readonly Cell[], decimalComma: boolean, mayBeShort = false): Slip | undefined {
    const { headings, width } = this.table;
    if (this.isUsual(cells.length)) return undefined;
    const count = `The row has ${cells.length} cells, and the header has ${width}.`;
    if (cells.length < headings.length) {
      if (mayBeShort || this.allowed.shortRows === 'pad' || !this.mayHaveLostCell(cells)) return undefined;
      return { message: `${count} A cell may be missing, or the file cut short.`, short: true };
    }
    const spills = cells.length > headings.length && cells.slice(headings.length).some(textOf);
    const isSound =
      cells.length > width ? cells.length <= this.usual && this.usualIsSound : cells.length <= this.shortest;
    if (!spills && isSound) return undefined;
    const split = this.splitNumbers(cells, decimalComma && cells.length > width);
    const pair = split.length > 0 ? `, such as ${split.slice(0, 3).join(' or ')}` : '';
    const cure = `Put quotes around a cell that holds the separator${pair}.`;
    if (cells.length > width || spills) {
      const slipped = spills || split.length > 0 || (cells.length > this.usual && this.splitsText(cells));
      return slipped ? { message: `${count} ${cure}`, short: false } : undefined;
    }
    // Other rows lack the last column, and a split amount would push a number into it.
    const last = cells.length - 1;
    const pushed = split.length > 0 && !this.used.includes(last) && kindOf(cells[last]) === 'number';
    const alone = this.table.top.filter((row) => kindOf(row[last]) === 'number').length <= 1;
    if (!pushed || !alone) return undefined;
    return { message: `The row has ${cells.length} cells, and others have ${this.shortest}. ${cure}`, short: false };
  }

  /** The numbers that two cells could be the halves of, at or before the last column that is read. */
  private splitNumbers(cells: readonly Cell[], decimalComma: boolean): string[] {
    const numbers: string[] = [];
    if (this.table.dialect.separator !== ',') return numbers;
    for (let at = 0; at <= Math.max(...this.used); at++) {
      const left = textOf(cells[at]);
      const right = textOf(cells[at + 1]);
      const thousands = LEADING_DIGITS.test(left) && THREE_DIGITS.test(right);
      const decimals = decimalComma && WHOLE_NUMBER.test(left) && DECIMALS.test(right);
      if ((thousands || decimals) && kindOf(left) === 'number') numbers.push(`${left},${right}`);
    }
    return numbers;
  }

  private splitsText(cells: readonly Cell[]): boolean {
    return cells.slice(0, Math.max(...this.used) + 1).some((cell, at) => {
      const right = cells[at + 1];
      if (kindOf(cell) !== 'text' || textOf(right) === '') return false;
      return !this.used.includes(at) || (typeof right === 'string' && right.startsWith(' '));
    });
  }

  /** Whether the row fits the columns as well with its gap before one that is read, as with the gap at its end. */
  private mayHaveLostCell(cells: readonly Cell[]): boolean {
    const lastUsed = Math.max(...this.used);
    if (cells.length <= lastUsed) return true;
    const gap = this.table.headings.length - cells.length;
    const own = cells.map(kindOf);
    const misfits = (gapAt: number): number =>
      own.filter((kind, at) => kind !== 'blank' && !this.kinds[at < gapAt ? at : at + gap]!.has(kind)).length;
    if (this.kinds[0]!.size === 0) return false;
    const asItStands = misfits(cells.length);
    // A gap among trailing blanks moves nothing.
    const lastFilled = own.findLastIndex((kind) => kind !== 'blank');
    for (let gapAt = 0; gapAt <= Math.min(lastUsed, lastFilled); gapAt++) {
      if (misfits(gapAt) < asItStands || (misfits(gapAt) === asItStands && !this.dropsBlanks)) return true;
    }
    return false;
  }
}
