import { grouped, Ratio } from '#core';
import {
  AS_NUMBER,
  atom,
  call,
  COMPARISONS,
  constant,
  type Expression,
  FormulaFault,
  type Scope,
  type Syntax,
  wholeNumber,
} from '#rules/expressions';
import { applyFunction } from './functions.js';
import type { Names, TableShape } from './names.js';

/** Stands for something whose meaning is not known, so that one fault does not bring others. */
export const ANYTHING = constant(Ratio.ONE, 'factor');

const READERS: Record<TableShape, string> = { list: 'NTH', points: 'INTERPOLATE', table: 'LOOKUP' };

/** Gives the names of one formula their meaning, and checks that each part fits where it stands. */
export class Binder {
  /** Whether it has read a name whose meaning is not known. */
  metUnknown = false;

  /** For the operand of a SUM over the whole contract, `per` is settled by the first name that it reads. */
  constructor(
    readonly names: Names,
    public per: Scope | 'claim or occurrence',
    readonly inSum = false,
  ) {}

  /** A number or a text. */
  value(syntax: Syntax): Expression {
    const expression = this.bind(syntax);
    const isTest =
      'sign' in syntax ? syntax.sign in COMPARISONS : syntax.is === 'function' && /^(?:and|or)$/i.test(syntax.name);
    return isTest ? call(AS_NUMBER, [expression]) : expression;
  }

  number(syntax: Syntax): Expression {
    return notText(this.value(syntax), syntax);
  }

  /** Something that holds unless it is zero. */
  test(syntax: Syntax): Expression {
    return notText(this.bind(syntax), syntax);
  }

  text(syntax: Syntax): Expression {
    const expression = this.value(syntax);
    if (expression.unit === 'text' || expression === ANYTHING) return expression;
    throw new FormulaFault(syntax.at, 'A text should stand here, and this is a number. Keep its column as text.');
  }

  /** Two values that must both be texts, or both numbers. */
  alike(first: Syntax, second: Syntax): [Expression, Expression] {
    const a = this.value(first);
    const b = this.value(second);
    if ((a.unit === 'text') === (b.unit === 'text') || a === ANYTHING || b === ANYTHING) return [a, b];
    throw new FormulaFault(second.at, 'One of the two is a text, and the other a number. Make them alike.');
  }

  private bind(syntax: Syntax): Expression {
    switch (syntax.is) {
      case 'number':
        return constant(syntax.value, 'factor').worded(() => atom(grouped(syntax.written)));
      case 'text':
        return constant(syntax.value, 'text');
      case 'name':
        return this.name(syntax.name, syntax.at);
      case 'function':
        return applyFunction(syntax, this);
      case 'operation':
        return this.operation(syntax.sign, syntax.operands as [Syntax, Syntax?]);
    }
  }

  private name(name: string, at: number): Expression {
    const meaning = this.names.lookUp(name, at);
    if ('unknown' in meaning) {
      this.metUnknown = true;
      return ANYTHING;
    }
    if ('shape' in meaning) {
      throw new FormulaFault(at, `${name} is not one number. Read it with ${READERS[meaning.shape]}(${name}, ...).`);
    }
    const { expression, isLine } = meaning;
    const { per } = expression;
    if (per !== 'contract' && this.per === 'claim or occurrence') this.per = per;
    if (per === this.per || (per === 'contract' && !isLine)) return expression;
    throw new FormulaFault(at, this.outOfReach(name, per));
  }

  private outOfReach(name: string, per: Scope): string {
    if (per === 'contract') {
      return `${name} is of the whole contract, and cannot be read for each ${this.per}. Use it outside the SUM, in a line for the whole contract.`;
    }
    if (this.inSum || this.per === 'claim')
      return `${name} is of each ${per}, and cannot be read for each ${this.per}.`;
    return `${name} is of each ${per}. Write SUM(${name}), or give this line "per": "${per}".`;
  }

  private operation(sign: string, [first, second]: [Syntax, Syntax?]): Expression {
    if (!second) {
      const operand = this.number(first);
      if (sign === '%') return operand.over(wholeNumber(100));
      return sign === '-' ? operand.negated() : operand;
    }
    if (sign === '=' || sign === '<>') return call(COMPARISONS[sign], this.alike(first, second), 'factor');
    const left = this.number(first);
    const right = this.number(second);
    if (sign === '+') return left.plus(right);
    if (sign === '-') return left.minus(right);
    if (sign === '*') return left.times(right);
    return sign === '/' ? left.over(right) : left.is(sign as keyof typeof COMPARISONS, right);
  }
}

function notText(expression: Expression, syntax: Syntax): Expression {
  if (expression.unit !== 'text') return expression;
  const what = syntax.is === 'name' ? syntax.name : 'This';
  const cure = 'Compare it with = or <>, or turn it into a number with LOOKUP.';
  throw new FormulaFault(syntax.at, `${what} is text, and a number should stand here. ${cure}`);
}
