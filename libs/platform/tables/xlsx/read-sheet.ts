import { decimalText, plural } from '#core';
import { type Cell, NOT_CALCULATED, NumberCell, type Rows, textOf } from '../grid.js';
import { LIMITS, refuseFile } from '../limits.js';
import { PackedRows } from '../packed-rows.js';
import { columnOf, RowCalculator } from './calculate.js';
import type { CellMaker } from './cells.js';
import { PlainRows } from './plain-rows.js';
import type { SheetSurvey } from './survey-sheet.js';
import type { WorkbookParts } from './workbook-parts.js';

const DECIMALS = 8;

export interface Workbook {
  parts: WorkbookParts;
  maker: CellMaker;
}

export async function* readSheet({ parts, maker }: Workbook, path: string, survey: SheetSurvey): AsyncGenerator<Rows> {
  const ready: Rows[] = [];
  const spans = new Map<number, { cell: Cell; until: number }>();
  /** The row's formulas that have no result. */
  const formulas = new Map<number, string>();
  let row = 0;
  let column = -1;
  let cells: Cell[] = [];
  let current: { type: string; style: number; text?: string; formula?: string } = { type: 'n', style: 0 };
  let collecting: 'text' | 'formula' | undefined;
  let phonetic = false;

  const spreadMerged = (): void => {
    for (const [at, { cell, until }] of spans) {
      if (row > until) spans.delete(at);
      // One label for several rows is each row's label. One amount for several rows counts once.
      else if (cells.length > 0 && !cells[at])
        cells[at] = new NumberCell(typeof cell === 'string' ? cell : cell.value, textOf(cell), 'merged');
    }
    for (const [at, until] of survey.merges.get(row) ?? []) if (cells[at]) spans.set(at, { cell: cells[at], until });
    cells = Array.from(cells, (cell) => cell ?? '');
  };
  const plain = new PlainRows(maker, !survey.uncalculated);
  const endPlainRows = (): void => {
    const packed = plain.take();
    if (packed) ready.push(packed);
  };
  const isPlain = (next: number): boolean => {
    if (next !== plain.last + 1) endPlainRows();
    return survey.merges.size === 0 || (spans.size === 0 && !survey.merges.has(next));
  };
  const addRow = (): void => {
    endPlainRows();
    if (survey.merges.size > 0) spreadMerged();
    const last = ready.at(-1);
    if (last && !(last instanceof PackedRows) && last.first + last.rows.length === row) last.rows.push(cells);
    else ready.push({ first: row, rows: [cells] });
  };
  const endRow = (): void => {
    const calculator = new RowCalculator(row, cells, formulas);
    for (const at of formulas.keys()) {
      const result = calculator.resultOf(at);
      cells[at] = result
        ? new NumberCell(decimalText(result.scaled(DECIMALS), DECIMALS).replace(/\.?0+$/, ''))
        : NOT_CALCULATED;
    }
    formulas.clear();
    cells = Array.from(cells, (cell) => cell ?? '');
    addRow();
  };
  const endCell = (): void => {
    const { type, style, text, formula } = current;
    const hasResult = text ? !(survey.uncalculated && text === '0') : type === 'str';
    const isOpen = formula !== undefined && !hasResult;
    const cell = isOpen ? NOT_CALCULATED : maker.of(type, text, style);
    if (cell === '') return;
    if (column >= LIMITS.columns)
      throw refuseFile(`It has more than ${plural(LIMITS.columns, 'column')}. Remove those that are not needed.`, row);
    cells[column] = cell;
    if (isOpen) formulas.set(column, formula);
  };

  const pieces = parts.parse(path, {
    plain: {
      name: 'row',
      read(xml, at) {
        const end = plain.read(xml, at, isPlain);
        if (end >= 0) row = plain.last;
        return end;
      },
    },
    open(name, { r, t = 'n', s }) {
      if (name === 'c') {
        column = r ? columnOf(r) : column + 1;
        current = { type: t, style: Number(s ?? 0) };
      } else if (name === 'v' || name === 't') collecting = phonetic ? undefined : 'text';
      else if (name === 'f') {
        collecting = 'formula';
        current.formula = '';
      } else if (name === 'rPh') phonetic = true;
      else if (name === 'row') {
        row = Number(r) || row + 1;
        column = -1;
        cells = [];
      }
    },
    text(text) {
      if (collecting) current[collecting] = (current[collecting] ?? '') + text;
    },
    close(name) {
      collecting = undefined;
      if (name === 'c') endCell();
      else if (name === 'row') endRow();
      else if (name === 'rPh') phonetic = false;
    },
  });
  try {
    while (!(await pieces.next()).done) {
      endPlainRows();
      yield* ready.splice(0);
    }
  } finally {
    await pieces.return(undefined);
  }
}
