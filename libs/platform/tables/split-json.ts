import { LIMITS, mebibytes, refuseFile } from './limits.js';

// Character codes.
const QUOTE = 34;
const BACKSLASH = 92;
const COMMA = 44;
const NEWLINE = 10;
const SPACE = 32;
const OPEN_LIST = 91;
const CLOSE_LIST = 93;
const OPEN_OBJECT = 123;
const CLOSE_OBJECT = 125;

/** One item of an outermost list, not yet parsed. */
export interface JsonItem {
  text: string;
  /** The line on which it starts. */
  line: number;
  /** Which list it is in, counted from 0. */
  list: number;
}

/**
 * Cuts the items out of a list, or out of the lists that an object holds, so that no more than one item is ever parsed at
 * once. Parsing takes up to fifty times a text's size in memory.
 */
export class JsonSplitter {
  /** The text without the items. Each list holds its own number instead. */
  shell = '';
  private lists = 0;
  private depth = 0;
  /** The depth inside the list that is being cut, or 0. */
  private listDepth = 0;
  private inText = false;
  private escaped = false;
  private line = 1;
  private listLine = 1;
  private itemLine = 1;
  private item = '';
  private isFirst = true;
  /** How many lines were cut out before each place in the shell. */
  private readonly skipped: [at: number, lines: number][] = [];

  /** The items that end in the next piece of the text. */
  split(piece: string): JsonItem[] {
    const items: JsonItem[] = [];
    let from = 0;
    for (let at = 0; at < piece.length; at++) {
      const code = piece.charCodeAt(at);
      if (code === NEWLINE) this.line += 1;
      if (this.inText) {
        this.inText = this.escaped || code !== QUOTE;
        this.escaped = !this.escaped && code === BACKSLASH;
      } else if (code <= SPACE) continue;
      else if (code === QUOTE) this.inText = true;
      else if (code === OPEN_LIST || code === OPEN_OBJECT) {
        if (++this.depth > LIMITS.nesting)
          throw refuseFile(`It is nested more than ${LIMITS.nesting} deep. Flatten it.`, this.line);
        if (code === OPEN_OBJECT || this.listDepth > 0 || this.depth > 2) continue;
        this.shell += piece.slice(from, at + 1);
        from = at + 1;
        this.listDepth = this.depth;
        this.listLine = this.itemLine = this.line;
        this.isFirst = true;
      } else if (code === COMMA || code === CLOSE_LIST || code === CLOSE_OBJECT) {
        if (this.listDepth > 0 && this.depth === this.listDepth) {
          this.endItem(piece.slice(from, at), code === COMMA, items);
          from = code === COMMA ? at + 1 : at;
        }
        if (code !== COMMA) this.depth -= 1;
      }
    }
    if (this.listDepth > 0) this.item += piece.slice(from);
    else this.shell += piece.slice(from);
    if (this.item.length > LIMITS.jsonRecordLength || this.shell.length > LIMITS.jsonRecordLength)
      throw refuseFile(`A record is longer than ${mebibytes(LIMITS.jsonRecordLength)}. Split it.`, this.itemLine);
    return items;
  }

  private endItem(end: string, more: boolean, items: JsonItem[]): void {
    const text = this.item + end;
    const isEmptyList = this.isFirst && !more && text.trim() === '';
    if (!isEmptyList) items.push({ text, line: this.itemLine, list: this.lists });
    this.item = '';
    this.itemLine = this.line;
    this.isFirst = false;
    if (more) return;
    this.shell += String(this.lists++);
    this.skipped.push([this.shell.length, this.line - this.listLine]);
    this.listDepth = 0;
  }

  /** The line of the file that a place in the shell was on. */
  lineOf(at: number): number {
    const cutOut = this.skipped.reduce((sum, [place, lines]) => sum + (place <= at ? lines : 0), 0);
    return this.shell.slice(0, at).split('\n').length + cutOut;
  }
}
