import { type Day, type Findings, quote } from '#core';
import { BadCell, type Cell, currencySignOf, textOf } from '#platform/tables';
import { continuesHeading } from '../columns/headings.js';
import { signInHeading } from '../currency-signs.js';
import { looksDamaged, warnOfDamage } from '../damaged-ids.js';
import type { Amounts, Conflict, Values } from '../columns/layout.js';
import { CellReader } from './cell-reader.js';
import { ControlTotals } from './control-totals.js';
import { type LossRun, showAmount } from './loss-run.js';
import type { RowKind } from './row-kinds.js';
import { currencyInTitle, policyInTitle, valuationInTitle } from './titles.js';

const NO_OCCURRENCE = /^(?:n\/a|null|none|-+)$/i;

/** One claim as a file states it. Its amounts are not yet rounded, as that depends on the contract's currency. */
export interface LossRow {
  claim: string;
  policy?: string;
  occurrence?: string;
  lossDate?: Day;
  policyEffective?: Day;
  valuation: Day;
  status?: string;
  currency?: string;
  /** The currency signs that its amounts or their headings carry, by column. */
  signs?: [column: number, sign: string][];
  excluded: boolean;
  amounts: Amounts;
}

/** Passes on each claim of a loss run, and checks its total rows. Returns how many of those there were. */
export async function readClaims(
  run: LossRun,
  findings: Findings,
  take: (row: LossRow, cells: CellReader) => void,
): Promise<number> {
  const reader = new ClaimReader(run, findings, take);
  const faultsBefore = findings.faultCount;
  for await (const { first, rows } of run.table.body()) {
    for (let i = 0; i < rows.length; i++) {
      reader.read(first + i, rows[i]!);
      if (reader.cells.undecided && (await run.survey())) reader.read(first + i, rows[i]!);
      reader.cells.finish();
    }
  }
  // With a row unread the sums are short, and a mismatch would say nothing new.
  if (findings.faultCount === faultsBefore) reader.checkTotals();
  return reader.totals.count;
}

class ClaimReader {
  readonly cells: CellReader;
  readonly totals: ControlTotals;
  private readonly lastUsed: number;
  private policy?: string;
  private anyDated = false;
  private readonly identifiers: number[];
  private readonly headedSigns: [column: number, sign: string | undefined][];
  private readonly unlabelled = new Set<number>();

  constructor(
    private readonly run: LossRun,
    private readonly findings: Findings,
    private readonly take: (row: LossRow, cells: CellReader) => void,
  ) {
    const { text, amounts } = run.columns;
    this.cells = new CellReader(run.file.name, run.table, run.habits, findings);
    this.totals = new ControlTotals(amounts.length);
    this.policy = run.policy;
    this.identifiers = [text.claim, text.occurrence, text.policy].filter((column) => column !== undefined);
    this.headedSigns = amounts.map(({ index, heading }) => [
      index,
      signInHeading(heading) ?? run.table.titles.map(currencyInTitle).find(Boolean),
    ]);
    this.lastUsed = Math.max(...amounts.map(({ index }) => index), ...Object.values(text).map((index) => index ?? 0));
  }

  read(row: number, rowCells: Cell[]): void {
    const { cells } = this;
    cells.start(row, rowCells);
    const kind = this.run.classify(rowCells);
    if (kind === 'blank') return;
    if (this.policy !== undefined && this.startsPolicy(kind)) return;
    if (
      kind === 'note' &&
      row === this.run.table.headerRow + 1 &&
      rowCells.filter((cell) => continuesHeading(textOf(cell))).length > 1
    ) {
      return cells.fault(
        undefined,
        'The header goes on in this row. Put each heading in one row, such as "Medical Paid".',
      );
    }
    if (kind === 'header') return this.checkHeader();
    if (kind === 'note') return this.skipNote();
    if (cells.hasSlipped(kind === 'claim' ? this.lastUsed : 0)) return;

    const { text, amounts } = this.run.columns;
    const values = amounts.map(({ index }) => cells.amount(index));
    if (kind === 'claim') return this.readClaim(values);
    // A row of sums may have no label. One with a loss date is a claim without a number.
    if (kind === 'unnamed' && textOf(rowCells[text.lossDate ?? -1]) !== '') {
      cells.fault(text.claim ?? text.occurrence, 'The claim has no number. Give it one.');
    }
    if (cells.failed) return;
    if (kind === 'unnamed') this.unlabelled.add(row);
    this.totals.addTotal({ row, values, grand: kind === 'grand-total' });
  }

  private readClaim(values: Values): void {
    const { cells, run } = this;
    const { text } = run.columns;
    const number = cells.identifier(text.claim);
    const stated = cells.identifier(text.occurrence);
    const occurrence = number && stated && NO_OCCURRENCE.test(stated) ? undefined : stated;
    const claim = number ?? occurrence;
    const amounts = run.layout.read(values);
    if (amounts.conflict && !cells.failed) this.refuseConflict(amounts.conflict, values);
    const row = {
      claim: claim!,
      policy: this.policy ?? cells.identifier(text.policy),
      occurrence,
      lossDate: cells.day(text.lossDate),
      policyEffective: cells.day(text.policyEffective),
      valuation: this.valuation()!,
      status: cells.identifier(text.status),
      currency: cells.identifier(text.currency),
      signs: this.signs(),
      excluded: cells.flag(text.excluded),
      amounts,
    };
    if (!claim && !cells.failed) cells.fault(text.claim, 'The claim has no number. Give it one.');
    if (cells.failed) return;
    if (row.lossDate) this.anyDated = true;
    else if (this.anyDated && this.totals.sumsUp(values, row.claim)) {
      this.warn(
        'unlabelled-total',
        'A row with no loss date repeats the sum of the claims above it, and was read as a total.',
        row.claim,
      );
      return this.totals.addTotal({ row: cells.row, values, grand: false });
    } else if (text.lossDate !== undefined)
      this.warn('no-loss-date', 'A claim has no loss date, and is taken to be in the term.', row.claim);
    this.totals.addClaim(values);
    this.warnOfOddities(row, values);
    for (const column of this.identifiers) {
      if (looksDamaged(cells.cells[column])) warnOfDamage(cells.cells[column], cells.place(column), this.findings);
    }
    this.take(row, cells);
  }

