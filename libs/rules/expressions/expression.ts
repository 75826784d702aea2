import { Ratio } from '#core';
import { ADD, AT_LEAST, AT_MOST, DIVIDE, MULTIPLY, NEGATE, roundingTo, SUBTRACT } from './operators/arithmetic.js';
import { COMPARISONS, IF } from './operators/logic.js';
import type { Operator, Value } from './operators/operator.js';
import { ATOM, LOOSE, OMITTED, type Phrase } from './phrase.js';
import type { Words } from './readings/words.js';

/** What an expression has one value for. A risk is the claims of one occurrence that fall on one insured thing. */
export type Scope = 'contract' | 'occurrence' | 'risk' | 'claim';
export type Unit = 'money' | 'factor' | 'text';

/** A figure that the terms do not hold. Whoever reads the expression supplies it. */
export interface Input {
  source: string;
  name: string;
  /** The contract that it is of, if that is another. */
  of?: string;
  label: string;
}

export interface Naming {
  name: string;
  label?: string;
  /** Set for a line that a user wrote. Its values are held to the limits on numbers. */
  own?: boolean;
}

export type Wording = (words: Words) => Phrase;

export type Node =
  | { is: 'constant'; value: Value; label?: string; note?: string }
  | { is: 'input'; input: Input }
  | { is: 'call'; operator: Operator }
  /** Over the claims, risks or occurrences that make up something larger. */
  | { is: 'sum' }
  /** The sum up to and including each occurrence, in order of loss date and then of id. */
  | { is: 'soFar' }
  | ({ is: 'line' } & Naming)
  /** The same value, in other words. */
  | { is: 'worded'; wording: Wording };

type Optional = Expression | undefined;

/**
 * A calculation as a tree. `readings` turns it into an exact amount, words, a spreadsheet formula and a float function.
 * An operand that is undefined is a term that the contract does not have, and changes nothing.
 */
export class Expression {
  constructor(
    readonly node: Node,
    readonly operands: readonly Expression[],
    readonly per: Scope,
    readonly unit: Unit,
  ) {}

  plus(...others: Optional[]): Expression {
    return this.chain(ADD, others);
  }

  minus(...others: Optional[]): Expression {
    return this.chain(SUBTRACT, others);
  }

  times(...others: Optional[]): Expression {
    return this.chain(MULTIPLY, others);
  }

  over(divisor: Expression): Expression {
    return call(DIVIDE, [this, divisor], divisor.unit === 'money' ? 'factor' : this.unit);
  }

  negated(): Expression {
    return call(NEGATE, [this]);
  }

  atLeast(minimum: Optional): Expression {
    return this.chain(AT_LEAST, [minimum]);
  }

  atMost(maximum: Optional): Expression {
    return this.chain(AT_MOST, [maximum]);
  }

  between(minimum: Optional, maximum: Optional): Expression {
    return this.atLeast(minimum).atMost(maximum);
  }

  /** The part that lies above a point, or nothing. */
  above(point: Optional): Expression {
    return point ? this.minus(point).atLeast(ZERO) : this;
  }

  is(comparison: keyof typeof COMPARISONS, other: Expression): Expression {
    return call(COMPARISONS[comparison], [this, other], 'factor');
  }

  /** To the nearest multiple of a step, halves away from zero. Floats leave this out. */
  roundedTo(step: Ratio): Expression {
    return call(roundingTo(step), [this]);
  }

  sumBy(per: Exclude<Scope, 'claim'>): Expression {
    return new Expression({ is: 'sum' }, [this], per, this.unit);
  }

  soFar(): Expression {
    return new Expression({ is: 'soFar' }, [this], 'occurrence', this.unit);
  }

  /** A step with a cell, or a column, of its own in the workbook. */
  labelled(label: string): Expression {
    return named({ name: label, label }, this, this.per, this.unit);
  }

  worded(wording: Wording): Expression {
    return new Expression({ is: 'worded', wording }, [this], this.per, this.unit);
  }

  /** In words it stands as its value, with what it is after it: "100.00 subject premium". */
  shownAs(what = ''): Expression {
    return this.worded((words) => ({ text: `${words.figure(this)} ${what}`.trimEnd(), binding: ATOM }));
  }

  /** A remark after its words. */
  noted(remark: string): Expression {
    return this.worded((words) => ({ text: words.of(this).text + remark, binding: LOOSE }));
  }

  /** The words of a sum leave it out when it is zero. */
  unlessZero(): Expression {
    return this.worded((words) => (words.isZero(this) ? OMITTED : words.of(this)));
  }

  /** Other words for when it, or what it rests on, is zero. */
  ifZero(text: string, basis: Expression = this): Expression {
    return this.worded((words) => (words.isZero(basis) ? { text, binding: LOOSE } : words.of(this)));
  }

  private chain(operator: Operator, others: readonly Optional[]): Expression {
    return others.reduce<Expression>((left, right) => (right ? call(operator, [left, right]) : left), this);
  }
}

export function call(operator: Operator, operands: readonly Expression[], unit?: Unit): Expression {
  let per: Scope = 'contract';
  let natural: Unit = 'factor';
  for (const operand of operands) {
    if (operand.per !== 'contract') per = operand.per;
    if (operand.unit === 'money') natural = 'money';
  }
  return new Expression({ is: 'call', operator }, operands, per, unit ?? natural);
}

/** With a label it has a cell of its own in the workbook, where the reader can change it. */
export function constant(value: Value, unit: Unit, label?: string, note?: string): Expression {
  return new Expression({ is: 'constant', value, label, note }, [], 'contract', unit);
}

export function wholeNumber(value: number, label?: string): Expression {
  return constant(new Ratio(BigInt(value)), 'factor', label);
}

export const ZERO = wholeNumber(0);
export const ONE = wholeNumber(1);

export function input(of: Input, per: Scope, unit: Unit): Expression {
  return new Expression({ is: 'input', input: of }, [], per, unit);
}

export function named(naming: Naming, expression: Expression, per: Scope, unit: Unit): Expression {
  return new Expression({ is: 'line', ...naming }, [expression], per, unit);
}

/** Only the branch that is taken is worked out. */
export function when(condition: Expression, then: Expression, otherwise: Expression): Expression {
  return call(IF, [condition, then, otherwise], then.unit === 'factor' ? otherwise.unit : then.unit);
}

/** A template tag for `worded`. An expression in it stands as its own words. */
export function say(texts: TemplateStringsArray, ...parts: (Expression | string)[]): Wording {
  return (words) => {
    const said = parts.map((part, i) => (typeof part === 'string' ? part : words.of(part).text) + texts[i + 1]!);
    return { text: texts[0]! + said.join(''), binding: LOOSE };
  };
}

/** All that some expressions are made of, each part before what uses it. It does not look inside those that `stopsAt`. */
export function partsOf(roots: readonly Expression[], stopsAt?: (part: Expression) => boolean): Expression[] {
  const parts: Expression[] = [];
  const seen = new Set<Expression>();
  // A loop, as hundreds of lines that each read the last would overflow the call stack.
  const pending = roots.map((expression) => ({ expression, opened: false })).reverse();
  for (let next = pending.pop(); next; next = pending.pop()) {
    const { expression, opened } = next;
    if (opened) parts.push(expression);
    if (seen.has(expression)) continue;
    seen.add(expression);
    pending.push({ expression, opened: true });
    if (stopsAt?.(expression)) continue;
    for (const operand of expression.operands.toReversed()) pending.push({ expression: operand, opened: false });
  }
  return parts;
}
