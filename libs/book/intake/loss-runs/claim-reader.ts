import { type Day, type Findings, quote } from '#core';
import { BadCell, currencySignOf, NOT_CALCULATED, textOf } from '#platform/tables';
import { continuesHeading } from '../columns/amount-headings.js';
import { signInHeading } from '../currency-signs.js';
import { looksDamaged, warnOfDamage } from '../damaged-ids.js';
import { type Amounts, type Values } from '../columns/layout.js';
import { AmountTypes } from './amount-types.js';
import { doubtOfConflict } from './conflicts.js';
import { askAboutScale } from './opening.js';
import type { SortedRow } from './sorted-rows.js';
import type { CellReader } from './cell-reader.js';
import { ControlTotals } from './control-totals.js';
import { LossCells } from './loss-cells.js';
import type { LossRun } from './loss-run.js';
import { currencyInTitle, policyInTitle, valuationInTitle } from './titles.js';

const NO_OCCURRENCE = /^(?:n\/a|null|none|-+)$/i;

/** One claim as a file states it. Its amounts are not yet rounded, as that depends on the contract's currency. */
export interface LossRow {
  claim: string;
  policy?: string;
  occurrence?: string;
  lossDate?: Day;
  policyEffective?: Day;
  /** Read only once a contract needs it. */
  reportDate?: Day;
  /** For a row with no loss date: the year in which its policy began, or ended. */
  policyYear?: number;
  fiscalYear?: number;
  valuation: Day;
  /** A transaction after the valuation, which does not count yet. */
  isLater: boolean;
  status?: string;
  currency?: string;
  /** The currency signs that its amounts or their headings carry, by column. */
  signs?: [column: number, sign: string][];
  excluded: boolean;
  amounts: Amounts;
}

/** Reads one row of a loss run after another, in full. */
export class ClaimReader {
  readonly cells: LossCells;
  readonly totals: ControlTotals;
  private readonly types?: AmountTypes;
  private readonly conflicted = new Set<number>();
  /** That of the title, or of the group that is being read. */
  policy?: string;
  private anyDated = false;
  private readonly identifiers: number[];
  private readonly headedSigns: [column: number, sign: string | undefined][];

  constructor(
    private readonly run: LossRun,
    private readonly findings: Findings,
    private readonly take: (row: LossRow, cells: CellReader) => void,
  ) {
    const { text, amounts } = run.columns;
    this.cells = new LossCells(run, findings);
    this.totals = new ControlTotals(amounts.length);
    this.policy = run.policy;
    this.identifiers = [text.claim, text.occurrence, text.policy].filter((column) => column !== undefined);
    const isTrinidadian = amounts.every(({ heading }) => signInHeading(heading) === 'TTD');
    const signOf = (heading: string): string | undefined =>
      signInHeading(isTrinidadian ? heading : heading.replace('TTD', ''));
    this.headedSigns = amounts.map(({ index, heading }) => [
      index,
      signOf(heading) ?? run.table.titles.map(currencyInTitle).find(Boolean),
    ]);
    if (text.amountType !== undefined) this.types = new AmountTypes(run, text.amountType);
  }

  read({ row, cells: rowCells, kind }: SortedRow): void {
    const { cells } = this;
    cells.start(row, rowCells);
    if (kind === 'blank') return;
    if (kind === 'summary') {
      const example = { ...cells.place(), message: quote(rowCells.map(textOf).filter(Boolean).join(' ')) };
      return this.findings.warn('summary-skipped', 'A row of a summary after the claims was skipped.', example);
    }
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
    if (cells.hasSlipped(kind !== 'claim' || this.cells.tiesThoughShort())) return;

    const { text, amounts } = this.run.columns;
    // A total that was never calculated checks nothing.
    const values = amounts.map(({ index }) =>
      kind !== 'claim' && rowCells[index] === NOT_CALCULATED ? undefined : this.cells.amount(index),
    );
    if (kind === 'claim') return this.readClaim(values);
    // A row of sums may have no label. One with a loss date is a claim without a number.
    if (kind === 'unnamed' && this.cells.isGiven(text.lossDate)) {
      cells.fault(text.claim ?? text.occurrence, 'The claim has no number. Give it one.');
    }
    if (cells.failed) return;
    this.totals.addTotal({ row, values, grand: kind === 'grand-total', unlabelled: kind === 'unnamed' });
  }