  /** A report without a policy column may head each group of claims with its policy. */
  private startsPolicy(kind: RowKind): boolean {
    const { cells } = this.cells;
    if (
      this.run.columns.amounts.some(({ index }) => /^[^\p{L}]*\d[^\p{L}/]*$/u.test(textOf(cells[index]))) &&
      kind !== 'note'
    )
      return false;
    const line = cells.map(textOf).filter(Boolean).join(' ');
    const policy = /total/i.test(line) ? undefined : policyInTitle(line);
    this.policy = policy ?? this.policy;
    return policy !== undefined;
  }

  private signs(): LossRow['signs'] {
    let signs: LossRow['signs'];
    for (const [column, headed] of this.headedSigns) {
      const sign = currencySignOf(textOf(this.cells.cells[column])) ?? headed;
      if (sign) (signs ??= []).push([column, sign]);
    }
    return signs;
  }

  private valuation(): Day | undefined {
    const { cells, run } = this;
    const column = run.columns.text.valuation;
    if (column === undefined) return run.valuation;
    if (textOf(cells.cells[column]) === '') {
      return run.valuation ?? cells.fault(column, 'It is blank. Fill it in, or give --valuation YYYY-MM-DD.');
    }
    const day = cells.day(column);
    if (day && run.valuation && day !== run.valuation) {
      cells.fault(column, `The row is valued on ${day}, but --valuation says ${run.valuation}. Leave the flag out.`);
    }
    return day;
  }

  private refuseConflict({ column, expected }: Conflict, values: Values): void {
    const { index, heading } = this.run.columns.amounts[column]!;
    const stated = values[column];
    const what =
      expected && stated
        ? `It is ${showAmount(stated)}, but the row's other amounts give ${showAmount(expected)}.`
        : 'It is blank, but the row has other amounts.';
    this.cells.fault(index, `${what} Correct the row, or say what the column is with --map "${heading}=...".`);
  }

  private warnOfOddities({ claim, amounts, lossDate, valuation }: LossRow, values: Values): void {
    const { paid, incurred, recovered } = amounts;
    if (values.every((value) => !value)) this.warn('no-amounts', 'A claim has no amounts, and counts as zero.', claim);
    if (paid?.sign === -1 || incurred?.sign === -1 || recovered?.sign === -1) {
      this.warn('negative-amount', 'A claim has a negative amount.', claim);
    } else if (paid && incurred && paid.compare(incurred) > 0 && paid.scaled(3) > incurred.scaled(3)) {
      this.warn('paid-above-incurred', 'Paid is above incurred, so the reserve is negative.', claim);
    }
    if (lossDate && lossDate > valuation)
      this.warn('loss-after-valuation', 'A loss date is after the valuation date.', claim);
  }

  private warn(code: string, message: string, claim: string): void {
    this.findings.warn(code, message, { ...this.cells.place(), message: `claim ${claim}` });
  }

  private checkHeader(): void {
    const { headings } = this.run.table;
    if (headings.every((heading, i) => heading.toLowerCase() === textOf(this.cells.cells[i]).toLowerCase())) return;
    this.cells.fault(undefined, 'A second table starts here, with other columns. Save it as a file of its own.');
  }

  private skipNote(): void {
    const { cells, run } = this;
    const note = cells.cells.map(textOf).filter(Boolean).join(' ');
    if (run.table.titles.includes(note)) return;
    const date = run.columns.text.valuation === undefined ? valuationInTitle(note) : undefined;
    try {
      const day = date && run.habits.day(date);
      if (day && day !== run.valuation) {
        cells.fault(undefined, `A report valued on ${day} starts here. Save each valuation as a file of its own.`);
      }
    } catch (error) {
      if (!(error instanceof BadCell)) throw error;
    }
    this.findings.warn('row-skipped', 'A row with no claim was skipped.', { ...cells.place(), message: quote(note) });
  }

  checkTotals(): void {
    const { file, columns, table } = this.run;
    const named = new Set<number>();
    for (const { row, column, stated, sum } of this.totals.mismatches()) {
      if (!this.unlabelled.has(row)) {
        const message = `The total is ${showAmount(stated)}, but the claims add up to ${showAmount(sum)}. A row is missing or wrong.`;
        this.findings.fault({
          file: file.name,
          row,
          column: columns.amounts[column]!.heading,
          message: `${message} Get the file again, or correct it.`,
        });
      } else if (!named.has(row)) {
        named.add(row);
        const heading = table.headings[(columns.text.claim ?? columns.text.occurrence)!];
        this.findings.fault({
          file: file.name,
          row,
          column: heading,
          message: 'The claim has no number. Give it one.',
        });
      }
    }
  }
}
