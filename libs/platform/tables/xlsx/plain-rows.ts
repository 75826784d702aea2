import { type Cell, TELLING_LENGTH, textOf } from '../grid.js';
import { LIMITS } from '../limits.js';
import { doubled, NUMBER, OTHER, PackedRows, TEXT } from '../packed-rows.js';
import type { CellMaker } from './cells.js';
import { after, afterTextTag, bytesOf, endOfPlainText } from './plain-xml.js';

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
const LETTER_N = 110;
const LETTER_R = 114;
const LETTER_S = 115;
const LETTER_T = 116;
const LETTER_V = 118;

const ROW_START = bytesOf('<row r="');
const ROW_END = bytesOf('</row>');
const VALUE_END = bytesOf('</v></c>');
const INLINE_START = bytesOf('<is>');
const INLINE_END = bytesOf('</t></is></c>');
const INLINE_TYPE = bytesOf('inlineStr');
const FORMULA_END = bytesOf('/f>');
const FORMULA_TEXT_TYPE = bytesOf('str');
/** The type of a cell that holds its text itself. */
const OWN_TEXT = 0;
const MAX_DIGITS = 15;
const MAX_OTHERS = 60_000;
const MARGIN = 100;

/** Packs the rows whose cells are written as `<c r="A2" s="1" t="s"><v>7</v></c>`, as spreadsheets write nearly all. */
export class PlainRows {
  /** The number of the last row that was read. */
  last = 0;
  private codes = new Uint16Array(1 << 8);
  private bounds = new Int32Array(1 << 7);
  private kinds = new Uint16Array(1 << 6);
  /** With the kind of each. */
  private others = new Map<Cell, number>();
  private firstCells = [0];
  private length = 0;
  private cells = 0;

  constructor(
    private readonly maker: CellMaker,
    /** Whether a formula's stored result can be believed. */
    private readonly isCalculated: boolean,
  ) {}

