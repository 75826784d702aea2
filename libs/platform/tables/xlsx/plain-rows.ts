import { type Cell, textOf } from '../grid.js';
import { LIMITS } from '../limits.js';
import { doubled, NUMBER, OTHER, PackedRows, TEXT } from '../packed-rows.js';
import type { CellMaker } from './cells.js';

// Character codes.
const SPACE = 32;
const QUOTE = 34;
const AMPERSAND = 38;
const POINT = 46;
const SLASH = 47;
const ZERO = 48;
const NINE = 57;
const LESS = 60;
const GREATER = 62;
const CAPITAL_A = 65;
const CAPITAL_Z = 90;
const LETTER_C = 99;
const LETTER_F = 102;
const LETTER_R = 114;
const LETTER_S = 115;
const LETTER_T = 116;
const LETTER_V = 118;

const INLINE_TEXT = /<is><t(?: xml:space="preserve")?>([^<&\r]*)<\/t><\/is><\/c>/y;
const FORMULA = /<f(?: [^<>]*)?(?:\/>|>[^<]*<\/f>)/y;
const MAX_DIGITS = 15;

/** Packs the rows whose cells are written as `<c r="A2" s="1" t="s"><v>7</v></c>`, as spreadsheets write nearly all. */
export class PlainRows {
  /** The number of the last row that was read. */
  last = 0;
  private codes = new Uint16Array(1 << 16);
  private bounds = new Int32Array(1 << 14);
  private kinds = new Uint8Array(1 << 13);
  private others: (Cell | undefined)[] = [];
  private firstCells = [0];
  private length = 0;
  private cells = 0;

  constructor(
    private readonly maker: CellMaker,
    /** Whether a formula's stored result can be believed. */
    private readonly isCalculated: boolean,
  ) {}

  /** Adds the row that starts at `at`, if `wanted` agrees. Returns its end, or -1 if it is of another form or cut off. */
  read(xml: string, start: number, wanted: (row: number) => boolean): number {
    if (!xml.startsWith('<row r="', start)) return -1;
    let at = start + '<row r="'.length;
    let row = 0;
    for (let code = xml.charCodeAt(at); code >= ZERO && code <= NINE; code = xml.charCodeAt(++at))
      row = row * 10 + code - ZERO;
    at = xml.indexOf('>', at) + 1;
    if (row === 0 || at === 0 || xml.charCodeAt(at - 2) === SLASH || !wanted(row)) return -1;
    const { length, cells } = this;
    while (at >= 0 && xml.charCodeAt(at + 1) === LETTER_C) at = this.readCell(xml, at, cells);
    if (at < 0 || !xml.startsWith('</row>', at)) {
      this.length = length;
      this.cells = cells;
      return -1;
    }
    this.firstCells.push(this.cells);
    this.last = row;
    return at + '</row>'.length;
  }

  /** Hands over the rows that were read, which must be consecutive. */
  take(): PackedRows | undefined {
    const { firstCells, cells, others } = this;
    if (firstCells.length === 1) return undefined;
    const packed = new PackedRows(this.last - firstCells.length + 2, {
      codes: this.codes.slice(0, this.length),
      bounds: this.bounds.slice(0, 2 * cells),
      kinds: this.kinds.slice(0, cells),
      firstCells: Int32Array.from(firstCells),
      others,
    });
    this.firstCells = [0];
    this.others = [];
    this.length = this.cells = 0;
    return packed;
  }