  private readClaim(values: Values): void {
    const { cells, run } = this;
    const { text } = run.columns;
    const number = cells.identifier(text.claim);
    const stated = cells.identifier(text.occurrence);
    const occurrence = number && stated && NO_OCCURRENCE.test(stated) ? undefined : stated;
    const unnumbered = run.options.rows === 'unnumbered';
    // A claim with no number gets one when all the rows of its contract are known.
    const claim = unnumbered ? `in row ${cells.row}` : (number ?? occurrence);
    const amounts = run.layout.read(values);
    if (amounts.conflicts && !cells.failed) this.refuseConflict(amounts, values);
    const valuation = this.cells.valuation()!;
    const lossDate = this.cells.day(text.lossDate);
    const row = {
      claim: claim!,
      policy: this.policy ?? cells.identifier(text.policy),
      occurrence,
      lossDate,
      policyEffective: this.cells.day(text.policyEffective),
      reportDate: undefined,
      policyYear: lossDate ? undefined : this.cells.year(text.policyYear),
      fiscalYear: lossDate ? undefined : this.cells.year(text.fiscalYear),
      valuation,
      isLater: run.options.rows === 'transactions' && this.cells.isLater(valuation),
      status: cells.identifier(text.status),
      currency: cells.identifier(text.currency),
      signs: this.signs(),
      excluded: cells.flag(text.excluded),
      amounts: this.types?.sorted(amounts, cells.cells) ?? amounts,
    };
    if (!claim && !cells.failed) cells.fault(text.claim, 'The claim has no number. Give it one.');
    if (cells.failed) return;
    if (row.lossDate) this.anyDated = true;
    else if ((this.anyDated || (unnumbered && this.cells.hasOnlyAmounts())) && this.totals.sumsUp(values, row.claim)) {
      this.warn(
        'unlabelled-total',
        'A row with no loss date repeats the sum of the claims above it, and was read as a total.',
        row.claim,
      );
      return this.totals.addTotal({ row: cells.row, values, grand: false });
    } else if (text.lossDate !== undefined && (row.policyYear ?? row.fiscalYear) === undefined)
      this.warn('no-loss-date', 'A claim has no loss date, and is taken to be in the term.', row.claim);
    this.totals.addClaims(values);
    this.warnOfOddities(row, values);
    for (const column of this.identifiers) {
      if (looksDamaged(cells.cells[column])) warnOfDamage(cells.cells[column], cells.place(column), this.findings);
    }
    this.take(row, cells);
  }

  /** A report without a policy column may head each group of claims with its policy. */
  private startsPolicy(kind: SortedRow['kind']): boolean {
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

  private refuseConflict({ conflicts }: Amounts, values: Values): void {
    const { column } = conflicts![0]!;
    const { index } = this.run.columns.amounts[column]!;
    const doubt = doubtOfConflict(this.run, conflicts![0]!, values[column]);
    if (this.conflicted.has(column)) this.cells.fault(index, `${doubt.text} ${doubt.otherwise}`);
    else this.cells.ask(index, doubt);
    this.conflicted.add(column);
  }

  private warnOfOddities({ claim, amounts, lossDate, valuation }: LossRow, values: Values): void {
    const { paid, incurred, recovered } = amounts;
    if (values.every((value) => !value)) this.warn('no-amounts', 'A claim has no amounts, and counts as zero.', claim);
    if (this.run.options.rows === 'transactions') return;
    if (paid?.sign === -1 || incurred?.sign === -1 || recovered?.sign === -1) {
      this.warn('negative-amount', 'A claim has a negative amount.', claim);
    } else if (paid && incurred && paid.compare(incurred) > 0 && paid.scaled(3) > incurred.scaled(3)) {
      this.warn('paid-above-incurred', 'Paid is above incurred, so the reserve is negative.', claim);
    }
    if (lossDate && lossDate > valuation)
      this.warn('loss-after-valuation', 'A loss date is after the valuation date.', claim);
    const reported = this.cells.reportDays();
    if (reported.length > 0 && reported.every((day) => day > valuation))
      this.warn('reported-after-valuation', 'A claim was reported after the valuation date, and counts.', claim);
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
    const aboutScale = askAboutScale(run, note, cells.row);
    if (aboutScale && /amount|figure|value|^\W*in |^\(/i.test(note)) return this.findings.fault(aboutScale);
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
}
