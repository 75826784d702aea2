import { type Currency, grouped, type Ratio } from '#core';
import type { Expression } from '../expression.js';
import { NoValue, type Value } from '../operators/operator.js';
import { atom, type Phrase } from '../phrase.js';
import type { Evaluation } from './exact.js';

/** The worksheet's reading: the calculation with its figures filled in, so that a reader can follow with a calculator. */
export class Words {
  constructor(
    readonly evaluation: Evaluation,
    private readonly currency: Currency,
    private readonly factorText = (factor: Ratio): string => factor.toString(),
  ) {}

  of(expression: Expression): Phrase {
    const { node, operands } = expression;
    if (node.is === 'worded') return node.wording(this);
    if (node.is !== 'call') return atom(this.figure(expression));
    const parts = operands.map((operand) => this.of(operand));
    return node.operator.words(parts, () => this.figure(expression));
  }

  figure(expression: Expression, show = (value: Value) => this.shown(value, expression.unit === 'money')): string {
    try {
      return show(this.evaluation.value(expression));
    } catch (error) {
      // It stands in a branch that was not taken.
      if (error instanceof NoValue) return '…';
      throw error;
    }
  }

  shown(value: Value, isMoney: boolean): string {
    if (typeof value === 'string') return `"${value}"`;
    return isMoney ? grouped(this.currency.format(value.scaled(this.currency.digits))) : this.factorText(value);
  }

  isZero(expression: Expression): boolean {
    return this.evaluation.number(expression).sign === 0;
  }
}
