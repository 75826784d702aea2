import { text } from 'node:stream/consumers';
import { type Findings, plural } from '#core';
import { type OutCell, textOf, writeCsv } from '#platform/tables';
import type { CellReader } from './cell-reader.js';
import type { LossRun } from './loss-run.js';
import type { LossRow } from './claim-reader.js';

const MAX_ROWS = 200_000;
const MAX_CHARACTERS = 64_000_000;

/** The rows that matched no contract, as a file that can be sent back, or imported once their contracts are there. */
export class UnmatchedRows {
  /** The place of each heading. One that a table has twice is counted apart. */
  private readonly places = new Map<string, number>();
  private readonly headings: string[] = [];
  private readonly rows: string[][] = [];
  private characters = 0;
  private current?: { run: LossRun; places: number[] };

  constructor(private readonly findings: Findings) {}

  add(run: LossRun, { valuation, policy = '' }: LossRow, cells: CellReader): void {
    if (this.rows.length >= MAX_ROWS || this.characters > MAX_CHARACTERS) {
      const message = `The file of unmatched rows is full, at ${plural(this.rows.length, 'row')}. It lacks the later ones.`;
      return this.findings.warn('unmatched-cut', message);
    }
    const { headings, name } = run.table;
    const { text: fields } = run.columns;
    // What the title or a flag gave would be lost otherwise.
    const added = {
      ...(fields.policy === undefined && policy !== '' && { policy }),
      ...(fields.valuation === undefined && { valuation }),
      'Read from': `${name}, row ${cells.row}`,
    };
    if (this.current?.run !== run) this.current = { run, places: this.placesOf([...headings, ...Object.keys(added)]) };
    const values = [...headings.map((_, i) => textOf(cells.cells[i])), ...Object.values(added)];
    const row: string[] = [];
    this.current.places.forEach((place, i) => (row[place] = values[i] ?? ''));
    this.characters += values.join().length;
    this.rows.push(row);
  }

  csv(): Promise<string> {
    const cell = (value = ''): OutCell => (/^-[\d.,]+$/.test(value) ? { number: value } : value);
    const rows = [this.headings, ...this.rows.map((row) => this.headings.map((_, i) => cell(row[i])))];
    return text(writeCsv({ name: 'unmatched', widths: [], rows: this.rows.length > 0 ? [rows] : [] }));
  }

  private placesOf(headings: string[]): number[] {
    return headings.map((heading, i) => {
      const key = `${headings.slice(0, i).filter((other) => other === heading).length} ${heading}`;
      if (!this.places.has(key)) this.places.set(key, this.headings.push(heading) - 1);
      return this.places.get(key)!;
    });
  }
}
