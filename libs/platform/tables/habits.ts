import { type Day, quote, Ratio } from '#core';
import { type Cell, NOT_CALCULATED, type Rows, textOf } from './grid.js';
import { amountReadings, type Readings } from './read-amount.js';
import { dayOfSerial, dayReadings } from './read-day.js';

/** A cell cannot be read. The message names the cure. */
export class BadCell extends Error {}

/** A cell can be read in two ways, and nothing so far has shown which. */
export class Undecided extends BadCell {
  constructor(
    readonly doubt: string,
    readonly option: string,
    readonly choices: readonly string[],
  ) {
    super(`${doubt} Give ${choices.map((choice) => `--${option} ${choice}`).join(' or ')}.`);
  }
}

/** One of two ways of writing, which holds for a whole file. */
class Convention<Name extends string> {
  private witness?: string;

  constructor(
    private readonly names: readonly [Name, Name],
    private readonly words: { what: string; doubt: string; option: string; example: string },
    public chosen?: Name,
  ) {}

  resolve<T>(text: string, [first, second]: Readings<T>): T {
    const { what, doubt, option, example } = this.words;
    if (first === second) {
      if (first === undefined) throw new BadCell(`${quote(text)} is not ${what}. Write it like ${example}.`);
      return first;
    }
    if (this.chosen === undefined) {
      if (first !== undefined && second !== undefined) {
        throw new Undecided(`Nothing in the file shows whether ${quote(text)} ${doubt}.`, option, this.names);
      }
      this.chosen = this.names[first === undefined ? 1 : 0];
      this.witness = text;
    }
    const value = this.chosen === this.names[0] ? first : second;
    if (value !== undefined) return value;
    const other =
      this.witness === undefined ? `--${option} ${this.chosen}` : `${quote(this.witness)} elsewhere in the file`;
    throw new BadCell(`${quote(text)} does not agree with ${other}. Write the whole file in one way.`);
  }
}

export interface HabitOptions {
  decimal?: 'point' | 'comma';
  dates?: 'mdy' | 'dmy';
}

const MAX_AMOUNT = 10n ** 15n;
const MAX_REMEMBERED_DAYS = 100_000;

/** A narrow column in a spreadsheet saves 1,234,567 as 1.23E+06. */
function hasLostDigits(text: string): boolean {
  const [, decimals, exponent] = /^-?\d[.,](\d{1,5})E\+(\d\d)$/.exec(text) ?? [];
  return decimals !== undefined && Number(exponent) > decimals.length;
}

/** Reads a file's amounts and days, with one decimal mark and one day-month order throughout. */
export class Habits {
  readonly decimal: Convention<'point' | 'comma'>;
  readonly dates: Convention<'mdy' | 'dmy'>;
  private readonly days = new Map<string, Day>();
  private readonly peeked = new Map<string, Readings<Day>>();
  private surveyed = false;

  constructor(
    private readonly table: { epoch?: Day; body(): AsyncIterable<Rows> | Rows[] },
    options: HabitOptions,
  ) {
    this.decimal = new Convention(
      ['point', 'comma'],
      { what: 'an amount', doubt: 'has decimals or thousands', option: 'decimal', example: '1234.56' },
      options.decimal,
    );
    this.dates = new Convention(
      ['mdy', 'dmy'],
      { what: 'a date', doubt: 'has the month or the day first', option: 'dates', example: '2024-06-30' },
      options.dates,
    );
  }

  /** A blank cell gives nothing. */
  amount(cell: Cell | undefined): Ratio | undefined {
    const text = textOf(cell);
    if (text === '' || (typeof cell === 'object' && cell.shownAs === 'merged')) return undefined;
    if (text === NOT_CALCULATED)
      throw new BadCell(
        'Its formula is NOT CALCULATED. Open the workbook in a spreadsheet, recalculate it, and save it.',
      );
    const value =
      typeof cell === 'object' ? Ratio.tryParse(cell.value) : this.decimal.resolve(text, amountReadings(text));
    if (!value || (typeof cell === 'object' && cell.shownAs === 'date')) {
      throw new BadCell(`${quote(text)} is a date or too long a number, not an amount. Correct the cell.`);
    }
    const large = value.numerator >= MAX_AMOUNT || value.numerator <= -MAX_AMOUNT;
    if (large && (value.compare(MAX_AMOUNT) >= 0 || value.compare(-MAX_AMOUNT) <= 0)) {
      throw new BadCell(`${quote(text)} is too large. An amount has at most 15 digits before the decimals.`);
    }
    if (typeof cell === 'string' && text.includes('E+') && hasLostDigits(text)) {
      throw new BadCell(`${quote(text)} may have lost digits in a spreadsheet. Format the column as a number.`);
    }
    return value;
  }

  day(cell: Cell | undefined): Day | undefined {
    const text = textOf(cell);
    if (text === '') return undefined;
    let day = this.days.get(text);
    if (day) return day;
    const { epoch } = this.table;
    day = typeof cell === 'object' ? dayOfSerial(cell.value, epoch) : undefined;
    day ??= this.dates.resolve(text, dayReadings(text, epoch));
    if (this.days.size < MAX_REMEMBERED_DAYS) this.days.set(text, day);
    return day;
  }

  /** A cell's amount, if it holds one. It is for columns that are not read, and so settles nothing. */
  peekAmount(cell: Cell | undefined): Ratio | undefined {
    if (typeof cell === 'object') return cell.shownAs ? undefined : Ratio.tryParse(cell.value);
    const [point, comma] = amountReadings(textOf(cell));
    return this.decimal.chosen === 'comma' ? (comma ?? point) : (point ?? comma);
  }

  /** The days that a cell may mean: none, one, or two while their order is open. It settles nothing. */
  peekDays(cell: Cell | undefined): Day[] {
    const text = textOf(cell);
    let readings = this.peeked.get(text);
    if (!readings) {
      readings = dayReadings(text, this.table.epoch);
      if (this.peeked.size < MAX_REMEMBERED_DAYS) this.peeked.set(text, readings);
    }
    const [monthFirst, dayFirst] = readings;
    const chosen = this.dates.chosen && (this.dates.chosen === 'mdy' ? monthFirst : dayFirst);
    if (chosen) return [chosen];
    return [monthFirst, dayFirst === monthFirst ? undefined : dayFirst].filter((day) => day !== undefined);
  }

  /**
   * Reads through the file once for cells that settle what is in doubt.
   * Returns false if that was done before, so that trying again is of no use.
   */
  async survey(look: (cells: Cell[], attempt: (read: () => unknown) => void) => void): Promise<boolean> {
    if (this.surveyed) return false;
    this.surveyed = true;
    const attempt = (read: () => unknown): void => {
      try {
        read();
      } catch (error) {
        if (!(error instanceof BadCell)) throw error;
      }
    };
    for await (const { rows } of this.table.body()) {
      for (const cells of rows) look(cells, attempt);
      if (this.decimal.chosen && this.dates.chosen) break;
    }
    return true;
  }
}