  /** Adds the row that starts at `at`, if `wanted` agrees. Returns its end, or -1 if it is of another form or cut off. */
  read(xml: Buffer, start: number, wanted: (row: number) => boolean): number {
    let at = after(xml, start, ROW_START);
    // Reading past the end would make every later read slower, so the last bytes are left to the parser.
    const last = xml.length - MARGIN;
    if (at < 0 || at >= last) return -1;
    let row = 0;
    for (let code = xml[at]!; code >= ZERO && code <= NINE && at < last; code = xml[++at]!)
      row = row * 10 + code - ZERO;
    while (at < last && xml[at++] !== GREATER);
    if (row === 0 || at >= last || xml[at - 2] === SLASH || !wanted(row)) return -1;
    const { length, cells } = this;
    while (at >= 0 && at < last && xml[at + 1] === LETTER_C) at = this.readCell(xml, at, cells);
    at = after(xml, at, ROW_END);
    if (at < 0) {
      this.length = length;
      this.cells = cells;
      return -1;
    }
    this.firstCells.push(this.cells);
    this.last = row;
    return at;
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
      others: [...others.keys()],
    });
    this.firstCells = [0];
    this.others = new Map();
    this.length = this.cells = 0;
    return packed;
  }

  private readCell(xml: Buffer, start: number, firstCell: number): number {
    if (xml[start + 3] !== LETTER_R || xml[start + 5] !== QUOTE) return -1;
    let at = start + '<c r="'.length;
    let code = xml[at]!;
    let column = 0;
    for (; code >= CAPITAL_A && code <= CAPITAL_Z; code = xml[++at]!) column = column * 26 + code - CAPITAL_A + 1;
    while (code >= ZERO && code <= NINE) code = xml[++at]!;
    const place = firstCell + column - 1;
    if (code !== QUOTE || place < this.cells || column > LIMITS.columns) return -1;

    let style = 0;
    let type = LETTER_N;
    for (at += 1; xml[at] === SPACE && xml[at + 3] === QUOTE; at += 1) {
      const name = xml[at + 1];
      at += ' s="'.length;
      code = xml[at]!;
      if (name === LETTER_S) for (; code >= ZERO && code <= NINE; code = xml[++at]!) style = style * 10 + code - ZERO;
      else if (name !== LETTER_T) return -1;
      else if (xml[at + 1] === QUOTE) type = xml[at++]!;
      else {
        type = OWN_TEXT;
        at = Math.max(after(xml, at, INLINE_TYPE), after(xml, at, FORMULA_TEXT_TYPE));
      }
      if (at < 0 || xml[at] !== QUOTE) return -1;
    }
    if (xml[at] === SLASH) return at + '/>'.length;
    if (xml[at++] !== GREATER) return -1;
    if (xml[at + 1] === LETTER_F) at = this.isCalculated ? afterFormula(xml, at) : -1;
    if (at < 0) return -1;

    const isValue = xml[at + 1] === LETTER_V && xml[at + 2] === GREATER;
    if (isValue && type !== OWN_TEXT) return this.readValue(xml, at + '<v>'.length, place, type, style);
    const from = isValue ? at + '<v>'.length : afterTextTag(xml, after(xml, at, INLINE_START));
    const to = endOfPlainText(xml, from);
    const end = after(xml, to, isValue ? VALUE_END : INLINE_END);
    return end >= 0 && type === OWN_TEXT && this.copy(place, TEXT, xml, from, to) ? end : -1;
  }

  private readValue(xml: Buffer, from: number, place: number, type: number, style: number): number {
    let at = from;
    let whole = 0;
    let points = 0;
    let isDecimal = true;
    for (let code = xml[at]!; code > AMPERSAND && code !== LESS; code = xml[++at]!) {
      // Only a short whole number is used, and that stays within 32 bits.
      if (code >= ZERO && code <= NINE) whole = (whole * 10 + code - ZERO) | 0;
      else if (code === POINT) points += 1;
      else isDecimal = false;
    }
    const end = after(xml, at, VALUE_END);
    if (at === from || end < 0) return -1;
    const { maker } = this;
    const { texts } = maker;
    const isShortWhole = isDecimal && points === 0 && at - from < 10;
    if (isShortWhole && type === LETTER_S && whole < texts.count) {
      const start = texts.starts[whole]!;
      const stop = texts.starts[whole + 1]!;
      if (stop - start <= TELLING_LENGTH && this.copy(place, TEXT, texts.bytes, start, stop)) return end;
    }
    // Written as a spreadsheet shows it: with no zero at the end of its decimals, and a digit before them.
    const isShown = points === 0 || (points === 1 && xml[at - 1]! > ZERO && xml[from]! > ZERO);
    if (type === LETTER_N && isDecimal && isShown && at - from <= MAX_DIGITS && maker.isPlain(style))
      return this.copy(place, NUMBER, xml, from, at) ? end : -1;
    const day = isShortWhole && type === LETTER_N ? maker.dayOf(whole, style) : undefined;
    return this.add(place, day ?? maker.of(String.fromCharCode(type), xml.toString('utf8', from, at), style))
      ? end
      : -1;
  }

  private add(place: number, cell: Cell): boolean {
    if (cell === '') return true;
    const text = typeof cell === 'string' ? cell : textOf(cell);
    if (text.length > LIMITS.cellLength || this.others.size >= MAX_OTHERS) return false;
    let kind = TEXT;
    if (typeof cell === 'object') kind = cell.shownAs === undefined && cell.value === text ? NUMBER : this.kindOf(cell);
    else if (text.length > TELLING_LENGTH) kind = this.kindOf(cell);
    const size = Math.min(text.length, TELLING_LENGTH);
    this.open(place, kind, size);
    const { codes } = this;
    let { length } = this;
    for (let at = 0; at < size; at++) codes[length++] = text.charCodeAt(at);
    this.close(place, length);
    return true;
  }

  private kindOf(cell: Cell): number {
    let kind = this.others.get(cell);
    if (kind === undefined) this.others.set(cell, (kind = OTHER + this.others.size));
    return kind;
  }

  /** False unless the bytes are ASCII, and few enough. */
  private copy(place: number, kind: number, bytes: Buffer, from: number, to: number): boolean {
    if (from === to || to - from > LIMITS.cellLength) return from === to;
    this.open(place, kind, to - from);
    const { codes } = this;
    let { length } = this;
    let bits = 0;
    for (let at = from; at < to; at++) bits |= codes[length++] = bytes[at]!;
    if (bits < 128) this.close(place, length);
    return bits < 128;
  }

  /** Makes room for a cell, and leaves blank those that were skipped. */
  private open(place: number, kind: number, size: number): void {
    while (place >= this.kinds.length) {
      this.kinds = doubled(this.kinds);
      this.bounds = doubled(this.bounds);
    }
    while (this.length + size > this.codes.length) this.codes = doubled(this.codes);
    const { bounds, kinds, length } = this;
    for (let cell = this.cells; cell <= place; cell++) {
      bounds[2 * cell] = bounds[2 * cell + 1] = length;
      kinds[cell] = TEXT;
    }
    kinds[place] = kind;
  }

  private close(place: number, length: number): void {
    this.bounds[2 * place + 1] = this.length = length;
    this.cells = place + 1;
  }
}

/** The place after `<f>A1+B1</f>` or `<f t="shared" si="0"/>`, or -1. */
function afterFormula(xml: Buffer, at: number): number {
  const next = xml.indexOf(LESS, at + 1);
  if (next < 0) return -1;
  return xml[next - 2] === SLASH && xml[next - 1] === GREATER ? next : after(xml, next + 1, FORMULA_END);
}
