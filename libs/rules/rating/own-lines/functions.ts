import { grouped, nearest, quote, type Ratio, titleOf } from '#core';
import {
  AND,
  atom,
  call,
  type Expression,
  FormulaFault,
  IF,
  input,
  interpolationOf,
  lookupIn,
  MAX,
  MIN,
  nthOf,
  OR,
  ROUND,
  type Syntax,
  type Table,
} from '#rules/expressions';
import { inputFrom } from '../claims/inputs.js';
import { ANYTHING, Binder } from './binder.js';
import type { TableShape } from './names.js';

type Operands = [Syntax, Syntax, Syntax, ...Syntax[]];

interface FormulaFunction {
  usage: string;
  /** How many values it takes. */
  least: number;
  most: number;
  bind(operands: Operands, binder: Binder): Expression;
}

const SHAPES: Record<TableShape, string> = {
  list: 'a list of numbers',
  points: 'a list of [x, y] points',
  table: 'a table from text to number',
};

function nameIn(syntax: Syntax, what: string): string {
  if (syntax.is === 'name') return syntax.name;
  throw new FormulaFault(syntax.at, `The name of ${what} should stand here, without quotes.`);
}

/** A function whose first value names a table among the contract's values. */
function onTable(
  shape: TableShape,
  operatorOf: (table: Table) => Parameters<typeof call>[0],
  key: 'number' | 'text',
): FormulaFunction['bind'] {
  return ([first, second, ...rest], binder) => {
    const name = nameIn(first, SHAPES[shape]);
    const meaning = binder.names.lookUp(name, first.at);
    const operands = [binder[key](second), ...rest.map((each) => binder.number(each))];
    if ('unknown' in meaning) return call(MAX, operands, 'factor');
    if ('shape' in meaning && meaning.shape === shape) return call(operatorOf(meaning.table), operands, 'factor');
    throw new FormulaFault(first.at, `${name} is not ${SHAPES[shape]}. Give one in values.`);
  };
}

function extreme(name: 'MIN' | 'MAX'): FormulaFunction {
  return {
    usage: `${name}(a, b, ...)`,
    least: 2,
    most: Infinity,
    bind(operands, binder) {
      // In MIN(x, 250,500) the comma is surely a thousands separator.
      const split = operands.find(
        (each, i) =>
          each.is === 'number' && /^\d{3}(?:\.|$)/.test(each.written) && endsBefore(operands[i - 1], each.at - 1),
      );
      if (split) throw new FormulaFault(split.at - 1, 'This comma parts two values. Write numbers without separators.');
      return call(
        name === 'MIN' ? MIN : MAX,
        operands.map((each) => binder.number(each)),
      );
    },
  };
}

function endsBefore(syntax: Syntax | undefined, at: number): boolean {
  if (syntax?.is === 'operation') return endsBefore(syntax.operands.at(-1), at);
  return syntax?.is === 'number' && /^\d{1,3}$/.test(syntax.written) && syntax.at + syntax.written.length === at;
}

function junction(name: 'AND' | 'OR'): FormulaFunction {
  return {
    usage: `${name}(test, test, ...)`,
    least: 1,
    most: Infinity,
    bind: (operands, binder) =>
      call(
        name === 'AND' ? AND : OR,
        operands.map((each) => binder.test(each)),
        'factor',
      ),
  };
}

/** With all its decimals, which the worksheet's cents could hide. */
function shownExactly(amount: Expression): Expression {
  return amount.worded((words) => {
    const text = words.figure(amount, (value) => {
      const inCents = words.shown(value, true);
      const inFull = grouped((value as Ratio).toString());
      return amount.unit === 'money' && inFull.length <= inCents.length ? inCents : inFull;
    });
    return atom(text);
  });
}

