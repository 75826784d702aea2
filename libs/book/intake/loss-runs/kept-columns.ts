import { type Currency, type Findings, quote, Ratio } from '#core';
import { currencySignOf, textOf } from '#platform/tables';
import { cessionColumnOf, type ColumnType, notACession, NUMBER_DECIMALS, readsOf } from '#rules/rating';
import { keyOf } from '../columns/headings.js';
import { signFits } from '../currency-signs.js';
import { readNumber } from '../read-number.js';
import type { CellReader } from './cell-reader.js';
import type { Target } from './gathered-losses.js';
import type { LossRun } from './loss-run.js';
import { columnOf, IN_TITLE } from './matcher.js';

interface Kept {
  name: string;
  type: ColumnType;
  index: number;
}

/** The columns of one file that contracts keep with their claims. */
export class KeptColumns {
  /** Those that some row was read from. */
  readonly used = new Set<number>();
  private readonly byTarget = new Map<Target, Kept[]>();

  constructor(
    private readonly run: LossRun,
    private readonly findings: Findings,
  ) {}

  /** The columns that hold numbers for any of these contracts. They must agree with the file's other amounts. */
  numbersFor(targets: readonly Target[]): number[] {
    const entries = targets.flatMap(({ scope }) => Object.entries(scope.columns ?? {}));
    const names = new Set(entries.filter(([, type]) => type !== 'text').map(([name]) => name));
    return [...names].flatMap((name) => columnOf(this.run, name) ?? []);
  }

  keeps(target: Target, index: number): boolean {
    return target.scope.columns !== undefined && this.of(target).some((kept) => kept.index === index);
  }

  /** A blank cell is an empty text, or 0. `currency` is that of the row. */
  read(target: Target, cells: CellReader, policy: string | undefined, currency: Currency): Record<string, string> {
    const values: Record<string, string> = {};
    for (const kept of this.of(target)) {
      const { name, type, index } = kept;
      if (type !== 'text') values[name] = this.number(kept, target, cells, currency);
      else values[name] = (index === IN_TITLE ? policy : cells.identifier(index)) ?? '';
    }
    return values;
  }

  /** Lines take an amount that the file lacks as 0, which is seldom what was meant. */
  warnOfAbsent({ contract: { terms } }: Target): void {
    const { layout, columns, table } = this.run;
    const { names } = readsOf(terms);
    const given = { ...layout.gives, status: columns.text.status !== undefined };
    for (const [name] of Object.entries(given).filter(([each, isGiven]) => !isGiven && names.has(each))) {
      const message = "A contract's lines read a column that the file lacks, and take it as 0 or blank.";
      this.findings.warn('column-absent', message, { file: table.name, contract: terms.id, message: name });
    }
  }

  private number({ name, type, index }: Kept, { contract }: Target, cells: CellReader, currency: Currency): string {
    const cell = cells.cells[index] ?? '';
    const sign = currencySignOf(textOf(cell));
    if (sign && !signFits(sign, currency.code)) {
      cells.fault(
        index,
        `The amount is in ${sign}, but the claim of ${contract.terms.id} is in ${currency.code}. Convert it first.`,
      );
    }
    if (type === 'amount')
      return currency.format(this.run.scaled(cells.amount(index), index)?.scaled(currency.digits) ?? 0n);
    try {
      const value = Ratio.of(textOf(cell) === '' ? '0' : readNumber(cell, cells.habits));
      const text = value.toDecimals(NUMBER_DECIMALS).toString();
      if (name === cessionColumnOf(contract.terms)) this.checkCession(text, index, cells);
      return text;
    } catch (error) {
      return cells.note(error, index) ?? '0';
    }
  }

  private checkCession(ratio: string, index: number, cells: CellReader): void {
    const fault = notACession(ratio);
    if (fault) cells.fault(index, fault);
    if (textOf(cells.cells[index]) !== '') return;
    this.findings.warn('blank-cession', 'A cession is blank, so nothing of that claim is ceded.', {
      ...cells.place(index),
      message: 'taken as 0',
    });
  }

  private of(target: Target): Kept[] {
    if (!this.byTarget.has(target)) this.byTarget.set(target, this.locate(target));
    return this.byTarget.get(target)!;
  }

  private locate({ scope, contract }: Target): Kept[] {
    const { table } = this.run;
    return Object.entries(scope.columns!).flatMap(([name, type]) => {
      const refuse = (message: string): [] => {
        this.findings.fault({ file: table.name, row: table.headerRow, contract: contract.terms.id, message });
        return [];
      };
      const index = columnOf(this.run, name);
      if (index === undefined)
        return refuse(`It keeps the column ${name}, which the file lacks. Add it, or head it ${quote(name)}.`);
      const alike = table.headings.filter((heading) => keyOf(heading) === keyOf(name));
      if (alike.length > 1)
        return refuse(`${alike.map(quote).join(' and ')} could each be its column ${name}. Keep one.`);
      this.used.add(index);
      return [{ name, type, index }];
    });
  }
}
