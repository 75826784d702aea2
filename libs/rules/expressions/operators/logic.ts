import type { Ratio } from '#core';
import { aligned, type Column, isWhole, valuesOf } from '../column.js';
import { applied, COMPARISON, infix } from '../phrase.js';
import { folded, type Operator, type Reader, type Value } from './operator.js';

/** Floats this close, as a part of their size, stand for the same amount. */
const SAME = 1e-12;

function holds(value: Value): boolean {
  return (value as Ratio).numerator !== 0n;
}

function testOf(column: Column): Reader<boolean> {
  if (!isWhole(column)) return (row) => holds(column.values(row));
  const { units } = column;
  return (row) => units(row) !== 0n;
}

function columnOf(test: Reader<boolean>): Column {
  return { denominator: 1n, units: (row) => (test(row) ? 1n : 0n) };
}

/** Below zero if the first is less. Texts are only ever equal or not. */
function order(a: Value, b: Value): number {
  if (typeof a !== 'string') return a.compare(b as Ratio);
  return a === b || folded(a) === folded(b as string) ? 0 : 1;
}

function comparison(sign: string, shown: string, accepts: (order: number) => boolean): Operator {
  const compare = ([a, b]: readonly Reader<Value>[]): Column => columnOf((row) => accepts(order(a!(row), b!(row))));
  const whenLess = accepts(-1) ? 1n : 0n;
  const whenEqual = accepts(0) ? 1n : 0n;
  const whenMore = accepts(1) ? 1n : 0n;
  return {
    exact: (operands) => valuesOf(compare(operands)),
    whole(operands) {
      const [a, b] = aligned(operands)?.readers ?? [];
      if (!a || !b) return compare(operands.map(valuesOf));
      const units = (row: number): bigint => {
        const first = a(row);
        const second = b(row);
        if (first === second) return whenEqual;
        return first < second ? whenLess : whenMore;
      };
      return { denominator: 1n, units };
    },
    words: infix(` ${shown} `, COMPARISON),
    formula: infix(sign, COMPARISON),
    float({ slots, operands: [a, b], result }) {
      return () => {
        const gap = slots[a]! - slots[b]!;
        slots[result] = Number.isNaN(gap)
          ? NaN
          : Number(accepts(Math.abs(gap) <= SAME * Math.abs(slots[a]!) ? 0 : gap));
      };
    },
  };
}

export const COMPARISONS = {
  '=': comparison('=', '=', (order) => order === 0),
  '<>': comparison('<>', '≠', (order) => order !== 0),
  '<': comparison('<', '<', (order) => order < 0),
  '<=': comparison('<=', '≤', (order) => order <= 0),
  '>': comparison('>', '>', (order) => order > 0),
  '>=': comparison('>=', '≥', (order) => order >= 0),
};

export const IF: Operator = {
  exact([condition, then, otherwise]) {
    return (row) => (holds(condition!(row)) ? then!(row) : otherwise!(row));
  },
  whole([condition, ...branches]) {
    const common = aligned(branches);
    if (!common) return undefined;
    const test = testOf(condition!);
    const [then, otherwise] = common.readers;
    return { denominator: common.denominator, units: (row) => (test(row) ? then!(row) : otherwise!(row)) };
  },
  words: applied('IF', ', '),
  formula: applied('IF', ','),
  float({ slots, operands: [condition, then, otherwise], result }) {
    return () => {
      const taken = slots[condition] === 0 ? otherwise : then;
      slots[result] = Number.isNaN(slots[condition]) ? NaN : slots[taken]!;
    };
  },
};

/** As in a spreadsheet, every operand is worked out, even once the answer is known. */
function junction(name: string, accepts: (holding: number, all: number) => boolean): Operator {
  const whole = (operands: readonly Column[]): Column => {
    const tests = operands.map(testOf);
    return columnOf((row) => {
      let holding = 0;
      for (const test of tests) if (test(row)) holding += 1;
      return accepts(holding, tests.length);
    });
  };
  return {
    exact: (operands) => valuesOf(whole(operands.map((values) => ({ values })))),
    whole,
    words: applied(name, ', '),
    formula: (operands) => ({ ...applied(name, ',')(operands), binding: COMPARISON }),
    float({ slots, operands, result }) {
      return () => {
        const holding = operands.reduce((count, each) => count + Math.abs(Math.sign(slots[each]!)), 0);
        slots[result] = Number.isNaN(holding) ? NaN : Number(accepts(holding, operands.length));
      };
    },
  };
}

export const AND = junction('AND', (holding, all) => holding === all);
export const OR = junction('OR', (holding) => holding > 0);

/** A test that is used as a number. A spreadsheet would keep TRUE in the cell, and its sums pass over that. */
export const AS_NUMBER: Operator = {
  exact: ([test]) => test!,
  whole: ([test]) => test,
  words: ([test]) => test!,
  formula: ([test]) => applied('IF', ',')([test!, { text: '1,0', binding: COMPARISON }]),
};
