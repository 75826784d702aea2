import { powerOfTen, Ratio } from '#core';
import { type Column, fixedColumn, greatestCommonDivisor, isWhole, storedUnits, valuesOf } from '../column.js';
import type { Expression, Input, Scope } from '../expression.js';
import { NoValue, type Reader, type Value } from '../operators/operator.js';
import { runningSum, sumByGroup, sumOfRows } from './sums.js';

/** Limits on the value of a line that a user wrote. Without them, lines that square each other would never end. */
export const NUMBER_LIMITS = { wholeDigits: 15, fractionDigits: 1000 };
const TOO_LARGE = powerOfTen(NUMBER_LIMITS.wholeDigits);
const TOO_FINE = powerOfTen(NUMBER_LIMITS.fractionDigits);
const WORTH_REDUCING = powerOfTen(40);

export type RowScope = Exclude<Scope, 'contract'>;

/** The claims, their occurrences, and the other inputs of one calculation. */
export interface Data {
  count(per: RowScope): number;
  value(input: Input): Value;
  column(input: Input): Column;
  /** For each claim or risk, the row of the risk or occurrence that it is part of. */
  groupsOf(part: RowScope, whole: RowScope): ArrayLike<number>;
  /** The rows of the occurrences, by loss date and then by id. */
  inTurn(): readonly number[];
  /** Such as "claim K1". */
  nameOf(per: RowScope, row: number): string;
}

/** The exact reading: fractions, with no rounding but what the expression states. */
export class Evaluation {
  private readonly values = new Map<Expression, Value>();
  private readonly columns = new Map<Expression, Column>();

  constructor(readonly data: Data) {}

  number(expression: Expression): Ratio {
    return this.value(expression) as Ratio;
  }

  /** Of an expression for the whole contract. */
  value(expression: Expression): Value {
    const { node, operands } = expression;
    if (node.is === 'constant') return node.value;
    if (node.is === 'input') return this.data.value(node.input);
    if (node.is === 'worded') return this.value(operands[0]!);
    if (node.is === 'call') return node.operator.exact(operands.map((operand) => () => this.value(operand)))(0);
    let value = this.values.get(expression);
    if (value === undefined) {
      value = node.is === 'line' && node.own ? this.ownValue(node.name, operands[0]!) : this.firstValue(expression);
      this.values.set(expression, value);
    }
    return value;
  }

  /** Of an expression for each claim or occurrence. */
  column(expression: Expression): Column {
    let column = this.columns.get(expression);
    if (!column) {
      column = this.orFailing(() => this.firstColumn(expression), expression);
      this.columns.set(expression, column);
    }
    return column;
  }

  /** The rows for which a test holds. */
  rowsWhere(test: Expression): number[] {
    const { units } = this.column(test) as { units: Reader<bigint> };
    const count = this.data.count(test.per as RowScope);
    const rows: number[] = [];
    for (let row = 0; row < count; row++) if (units(row) !== 0n) rows.push(row);
    return rows;
  }

  numberAt(expression: Expression, row: number): Ratio {
    return valuesOf(this.column(expression))(row) as Ratio;
  }

  private firstValue({ node, operands: [operand] }: Expression): Value {
    if (node.is === 'line') return this.value(operand!);
    const per = operand!.per as RowScope;
    return this.overRows(operand!, per, (column) => sumOfRows(column, this.data.count(per)));
  }

  private ownValue(name: string, formula: Expression): Value {
    return inLine(name, () => withinLimits(this.value(formula)));
  }

  private firstColumn(expression: Expression): Column {
    const { node, operands, per } = expression;
    const { data } = this;
    const operand = operands[0]!;
    if (per === 'contract') return fixedColumn(this.value(expression));
    switch (node.is) {
      case 'input':
        return data.column(node.input);
      case 'call': {
        const columns = operands.map((each) => this.column(each));
        return node.operator.whole?.(columns) ?? { values: node.operator.exact(columns.map(valuesOf)) };
      }
      case 'sum': {
        const part = operand.per === 'risk' ? 'risk' : 'claim';
        return this.overRows(operand, part, (column) => sumByGroup(column, data.groupsOf(part, per), data.count(per)));
      }
      case 'soFar':
        return runningSum(this.column(operand), data.inTurn());
      default:
        if (node.is !== 'line' || !node.own) return this.column(operand);
        return inLine(node.name, () => this.overRows(operand, per, (column) => stored(column, data.count(per))));
    }
  }

  /** A part without a value is a fault only for a row that comes to use it, as IF may pass it by. */
  private orFailing(make: () => Column, { node }: Expression): Column {
    try {
      return make();
    } catch (error) {
      if (!(error instanceof NoValue) || node.is === 'line') throw error;
      return {
        values() {
          throw error;
        },
      };
    }
  }

  /** Goes through the rows of an expression. If one has no value, the fault names it. */
  private overRows<Result>(expression: Expression, per: RowScope, use: (column: Column) => Result): Result {
    const column = this.column(expression);
    try {
      return use(column);
    } catch (error) {
      if (error instanceof NoValue) error.row ??= this.firstFailing(column, per);
      throw error;
    }
  }

  // Searched for afterwards, so that sound rows pay nothing for it.
  private firstFailing(column: Column, per: RowScope): string | undefined {
    const valueAt = valuesOf(column);
    for (let row = 0; row < this.data.count(per); row++) {
      try {
        withinLimits(valueAt(row));
      } catch {
        return this.data.nameOf(per, row);
      }
    }
    return undefined;
  }
}

function inLine<Result>(name: string, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    if (error instanceof NoValue) error.line ??= name;
    throw error;
  }
}

function tooLarge(): never {
  throw new NoValue(
    `Its value has more than ${NUMBER_LIMITS.wholeDigits} digits before the decimals. Check the formula.`,
  );
}

function withinLimits(value: Value): Value {
  if (typeof value === 'string') return value;
  const { numerator, denominator } = value;
  if ((numerator < 0n ? -numerator : numerator) >= TOO_LARGE * denominator) tooLarge();
  if (denominator < WORTH_REDUCING) return value;
  // Reducing takes quadratic time, so it is not tried on what is hopeless.
  const common = denominator < TOO_FINE * TOO_FINE ? greatestCommonDivisor(numerator, denominator) : 1n;
  if (denominator / common < TOO_FINE) return new Ratio(numerator / common, denominator / common);
  throw new NoValue(`Its exact value is a fraction of more than ${NUMBER_LIMITS.fractionDigits} digits. Use ROUND.`);
}

function stored(column: Column, count: number): Column {
  if (!isWhole(column)) {
    const values = Array.from({ length: count }, (_, row) => withinLimits(column.values(row)));
    return { values: (row) => values[row]! };
  }
  const { denominator, units } = column;
  const highest = TOO_LARGE * denominator;
  const lowest = -highest;
  const checked = (row: number): bigint => {
    const value = units(row);
    return value < highest && value > lowest ? value : tooLarge();
  };
  return { denominator, units: storedUnits(count, checked) };
}
