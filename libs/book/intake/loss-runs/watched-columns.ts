import { Currency, daysBetween, type Findings, type Place, quote } from '#core';
import { textOf } from '#platform/tables';
import { VALUATION_WINDOW_DAYS } from '#rules/rating';
import { mapped, samplesOf } from '../columns/column-names.js';
import { holdsDays, isNotGiven } from '../columns/figures.js';
import { freeColumns } from '../columns/find-columns.js';
import { lesserFieldOf } from '../columns/headings.js';
import { hints } from '../columns/hints.js';
import { namesOtherCurrency } from '../currency-signs.js';
import { asking, type Proposal } from '../questions/ask.js';
import type { CellReader } from './cell-reader.js';
import type { Target } from './gathered-losses.js';
import type { LossRun } from './loss-run.js';
import type { LossRow } from './claim-reader.js';
import { touches, yearIn } from './years.js';

const COMMON_CURRENCY = /^(?:USD|EUR|GBP|JPY|CAD|AUD|CHF)$/;

interface Sighting {
  place: Place;
  text: string;
  target: Target;
}

/** Columns that are not read, but may show that a row does not belong in its contract's losses as it stands. */
export class WatchedColumns {
  readonly currencies: number[];
  private readonly years: number[];
  /** Those among them that hold the day on which a policy began. */
  private readonly starts: number[];
  /** Those that may be the loss date. */
  private readonly days: number[];
  /** Those that come after the loss, and so only show that it was before the term. */
  private readonly laterDays: number[];
  readonly paymentDays: number[];
  private readonly firstYears = new Map<number, Map<Target, number>>();
  /** The first row of each column that speaks against the reading. */
  private readonly sightings = new Map<number, Sighting>();

  constructor(
    private readonly run: LossRun,
    matchedOn: ReadonlySet<number>,
  ) {
    const { table, columns, options, evidence } = run;
    const { text } = columns;
    const free = freeColumns(table, columns).filter((column) => !matchedOn.has(column));
    const says = (column: number, ...names: Parameters<typeof hints>[1][]): boolean =>
      hints(table.headings[column]!, ...names);
    const valuesIn = (column: number): string[] =>
      evidence.figures.rows.map((cells) => textOf(cells[column])).filter((each) => each !== '' && !isNotGiven(each));
    const holdsCodes = (column: number): boolean => {
      const values = valuesIn(column);
      return values.some((each) => COMMON_CURRENCY.test(each)) && values.every((each) => Currency.isKnown(each));
    };
    this.currencies =
      text.currency === undefined ? free.filter((each) => says(each, 'currency') || holdsCodes(each)) : [];

    const unmapped = (column: number | undefined): number[] =>
      column === undefined || columns.mapped.has(column) ? [] : [column];
    const dated = free.filter((column) => holdsDays(table, column));
    const hasTerm = (text.policyYear ?? text.fiscalYear) !== undefined;
    const years = free.filter(
      (each) => says(each, 'year') && !says(each, 'laterDay', 'unrelatedDay') && !dated.includes(each),
    );
    const starts = [...unmapped(text.policyEffective), ...dated.filter((column) => says(column, 'policyStart'))];
    this.starts = text.lossDate === undefined ? starts : [];
    this.years = hasTerm ? [] : [...years, ...this.starts];
    const related = text.lossDate === undefined && !hasTerm ? [...dated, ...unmapped(text.reportDate)] : [];
    const telling = related.filter((column) => !says(column, 'unrelatedDay', 'lossDate'));
    this.days = telling.filter((column) => !says(column, 'laterDay'));
    this.laterDays = telling.filter((column) => says(column, 'laterDay'));
    const isOfPayments = options.rows === undefined && columns.amounts.some(({ index }) => says(index, 'payment'));
    this.paymentDays = isOfPayments
      ? dated.filter((each) => lesserFieldOf(table.headings[each]!) === 'transactionDate')
      : [];
  }

