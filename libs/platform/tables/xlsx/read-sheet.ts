import { addDays, type Day, plural } from '#core';
import { type Cell, NumberCell, type Rows, textOf } from '../grid.js';
import { LIMITS, refuseFile } from '../limits.js';
import { damaged, type WorkbookParts } from './workbook-parts.js';

const MAX_MERGES = 1_000_000;

/** How a style shows a number: as a date, as a percentage, or padded with zeros to a width. */
export type NumberStyle = 'date' | 'percent' | number | undefined;

export interface Workbook {
  parts: WorkbookParts;
  strings: string[];
  styles: NumberStyle[];
  epoch: Day;
}

export function unescape(text: string): string {
  return text.replace(/_x([0-9a-f]{4})_/gi, (_, code: string) => String.fromCharCode(parseInt(code, 16))).normalize();
}

function columnOf(reference: string): number {
  let column = 0;
  for (let i = 0; reference.charCodeAt(i) >= 65; i++) column = column * 26 + reference.charCodeAt(i) - 64;
  return column - 1;
}

function numberCell(stored: string, style: NumberStyle, epoch: Day): Cell {
  const number = Number(stored);
  if (!Number.isFinite(number)) return stored;
  // A spreadsheet shows 15 digits. The rest of what it stores is floating-point noise.
  let value = stored;
  if (stored.length > 15 && !/^\d+$/.test(stored)) value = String(Number(number.toPrecision(15)));
  else if (/[.e]/i.test(stored)) value = String(number);
  if (style === 'date')
    return new NumberCell(value, number >= 0 && number < 200_000 ? addDays(epoch, Math.floor(number)) : value, style);
  if (typeof style === 'number') return new NumberCell(value, /^\d+$/.test(value) ? value.padStart(style, '0') : value);
  return new NumberCell(value, value, style);
}

function cellOf(type: string | undefined, text: string | undefined, style: NumberStyle, book: Workbook): Cell {
  if (text === undefined || text === '') return '';
  if (type === undefined || type === 'n') return numberCell(text, style, book.epoch);
  if (type === 'b') return text === '1' ? 'TRUE' : 'FALSE';
  const string = type === 's' ? book.strings[Number(text)] : unescape(text);
  if (string === undefined) throw damaged('a cell points to text that is not there');
  return string;
}

/** For each cell that is merged downwards, by "row column", the last row that it spans. They are listed after the rows. */
export async function mergesIn(parts: WorkbookParts, path: string): Promise<Map<string, number>> {
  const merges = new Map<string, number>();
  let tail = '';
  for await (const piece of parts.text(path)) {
    const text = tail + piece;
    for (const [, column, top, bottom] of text.matchAll(/mergeCell ref="([A-Z]{1,3})(\d+):[A-Z]{1,3}(\d+)"/g)) {
      if (top !== bottom) merges.set(`${top} ${columnOf(column!)}`, Number(bottom));
    }
    if (merges.size > MAX_MERGES)
      throw refuseFile(`It has more than ${plural(MAX_MERGES, 'merged cell')}. Unmerge them.`);
    tail = text.slice(-60);
  }
  return merges;
}

export async function* readSheet(book: Workbook, path: string, merges: Map<string, number>): AsyncGenerator<Rows> {
  const ready: Rows[] = [];
  const spans = new Map<number, { cell: Cell; until: number }>();
  let row = 0;
  let column = -1;
  let cells: Cell[] = [];
  let current: { type?: string; style: NumberStyle; text?: string; formula?: boolean } = { style: undefined };
  let collecting = false;
  let phonetic = false;

  const endRow = (): void => {
    for (const [at, { cell, until }] of spans) {
      if (row > until) spans.delete(at);
      // One label for several rows is each row's label. One amount for several rows counts once.
      else if (cells.length > 0 && !cells[at])
        cells[at] = new NumberCell(typeof cell === 'string' ? cell : cell.value, textOf(cell), 'merged');
    }
    const last = ready.at(-1);
    const whole = Array.from(cells, (cell) => cell ?? '');
    if (last && last.first + last.rows.length === row) last.rows.push(whole);
    else ready.push({ first: row, rows: [whole] });
  };
  const endCell = (): void => {
    const uncalculated = current.formula && !current.text && current.type !== 'str';
    const cell = uncalculated
      ? '#NOT CALCULATED (open the workbook and save it)'
      : cellOf(current.type, current.text, current.style, book);
    if (cell === '') return;
    if (column >= LIMITS.columns)
      throw refuseFile(`It has more than ${plural(LIMITS.columns, 'column')}. Remove those that are not needed.`, row);
    cells[column] = cell;
    const until = merges.size > 0 ? merges.get(`${row} ${column}`) : undefined;
    if (until) spans.set(column, { cell, until });
  };

  const pieces = book.parts.parse(path, {
    open(name, { r, t, s }) {
      if (name === 'c') {
        column = r ? columnOf(r) : column + 1;
        current = { type: t, style: book.styles[Number(s ?? 0)] };
      } else if (name === 'v' || name === 't') collecting = !phonetic;
      else if (name === 'f') current.formula = true;
      else if (name === 'rPh') phonetic = true;
      else if (name === 'row') {
        row = Number(r) || row + 1;
        column = -1;
        cells = [];
      }
    },
    text(text) {
      if (collecting) current.text = (current.text ?? '') + text;
    },
    close(name) {
      collecting = false;
      if (name === 'c') endCell();
      else if (name === 'row') endRow();
      else if (name === 'rPh') phonetic = false;
    },
  });
  try {
    while (!(await pieces.next()).done) yield* ready.splice(0);
  } finally {
    await pieces.return(undefined);
  }
}
