import type { Cell } from '../grid.js';
import { LIMITS } from '../limits.js';
import { type CellMaker } from './cells.js';

// Character codes.
const QUOTE = 34;
const AMPERSAND = 38;
const SPACE = 32;
const SLASH = 47;
const ZERO = 48;
const NINE = 57;
const LESS = 60;
const GREATER = 62;
const CAPITAL_A = 65;
const CAPITAL_Z = 90;
const LETTER_C = 99;
const LETTER_R = 114;
const LETTER_S = 115;
const LETTER_T = 116;
const LETTER_V = 118;

const ROW_START = /\s*<row r="(\d{1,8})"[^<>/]*>/y;
const INLINE_TEXT = /<is><t(?: xml:space="preserve")?>([^<&\r]*)<\/t><\/is><\/c>/y;

/** Reads a row whose cells are written as `<c r="A2" s="1" t="s"><v>7</v></c>`, as spreadsheets write nearly all. */
export class PlainRow {
  row = 0;
  cells: Cell[] = [];

  constructor(private readonly maker: CellMaker) {}

  /** Returns where the row ends, or -1 if it is of another form or cut off. */
  read(text: string, start: number): number {
    ROW_START.lastIndex = start;
    const opened = ROW_START.exec(text);
    if (!opened) return -1;
    const cells: Cell[] = [];
    let at = ROW_START.lastIndex;
    while (
      text.charCodeAt(at + 1) === LETTER_C &&
      text.charCodeAt(at + 3) === LETTER_R &&
      text.charCodeAt(at + 5) === QUOTE
    ) {
      at += '<c r="'.length;
      let code = text.charCodeAt(at);
      let column = 0;
      for (; code >= CAPITAL_A && code <= CAPITAL_Z; code = text.charCodeAt(++at))
        column = column * 26 + code - CAPITAL_A + 1;
      while (code >= ZERO && code <= NINE) code = text.charCodeAt(++at);
      if (code !== QUOTE || column <= cells.length || column > LIMITS.columns) return -1;

      let style = 0;
      let type = 'n';
      for (at += 1; text.charCodeAt(at) === SPACE && text.charCodeAt(at + 3) === QUOTE; at += 1) {
        const name = text.charCodeAt(at + 1);
        at += ' s="'.length;
        code = text.charCodeAt(at);
        if (name === LETTER_S)
          for (; code >= ZERO && code <= NINE; code = text.charCodeAt(++at)) style = style * 10 + code - ZERO;
        else if (name !== LETTER_T) return -1;
        else {
          type = text.startsWith('inlineStr', at) ? 'inlineStr' : text[at]!;
          at += type.length;
        }
        if (text.charCodeAt(at) !== QUOTE) return -1;
      }

      let cell: Cell = '';
      if (text.charCodeAt(at) === SLASH) at += '/>'.length;
      else if (text.charCodeAt(at) !== GREATER || text.charCodeAt(at + 1) !== LESS) return -1;
      else if (text.charCodeAt(at + 2) === LETTER_V && text.charCodeAt(at + 3) === GREATER) {
        const from = at + '><v>'.length;
        let whole = 0;
        for (at = from; (code = text.charCodeAt(at)) > AMPERSAND && code !== LESS; at++)
          whole = code >= ZERO && code <= NINE ? whole * 10 + code - ZERO : NaN;
        if (!text.startsWith('</v></c>', at)) return -1;
        const isShort = at > from && at - from < 10 && !Number.isNaN(whole);
        cell =
          (isShort ? this.maker.ofWhole(type, whole, style) : undefined) ??
          this.maker.of(type, text.slice(from, at), style);
        at += '</v></c>'.length;
      } else {
        INLINE_TEXT.lastIndex = at + 1;
        const inline = INLINE_TEXT.exec(text);
        if (!inline) return -1;
        cell = this.maker.of(type, inline[1], style);
        at = INLINE_TEXT.lastIndex;
      }
      if (cell === '') continue;
      while (cells.length < column - 1) cells.push('');
      cells.push(cell);
    }
    if (!text.startsWith('</row>', at)) return -1;
    this.row = Number(opened[1]);
    this.cells = cells;
    return at + '</row>'.length;
  }
}
