import { type Day, type Findings, quote, type Ratio } from '#core';
import { textOf } from '#platform/tables';
import { isNotGiven } from '../columns/figures.js';
import { CellReader } from './cell-reader.js';
import type { LossRun } from './loss-run.js';
import { yearIn } from './years.js';

const NO_DAY = /^(?:unknown|unk|tb[acd]|various|-+)$/i;

/** The cells of a loss run's row, where "n/a" is a blank and amounts may be in thousands. */
export class LossCells extends CellReader {
  constructor(
    private readonly run: LossRun,
    findings: Findings,
  ) {
    super(run.table, run.habits, run.lengths, findings);
  }

  valuation(): Day | undefined {
    const { run } = this;
    const column = run.columns.text.valuation;
    if (column === undefined) return run.valuation;
    if (!this.isGiven(column)) {
      return run.valuation ?? this.fault(column, 'It is blank. Fill it in, or give --valuation YYYY-MM-DD.');
    }
    const day = super.day(column);
    if (day && run.valuation && day !== run.valuation) {
      this.fault(column, `The row is valued on ${day}, but --valuation says ${run.valuation}. Leave the flag out.`);
    }
    return day;
  }

  /** A row whose paid and reserve give its incurred has lost no cell before them. */
  tiesThoughShort(): boolean {
    const { table, columns, habits, layout } = this.run;
    const { cells } = this;
    if (cells.length >= table.headings.length || columns.amounts.some(({ index }) => index >= cells.length))
      return false;
    const { incurred, conflicts } = layout.read(columns.amounts.map(({ index }) => habits.peekAmount(cells[index])));
    const has = (measure: string): boolean =>
      layout.roles.some((role) => role?.measure === measure && role.scope !== 'alae');
    return ['paid', 'reserve', 'incurred'].every(has) && !conflicts && incurred?.sign === 1;
  }

  isGiven(column: number | undefined): column is number {
    const text = column === undefined ? '' : textOf(this.cells[column]);
    return text !== '' && !isNotGiven(text);
  }

  override amount(column: number): Ratio | undefined {
    return this.isGiven(column) ? this.run.scaled(super.amount(column), column) : undefined;
  }

  override day(column: number | undefined): Day | undefined {
    const isKnown = this.isGiven(column) && !NO_DAY.test(textOf(this.cells[column]));
    return isKnown ? super.day(column) : undefined;
  }

  year(column: number | undefined): number | undefined {
    if (!this.isGiven(column)) return undefined;
    const text = textOf(this.cells[column]);
    return yearIn(text) ?? this.fault(column, `${quote(text)} is not a year. Write it like 2024.`);
  }

  isLater(valuation: Day): boolean {
    const column = this.run.columns.text.transactionDate;
    if (!this.isGiven(column))
      this.fault(column, 'It is blank, so the transaction may be later than the valuation. Fill it in.');
    else return (super.day(column) ?? '') > valuation;
    return false;
  }

  /** Whether the row leaves blank every column but the amounts, of which the table has some. */
  hasOnlyAmounts(): boolean {
    const { table, columns } = this.run;
    const others = [...table.headings.keys()].filter((i) => !columns.amounts.some(({ index }) => index === i));
    return others.length > 0 && !others.some((column) => this.isGiven(column));
  }

  /** What the row's report date may mean. Only claims-made cover rests on it, so a bad one is no fault here. */
  reportDays(): Day[] {
    const { reportDate } = this.run.columns.text;
    return reportDate === undefined ? [] : this.run.habits.peekDays(this.cells[reportDate]);
  }
}
