import { addDays, type Day } from '#core';
import { type Cell, NumberCell } from '../grid.js';
import { damaged } from './workbook-parts.js';

const MAX_SERIAL = 200_000;

/** How a style shows a number: as a date, as a percentage, or padded with zeros to a width. */
export type NumberStyle = 'date' | 'percent' | number | undefined;

export function unescape(text: string): string {
  if (!/[^ -^`-~]/.test(text)) return text;
  return text.replace(/_x([0-9a-f]{4})_/gi, (_, code: string) => String.fromCharCode(parseInt(code, 16))).normalize();
}

/** Makes cells of what a workbook stores. */
export class CellMaker {
  private readonly days = new Map<number, Cell>();

  constructor(
    private readonly strings: readonly string[],
    private readonly styles: readonly NumberStyle[],
    private readonly epoch: Day,
  ) {}

  of(type: string, stored: string | undefined, style: number): Cell {
    if (stored === undefined || stored === '') return '';
    if (type === 'n') return this.number(stored, this.styles[style]);
    if (type === 'b') return stored === '1' ? 'TRUE' : 'FALSE';
    return type === 's' ? this.shared(Number(stored)) : unescape(stored);
  }

  /** A shared text or a day, which a sheet repeats so often that they are worth finding by their number. */
  ofWhole(type: string, whole: number, style: number): Cell | undefined {
    if (type === 's') return this.shared(whole);
    if (type !== 'n' || this.styles[style] !== 'date' || whole >= MAX_SERIAL) return undefined;
    let day = this.days.get(whole);
    if (!day) this.days.set(whole, (day = this.number(String(whole), 'date')));
    return day;
  }

  /** Whether a style shows a number as it is. */
  isPlain(style: number): boolean {
    return this.styles[style] === undefined;
  }

  private shared(index: number): string {
    const text = this.strings[index];
    if (text === undefined) throw damaged('a cell points to text that is not there');
    return text;
  }

  private number(stored: string, style: NumberStyle): Cell {
    const number = Number(stored);
    if (!Number.isFinite(number)) return stored;
    // A spreadsheet shows 15 digits. The rest of what it stores is floating-point noise.
    let value = stored;
    if (stored.length > 15 && !/^\d+$/.test(stored)) value = String(Number(number.toPrecision(15)));
    else if (/[.e]/i.test(stored)) value = String(number);
    if (style === 'date')
      return new NumberCell(
        value,
        number >= 0 && number < MAX_SERIAL ? addDays(this.epoch, Math.floor(number)) : value,
        style,
      );
    if (typeof style === 'number')
      return new NumberCell(value, /^\d+$/.test(value) ? value.padStart(style, '0') : value);
    return new NumberCell(value, value, style);
  }
}
