import type { Case } from '#book/adjustments';
import type { ValuedClaim } from '#book/intake';
import { type Currency, Ratio, titleOf } from '#core';
import type { OutCell, Sheet } from '#platform/tables';
import {
  type Column,
  type Expression,
  formulaOf,
  type Input,
  type Layout,
  NoValue,
  type RowScope,
  type Table,
  type Value,
  valuesOf,
} from '#rules/expressions';
import { CannotRate, columnOfClaims, conversionsOf, type Evaluated } from '#rules/rating';
import { formulaCell, givenCell } from './cells.js';
import { Figures } from './figures.js';
import { FIRST_CLAIM, FIRST_RISK, LAST_CLAIM, LAST_RISK, type Listing, ROW, ROW_ABOVE } from './listing.js';
import { COUNTS, type GroupRow, type LossSheets, lossSheets } from './loss-sheets.js';

const STEP = 'Step';

/** A cell that no result rests on may have no value, as in a branch that is not taken. It then shows this until it is calculated. */
function orNothing(read: () => Value, { unit }: Expression): Value {
  try {
    return read();
  } catch (error) {
    if (error instanceof NoValue || error instanceof CannotRate) return unit === 'text' ? '' : Ratio.ZERO;
    throw error;
  }
}

/** Gives each part of an adjustment's rules its cell, as the formulas come to ask for them. */
export class Workbook implements Layout {
  readonly statement = new Figures('Statement');
  readonly terms = new Figures('Terms');
  private readonly listings: LossSheets;
  /** For a contract with exchange rates, the formula of each amount of a claim. */
  private readonly conversions: Map<Expression, Expression>;
  private readonly currency: Currency;
  /** An address for the whole contract, or else a column's letters. */
  private readonly places = new Map<Expression, string>();
  private readonly countingColumns = new Map<Expression, Expression>();
  private readonly tableRows = new Map<Table, number>();

  constructor(
    private readonly subject: Case,
    private readonly evaluated: Evaluated<ValuedClaim>,
  ) {
    this.currency = evaluated.sheet.currency;
    this.listings = lossSheets(subject, evaluated);
    this.conversions = conversionsOf(subject.contract.terms, evaluated.sheet);
  }

  /** Call it once, when all is in its place. */
  sheets(): Sheet[] {
    const { claim, risk, occurrence } = this.listings;
    claim.add('Left out because', ({ leftOut }) => leftOut, false);
    return [
      this.statement.sheet,
      this.terms.sheet,
      occurrence.sheet,
      ...(risk.items.length > 0 ? [risk.sheet] : []),
      claim.sheet,
    ];
  }

  /** Writes a line of the worksheet under its name. */
  addLine(line: Expression, label: string, note?: string): void {
    this.places.set(line, line.per === 'contract' ? this.addFigure(line, label, note) : this.addColumn(line, label));
  }

  cellOf(expression: Expression): string {
    const place = this.placeOf(expression);
    return expression.per === 'contract' ? place : place + ROW;
  }

  cellsOf({ per, operands: [operand] }: Expression): string | undefined {
    const { name, items } = this.listings[operand!.per as RowScope];
    // An input is there for the claims that are left out too, so it is summed through a column that knows which count.
    const column = this.placeOf(operand!.node.is === 'input' ? this.counting(operand!) : operand!);
    if (per !== 'contract') {
      const marks = operand!.per === 'risk' ? [FIRST_RISK, LAST_RISK] : [FIRST_CLAIM, LAST_CLAIM];
      return `${name}!${column}${marks[0]}:${column}${marks[1]}`;
    }
    return items.length === 0 ? undefined : `${name}!${column}2:${column}${items.length + 1}`;
  }

  range(table: Table, column: 'keys' | 'values', { first = 0, last = 0 } = {}): string {
    if (!this.tableRows.has(table)) this.addTable(table);
    const top = this.tableRows.get(table)!;
    const letter = column === 'keys' ? 'A' : 'B';
    const from = top + first;
    const to = top + table.values.length - 1 - last;
    return `${this.terms.name}!$${letter}$${from}${to === from ? '' : `:$${letter}$${to}`}`;
  }

  private listingOf(per: RowScope): Listing<Partial<GroupRow>> {
    return this.listings[per] as Listing<Partial<GroupRow>>;
  }