  see(row: LossRow, cells: CellReader, target: Target): void {
    const { from, to, by } = target.scope;
    const look = (columns: number[], isTelling: (text: string, column: number) => boolean): void => {
      for (const column of columns) {
        const text = textOf(cells.cells[column]);
        if (text !== '' && !this.sightings.has(column) && isTelling(text, column))
          this.sightings.set(column, { place: cells.place(column), text, target });
      }
    };
    const everyDay =
      (test: (day: string) => boolean) =>
      (text: string): boolean => {
        const days = this.run.habits.peekDays(text);
        return days.length > 0 && days.every(test);
      };
    if (!row.signs) look(this.currencies, (text) => namesOtherCurrency(text, target.currency.code));
    look(
      this.paymentDays,
      everyDay((day) => day > row.valuation),
    );
    if (row.lossDate || by) return;
    look(this.years, (text, column) => this.isOtherYear(yearIn(text), column, target));
    // The day of the report itself is outside most terms.
    look(
      this.days,
      everyDay((day) => day < from || (day >= to && Math.abs(daysBetween(day, row.valuation)) > VALUATION_WINDOW_DAYS)),
    );
    look(
      this.laterDays,
      everyDay((day) => day < from),
    );
  }

  private isOtherYear(year: number | undefined, column: number, target: Target): boolean {
    if (year === undefined) return false;
    const firsts = this.firstYears.get(column) ?? new Map<Target, number>();
    this.firstYears.set(column, firsts.set(target, firsts.get(target) ?? year));
    const first = firsts.get(target)!;
    const { scope } = target;
    const heading = this.run.table.headings[column]!;
    const ofPolicy = hints(heading, 'policyYear') || this.starts.includes(column);
    // One start on every row may be the day on which the policy was first written.
    if (year === first) return !touches(scope, year) && !this.starts.includes(column);
    return !touches(scope, year) || !touches(scope, first) || (ofPolicy && daysBetween(scope.from, scope.to) <= 366);
  }

  /** Asks about what was seen, once the whole table is read. */
  finish(findings: Findings): void {
    const { table, evidence } = this.run;
    const seen = (columns: number[]): number[] => columns.filter((column) => this.sightings.has(column));
    const ask = (
      columns: number[],
      words: (first: Sighting) => string,
      proposals: Proposal[],
      otherwise?: string,
    ): void => {
      const first = this.sightings.get(columns[0] ?? -1);
      if (!first) return;
      const samples = samplesOf(table, columns, evidence.figures.texts);
      findings.fault(
        asking(first.place, { text: words(first), proposals, samples, otherwise, lastResort: otherwise !== undefined }),
      );
    };
    const ignoring = (label: string, columns: number[]): Proposal =>
      mapped(table, label, ...columns.map((column) => [column, 'ignore'] as const));

    const name = (column: number): string => quote(table.headings[column]!);
    const hasRates = (column: number): boolean =>
      this.sightings.get(column)!.target.contract.terms.exchangeRates !== undefined;
    const currencies = seen(this.currencies);
    ask(
      currencies,
      ({ text, target }) =>
        `The row is in ${quote(text)}, but contract ${target.contract.terms.id} is in the currency ${target.currency.code}.`,
      [
        ...currencies
          .filter(hasRates)
          .map((column) => mapped(table, `${name(column)} is the currency of the amounts`, [column, 'currency'])),
        ignoring("The amounts are already in the contract's currency", currencies),
      ],
      'Convert it first, or give the contract exchangeRates.',
    );
    ask(seen(this.paymentDays), ({ text }) => `The payment of ${text} is later than the valuation.`, [
      { label: 'The rows are transactions, and later ones do not count yet', options: { rows: 'transactions' } },
      { label: 'Each row is a claim to date', options: { rows: 'claims' } },
    ]);

    // If one column of dates keeps every row in the term, it may well be the loss date.
    const days = seen(this.days).length === this.days.length ? this.days : [];
    const years = seen(this.years);
    const doubted = [...days, ...years, ...seen(this.laterDays)];
    const isMidYear = years.some((column) => !this.sightings.get(column)!.target.scope.from.endsWith('-01-01'));
    const asDays = doubted.length > years.length && days.length + years.length === 0 ? doubted : this.days;
    ask(
      doubted,
      ({ text, target: { contract, scope } }) =>
        `The row has no loss date, and ${quote(text)} puts it outside ${contract.terms.id}, which runs from ${scope.from} to ${scope.to}.`,
      [
        ...asDays.map((column) => mapped(table, `${name(column)} is the loss date`, [column, 'lossDate'])),
        ...years.map((column) =>
          mapped(table, `${name(column)} is the year in which the term began`, [column, 'policyYear']),
        ),
        ...(isMidYear ? years : []).map((column) =>
          mapped(table, `${name(column)} is the year in which the term ended`, [column, 'fiscalYear']),
        ),
        ignoring('Every row counts', doubted),
      ],
    );
  }
}