function sum([operand]: Operands, { names, per, inSum }: Binder): Expression {
  if (inSum || per === 'claim') {
    const cure = inSum
      ? 'Give the inner sum a line of its own'
      : 'Use it in a line per occurrence, or for the whole contract';
    throw new FormulaFault(operand.at, `There is nothing here for SUM to add up. ${cure}.`);
  }
  const inner = new Binder(names, per === 'occurrence' ? 'claim' : 'claim or occurrence', true);
  const each = inner.number(operand);
  if (each.per !== 'contract') return per === 'occurrence' ? each.sumBy(per) : shownExactly(each.sumBy('contract'));
  if (inner.metUnknown) return ANYTHING;
  const cure = 'Name an amount of a claim, or a line with "per". To count claims, give one the formula 1.';
  throw new FormulaFault(operand.at, `SUM adds up claims or occurrences, and this is the same for all. ${cure}`);
}

const FUNCTIONS = new Map<string, FormulaFunction>(
  Object.entries<FormulaFunction>({
    MIN: extreme('MIN'),
    MAX: extreme('MAX'),
    AND: junction('AND'),
    OR: junction('OR'),
    IF: {
      usage: 'IF(test, then, otherwise)',
      least: 3,
      most: 3,
      bind([test, then, otherwise], binder) {
        const condition = binder.test(test);
        const branches = binder.alike(then, otherwise);
        if (branches.every((branch) => branch === ANYTHING)) return ANYTHING;
        const unit = (['text', 'money'] as const).find((each) => branches.some((branch) => branch.unit === each));
        return call(IF, [condition, ...branches], unit ?? 'factor');
      },
    },
    ROUND: {
      usage: 'ROUND(x, digits)',
      least: 2,
      most: 2,
      bind: ([x, digits], binder) => call(ROUND, [binder.number(x), binder.number(digits)]),
    },
    SUM: { usage: 'SUM(name)', least: 1, most: 1, bind: sum },
    NTH: { usage: 'NTH(list, n, otherwise)', least: 2, most: 3, bind: onTable('list', nthOf, 'number') },
    LOOKUP: { usage: 'LOOKUP(table, text, otherwise)', least: 2, most: 3, bind: onTable('table', lookupIn, 'text') },
    INTERPOLATE: {
      usage: 'INTERPOLATE(points, x)',
      least: 2,
      most: 2,
      bind: onTable('points', interpolationOf, 'number'),
    },
    PREVIOUS: {
      usage: 'PREVIOUS(name)',
      least: 1,
      most: 1,
      bind([line], { names }) {
        const name = nameIn(line, 'a line');
        const label = `${titleOf(name)} in the adjustment before`;
        return inputFrom('before', name, 'contract', names.unitOfLine(name, line.at), label);
      },
    },
    FROM: {
      usage: 'FROM("ID", name)',
      least: 2,
      most: 2,
      bind([id, line]) {
        if (id.is !== 'text') throw new FormulaFault(id.at, "A contract's id should stand here, in double quotes.");
        const name = nameIn(line, 'a line');
        const label = `${titleOf(name)} of ${id.value}`;
        return shownExactly(input({ source: 'other', name, of: id.value, label }, 'contract', 'money'));
      },
    },
  }),
);

export function functionUsages(): Record<string, string> {
  return Object.fromEntries([...FUNCTIONS].map(([name, { usage }]) => [name, usage]));
}

export function applyFunction({ name, operands, at }: Extract<Syntax, { is: 'function' }>, binder: Binder): Expression {
  const known = FUNCTIONS.get(name.toUpperCase());
  if (!known) {
    const all = [...FUNCTIONS.keys()];
    throw new FormulaFault(
      at,
      `There is no function ${quote(name)}. Did you mean "${nearest(name, all)}"? There are ${all.join(', ')}.`,
    );
  }
  if (operands.length < known.least || operands.length > known.most) {
    throw new FormulaFault(
      at,
      `${name} is given too ${operands.length < known.least ? 'few' : 'many'} values. Write ${known.usage}.`,
    );
  }
  return known.bind(operands as Operands, binder);
}