  private counting(input: Expression): Expression {
    const { label } = (input.node as { input: Input }).input;
    if (!this.countingColumns.has(input)) this.countingColumns.set(input, input.labelled(`${label} that counts`));
    return this.countingColumns.get(input)!;
  }

  private placeOf(expression: Expression): string {
    if (!this.places.has(expression)) {
      const { node } = expression;
      if (node.is === 'input') this.places.set(expression, this.addInput(expression, node.input));
      else if (node.is === 'constant')
        this.places.set(expression, this.addGiven(expression, node.label ?? STEP, node.note));
      else this.addLine(expression, node.is === 'line' ? (node.label ?? titleOf(node.name)) : STEP);
    }
    return this.places.get(expression)!;
  }

  private formula(expression: Expression): string {
    const { node, operands } = expression;
    return formulaOf(node.is === 'line' ? operands[0]! : expression, this).text;
  }

  private addGiven(expression: Expression, label: string, note?: string): string {
    const value = this.evaluated.evaluation.value(expression);
    return this.terms.add(label, givenCell(value, expression.unit, this.currency), note);
  }

  private addFigure(expression: Expression, label: string, note?: string): string {
    const value = orNothing(() => this.evaluated.evaluation.value(expression), expression);
    return this.statement.add(
      label,
      formulaCell(this.formula(expression), value, expression.unit, this.currency),
      note,
    );
  }

  private addInput(expression: Expression, input: Input): string {
    const { per, unit } = expression;
    if (per === 'contract') return this.addGiven(expression, input.label);
    const conversion = this.conversions.get(expression);
    if (conversion) return this.addColumn(conversion, input.label);
    const { claim } = this.listings;
    const cellIn = (column: Column, row: number | undefined): OutCell =>
      givenCell(
        row === undefined ? Ratio.ZERO : orNothing(() => valuesOf(column)(row), expression),
        unit,
        this.currency,
      );
    if (per !== 'claim' || input.source === 'inuring') {
      const column = this.evaluated.evaluation.column(expression);
      return this.listingOf(per).add(input.label, ({ place }) => cellIn(column, place));
    }
    const column = columnOfClaims(
      claim.items.map((row) => row.claim),
      input,
      this.subject.contract.terms,
    );
    return claim.add(input.label, (_, row) => cellIn(column, row - 2), unit !== 'text');
  }

  private addColumn(expression: Expression, heading: string): string {
    const { per, unit } = expression;
    const listing = this.listingOf(per as RowScope);
    const values = valuesOf(this.evaluated.evaluation.column(expression));
    const running = runningPartOf(expression);
    const body = running ? this.cellOf(running) : this.formula(expression);
    const nothing = unit === 'text' ? '' : Ratio.ZERO;
    let template = `IF(${COUNTS[per as RowScope]}${ROW}=1,${body},${unit === 'text' ? '""' : 0})`;
    const letters = listing.add(
      heading,
      ({ place, firstClaim, lastClaim, firstRisk, lastRisk }, row) => {
        const formula = template
          .replaceAll(ROW, String(row))
          .replaceAll(ROW_ABOVE, String(row - 1))
          .replaceAll(FIRST_CLAIM, String(firstClaim))
          .replaceAll(LAST_CLAIM, String(lastClaim))
          .replaceAll(FIRST_RISK, String(firstRisk))
          .replaceAll(LAST_RISK, String(lastRisk));
        const value = place === undefined ? nothing : orNothing(() => values(place), expression);
        return formulaCell(formula, value, unit, this.currency);
      },
      unit !== 'text',
    );
    // N takes the heading above the first row as 0.
    if (running) template = `N(${letters}${ROW_ABOVE})+${body}`;
    return letters;
  }

  private addTable(table: Table): void {
    const { label, keys, values, moneyKeys } = table;
    const { terms, currency } = this;
    terms.rows.push([{ heading: titleOf(label) }]);
    this.tableRows.set(table, terms.rows.length + 1);
    values.forEach((value, i) => {
      const key = givenCell(keys?.[i] ?? new Ratio(BigInt(i + 1)), moneyKeys ? 'money' : 'factor', currency);
      terms.add(key, givenCell(value, 'factor', currency));
    });
    terms.rows.push([]);
  }
}

/** For a running sum, or a line that is one, what each row adds. */
function runningPartOf({ node, operands: [operand] }: Expression): Expression | undefined {
  if (node.is === 'soFar') return operand;
  return node.is === 'line' ? runningPartOf(operand!) : undefined;
}
