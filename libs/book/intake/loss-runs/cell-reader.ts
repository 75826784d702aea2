import { type Day, type Fault, type Findings, quote, type Ratio } from '#core';
import { MAX_ID_LENGTH } from '#rules/rating';
import {
  BadCell,
  type Cell,
  detached,
  type Habits,
  type RowLengths,
  type Table,
  textOf,
  Undecided,
} from '#platform/tables';
import { asking, type Doubt } from '../questions/ask.js';

const YES = /^(?:y|yes|true|t|1|x|excluded?)$/i;
const SPREADSHEET_ERROR = /^#(?:N\/A|[A-Z/0]+[!?]|#+|NOT CALCULATED.*)$/;
const NO = /^(?:|n|no|false|f|0|-|included?)$/i;

const CHOICES: Record<string, string> = {
  point: 'A point marks the decimals',
  comma: 'A comma marks the decimals',
  mdy: 'The month stands first',
  dmy: 'The day stands first',
};

export function doubtOf({ doubt, option, choices }: Undecided): Doubt {
  return {
    text: doubt,
    proposals: choices.map((choice) => ({ label: CHOICES[choice]!, options: { [option]: choice } })),
  };
}

/** Reads the cells of one row after another. A bad cell becomes a fault with its place, and reading goes on. */
export class CellReader {
  row = 0;
  cells: Cell[] = [];
  /** Whether the current row has a fault. */
  failed = false;
  /** Whether it has a cell whose reading the rest of the file may settle. */
  undecided = false;
  private pending: Fault[] = [];
  private readonly doubts = new Set<string>();

  constructor(
    private readonly table: Table,
    readonly habits: Habits,
    private readonly lengths: RowLengths,
    private readonly findings: Findings,
  ) {}

  start(row: number, cells: Cell[]): void {
    this.row = row;
    this.cells = cells;
    this.failed = this.undecided = false;
    if (this.pending.length > 0) this.pending = [];
  }

  /** Reports the row's faults. Until then, starting the row again forgets them. */
  finish(): void {
    for (const fault of this.pending) {
      // One doubt about the whole file is said once, not for every cell.
      const cure = fault.question?.answers[0]?.flags;
      if (!cure || !this.doubts.has(cure)) this.findings.fault(fault);
      if (cure) this.doubts.add(cure);
    }
  }

  place(column?: number): { file: string; row: number; column?: string } {
    return {
      file: this.table.name,
      row: this.row,
      column: column === undefined ? undefined : this.table.headings[column],
    };
  }

  fault(column: number | undefined, message: string): undefined {
    this.failed = true;
    this.pending.push({ ...this.place(column), message });
    return undefined;
  }

  ask(column: number | undefined, doubt: Doubt): undefined {
    this.failed = true;
    this.pending.push(asking(this.place(column), doubt));
    return undefined;
  }

  /** In a row that has gained or lost a cell, any cell may be in the wrong column. */
  hasSlipped(mayBeShort = false): boolean {
    const slip = this.lengths.slipIn(this.cells, this.habits.decimal.chosen !== 'point', mayBeShort);
    if (slip?.short) {
      const proposals = [
        { label: 'Only its last cells are missing, and they are blank', options: { shortRows: 'pad' } },
      ];
      this.ask(undefined, { text: slip.message, proposals, otherwise: 'Correct the row.', lastResort: true });
    } else if (slip) this.fault(undefined, slip.message);
    return slip !== undefined;
  }

  amount(column: number): Ratio | undefined {
    try {
      return this.habits.amount(this.cells[column]);
    } catch (error) {
      return this.note(error, column);
    }
  }

  day(column: number | undefined): Day | undefined {
    try {
      return column === undefined ? undefined : this.habits.day(this.cells[column]);
    } catch (error) {
      return this.note(error, column);
    }
  }

  identifier(column: number | undefined): string | undefined {
    let text = column === undefined ? '' : textOf(this.cells[column]);
    if (text === '') return undefined;
    // Exports write ="00123" to stop a spreadsheet from dropping the zeros.
    if (text.startsWith('="')) text = text.replace(/^="(.*)"$/, '$1');
    if (text.length > MAX_ID_LENGTH)
      return this.fault(column, `It is longer than ${MAX_ID_LENGTH} characters. Shorten it.`);
    if (/[\p{Cc}\p{Cs}\uFFFD]/u.test(text)) {
      return this.fault(column, `${quote(text)} holds a line break or a damaged character. Correct the cell.`);
    }
    if (text[0] === '#' && SPREADSHEET_ERROR.test(text))
      return this.fault(column, `${quote(text)} is a spreadsheet's error. Correct the cell.`);
    return detached(text) || undefined;
  }

  flag(column: number | undefined): boolean {
    if (column === undefined) return false;
    const text = textOf(this.cells[column]);
    if (!NO.test(text) && !YES.test(text))
      this.fault(column, `${quote(text)} is neither yes nor no. Write one of those.`);
    return YES.test(text);
  }

  note(error: unknown, column: number | undefined): undefined {
    if (!(error instanceof BadCell)) throw error;
    if (!(error instanceof Undecided)) return this.fault(column, error.message);
    this.undecided = true;
    return this.ask(column, doubtOf(error));
  }
}
