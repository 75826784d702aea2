import { addDays, type Day } from '#core';
import { type Cell, NumberCell } from '../grid.js';
import { type SharedTexts, unescape } from './shared-texts.js';

const MAX_SERIAL = 200_000;

/** How a style shows a number: as a date, as a percentage, or padded with zeros to a width. */
export type NumberStyle = 'date' | 'percent' | number | undefined;

/** Makes cells of what a workbook stores. */
export class CellMaker {
  private readonly days = new Map<number, Cell>();

  constructor(
    readonly texts: SharedTexts,
    private readonly styles: readonly NumberStyle[],
    private readonly epoch: Day,
  ) {}

  of(type: string, stored: string | undefined, style: number): Cell {
    if (stored === undefined || stored === '') return '';
    if (type === 'n') return this.number(stored, this.styles[style]);
    if (type === 'b') return stored === '1' ? 'TRUE' : 'FALSE';
    return type === 's' ? this.texts.at(Number(stored)) : unescape(stored);
  }

  /** A day, which a sheet repeats so often that it is worth finding by its number. */
  dayOf(whole: number, style: number): Cell | undefined {
    if (this.styles[style] !== 'date' || whole >= MAX_SERIAL) return undefined;
    let day = this.days.get(whole);
    if (!day) this.days.set(whole, (day = this.number(String(whole), 'date')));
    return day;
  }

  /** Whether a style shows a number as it is. */
  isPlain(style: number): boolean {
    return this.styles[style] === undefined;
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