  private readCell(xml: string, start: number, firstCell: number): number {
    if (xml.charCodeAt(start + 3) !== LETTER_R || xml.charCodeAt(start + 5) !== QUOTE) return -1;
    let at = start + '<c r="'.length;
    let code = xml.charCodeAt(at);
    let column = 0;
    for (; code >= CAPITAL_A && code <= CAPITAL_Z; code = xml.charCodeAt(++at))
      column = column * 26 + code - CAPITAL_A + 1;
    while (code >= ZERO && code <= NINE) code = xml.charCodeAt(++at);
    const place = firstCell + column - 1;
    if (code !== QUOTE || place < this.cells || column > LIMITS.columns) return -1;

    let style = 0;
    let type = 'n';
    for (at += 1; xml.charCodeAt(at) === SPACE && xml.charCodeAt(at + 3) === QUOTE; at += 1) {
      const name = xml.charCodeAt(at + 1);
      at += ' s="'.length;
      code = xml.charCodeAt(at);
      if (name === LETTER_S)
        for (; code >= ZERO && code <= NINE; code = xml.charCodeAt(++at)) style = style * 10 + code - ZERO;
      else if (name !== LETTER_T) return -1;
      else {
        type = xml.charCodeAt(at + 1) === QUOTE ? xml.charAt(at) : xml.slice(at, xml.indexOf('"', at));
        at += type.length;
      }
      if (xml.charCodeAt(at) !== QUOTE) return -1;
    }
    if (xml.charCodeAt(at) === SLASH) return at + '/>'.length;
    if (xml.charCodeAt(at++) !== GREATER) return -1;

    const hasFormula = xml.charCodeAt(at + 1) === LETTER_F;
    if (hasFormula) {
      FORMULA.lastIndex = at;
      if (!this.isCalculated || !FORMULA.test(xml)) return -1;
      at = FORMULA.lastIndex;
    }
    if (xml.charCodeAt(at + 1) === LETTER_V && xml.charCodeAt(at + 2) === GREATER)
      return this.readValue(xml, at + '<v>'.length, place, type, style);
    INLINE_TEXT.lastIndex = at;
    const inline = INLINE_TEXT.exec(xml);
    return inline && this.add(place, this.maker.of(type, inline[1], style)) ? INLINE_TEXT.lastIndex : -1;
  }

  private readValue(xml: string, from: number, place: number, type: string, style: number): number {
    let at = from;
    let whole = 0;
    let points = 0;
    let isDecimal = true;
    for (let code = xml.charCodeAt(at); code > AMPERSAND && code !== LESS; code = xml.charCodeAt(++at)) {
      if (code >= ZERO && code <= NINE) whole = whole * 10 + code - ZERO;
      else if (code === POINT) points += 1;
      else isDecimal = false;
    }
    const isClosed =
      xml.charCodeAt(at + 2) === LETTER_V && xml.charCodeAt(at + 6) === LETTER_C && xml.charCodeAt(at + 7) === GREATER;
    if (at === from || xml.charCodeAt(at) !== LESS || !isClosed) return -1;
    const end = at + '</v></c>'.length;
    isDecimal &&= at - from <= MAX_DIGITS && points <= 1;
    const known = isDecimal && points === 0 ? this.maker.ofWhole(type, whole, style) : undefined;
    if (known !== undefined) return this.add(place, known) ? end : -1;

    // Written as a spreadsheet shows it: with no zero at the end of its decimals, and a digit before them.
    const isShown = points === 0 || (xml.charCodeAt(at - 1) > ZERO && xml.charCodeAt(from) > ZERO);
    if (!isDecimal || !isShown || type !== 'n' || !this.maker.isPlain(style))
      return this.add(place, this.maker.of(type, xml.slice(from, at), style)) ? end : -1;
    this.copy(place, NUMBER, xml, from, at);
    return end;
  }

  private add(place: number, cell: Cell): boolean {
    if (cell === '') return true;
    const text = typeof cell === 'string' ? cell : textOf(cell);
    if (text.length > LIMITS.cellLength) return false;
    let kind = TEXT;
    if (typeof cell === 'object') kind = cell.shownAs === undefined && cell.value === text ? NUMBER : OTHER;
    this.copy(place, kind, text, 0, text.length);
    if (kind !== OTHER) return true;
    while (this.others.length < place) this.others.push(undefined);
    this.others[place] = cell;
    return true;
  }

  private copy(place: number, kind: number, text: string, from: number, to: number): void {
    while (place >= this.kinds.length) {
      this.kinds = doubled(this.kinds);
      this.bounds = doubled(this.bounds);
    }
    if (this.length + to - from > this.codes.length) this.codes = doubled(this.codes);
    const { codes, bounds, kinds } = this;
    let { length } = this;
    for (let cell = this.cells; cell <= place; cell++) {
      bounds[2 * cell] = bounds[2 * cell + 1] = length;
      kinds[cell] = TEXT;
    }
    for (let at = from; at < to; at++) codes[length++] = text.charCodeAt(at);
    bounds[2 * place + 1] = this.length = length;
    kinds[place] = kind;
    this.cells = place + 1;
  }
}
