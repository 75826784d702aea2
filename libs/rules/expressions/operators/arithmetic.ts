import { powerOfTen, Ratio } from '#core';
import { aligned, type Column, isWhole, type WholeColumn } from '../column.js';
import { applied, atom, ATOM, enclosed, infix, LOOSE, PRODUCT, SUM } from '../phrase.js';
import { NoValue, numbers, type Operator, type Reader } from './operator.js';

const MAX_DIGITS = 15;
/** Past this, a column is worked out in fractions, which can be reduced. */
const LARGEST_DENOMINATOR = powerOfTen(60);

/** `whole` for an operator that works on two columns over one denominator. */
function onAligned(combine: (a: Reader<bigint>, b: Reader<bigint>) => Reader<bigint>): Operator['whole'] {
  return (operands) => {
    const common = aligned(operands);
    return common && { denominator: common.denominator, units: common.readers.reduce((a, b) => combine(a, b)) };
  };
}

function wholeUnlessTooFine(denominator: bigint, units: Reader<bigint>): Column | undefined {
  return denominator > LARGEST_DENOMINATOR ? undefined : { denominator, units };
}

export const ADD: Operator = {
  exact(operands) {
    const [a, b] = numbers(operands);
    return (row) => a(row).plus(b(row));
  },
  whole: onAligned((a, b) => (row) => a(row) + b(row)),
  words: infix(' + ', SUM),
  formula: infix('+', SUM),
  float({ slots, operands: [a, b], result }) {
    return () => void (slots[result] = slots[a]! + slots[b]!);
  },
};

export const SUBTRACT: Operator = {
  exact(operands) {
    const [a, b] = numbers(operands);
    return (row) => a(row).minus(b(row));
  },
  whole: onAligned((a, b) => (row) => a(row) - b(row)),
  words: infix(' − ', SUM),
  formula: infix('-', SUM),
  float({ slots, operands: [a, b], result }) {
    return () => void (slots[result] = slots[a]! - slots[b]!);
  },
};

export const NEGATE: Operator = {
  exact(operands) {
    const [a] = numbers(operands);
    return (row) => a(row).negated();
  },
  whole([a]) {
    if (!isWhole(a!)) return undefined;
    const { denominator, units } = a;
    return { denominator, units: (row) => -units(row) };
  },
  words: ([a]) => ({ text: `−${enclosed(a!, ATOM)}`, binding: SUM }),
  formula: ([a]) => ({ text: `-${enclosed(a!, ATOM)}`, binding: SUM }),
  float({ slots, operands: [a], result }) {
    return () => void (slots[result] = -slots[a]!);
  },
};

export const MULTIPLY: Operator = {
  exact(operands) {
    const [a, b] = numbers(operands);
    return (row) => a(row).times(b(row));
  },
  whole([a, b]) {
    if (!isWhole(a!) || !isWhole(b!)) return undefined;
    const left = a.units;
    const right = b.units;
    return wholeUnlessTooFine(a.denominator * b.denominator, (row) => left(row) * right(row));
  },
  words: infix(' × ', PRODUCT),
  formula: infix('*', PRODUCT),
  float({ slots, operands: [a, b], result }) {
    return () => void (slots[result] = slots[a]! * slots[b]!);
  },
};

export const DIVIDE: Operator = {
  exact(operands) {
    const [a, b] = numbers(operands);
    return (row) => {
      const dividend = a(row);
      const divisor = b(row);
      if (divisor.sign === 0) throw new NoValue('It divides by zero. Guard the division with IF.');
      // A division that comes out even keeps its denominator, so that a sum of many stays short.
      const scaled = dividend.numerator * divisor.denominator;
      if (scaled % divisor.numerator === 0n) return new Ratio(scaled / divisor.numerator, dividend.denominator);
      return dividend.over(divisor);
    };
  },
  whole([a, b]) {
    if (!isWhole(a!) || !isWhole(b!) || !b.fixed) return undefined;
    const inverse = Ratio.ONE.over(new Ratio(b.fixed, b.denominator));
    const { units } = a;
    return wholeUnlessTooFine(a.denominator * inverse.denominator, (row) => units(row) * inverse.numerator);
  },
  words: infix(' ÷ ', PRODUCT),
  formula: infix('/', PRODUCT),
  float({ slots, operands: [a, b], result }) {
    return () => void (slots[result] = slots[a]! / (slots[b]! || NaN));
  },
};

function extreme(operands: Parameters<Operator['exact']>[0], sign: 1 | -1): Reader<Ratio> {
  return numbers(operands).reduce((a, b) => (row) => {
    const first = a(row);
    const second = b(row);
    return second.compare(first) === sign ? second : first;
  });
}

export const MIN: Operator = {
  exact: (operands) => extreme(operands, -1),
  whole: onAligned((a, b) => (row) => {
    const first = a(row);
    const second = b(row);
    return second < first ? second : first;
  }),
  words: applied('MIN', ', '),
  formula: applied('MIN', ','),
  float({ slots, operands, result }) {
    const [a, b] = operands;
    if (operands.length === 2) return () => void (slots[result] = Math.min(slots[a]!, slots[b]!));
    return () => void (slots[result] = Math.min(...operands.map((each) => slots[each]!)));
  },
};

export const MAX: Operator = {
  exact: (operands) => extreme(operands, 1),
  whole: onAligned((a, b) => (row) => {
    const first = a(row);
    const second = b(row);
    return second > first ? second : first;
  }),
  words: applied('MAX', ', '),
  formula: applied('MAX', ','),
  float({ slots, operands, result }) {
    const [a, b] = operands;
    if (operands.length === 2) return () => void (slots[result] = Math.max(slots[a]!, slots[b]!));
    return () => void (slots[result] = Math.max(...operands.map((each) => slots[each]!)));
  },
};

export const AT_MOST: Operator = {
  ...MIN,
  words: ([value, bound]) => ({ text: `${value!.text}, at most ${bound!.text}`, binding: LOOSE }),
};

export const AT_LEAST: Operator = {
  ...MAX,
  words: ([value, bound]) => ({ text: `${value!.text}, at least ${bound!.text}`, binding: LOOSE }),
};

function nearestMultiple(value: Ratio, step: Ratio): Ratio {
  return step.times(value.over(step).round());
}

function nearestMultiples({ denominator, units }: WholeColumn, step: Ratio): Column {
  const divisor = denominator * step.numerator;
  return {
    denominator: step.denominator,
    units: (row) => new Ratio(units(row) * step.denominator, divisor).round() * step.numerator,
  };
}

/** The rounding of a line. A spreadsheet rounds twice: first away from float noise, which could tip an exact half. */
export function roundingTo(step: Ratio): Operator {
  return {
    exact(operands) {
      const [a] = numbers(operands);
      return (row) => nearestMultiple(a(row), step);
    },
    whole: ([a]) => (isWhole(a!) ? nearestMultiples(a, step) : undefined),
    words: ([a]) => a!,
    formula([a]) {
      const unit = step.toString();
      const decimals = /^(?:1|0\.(0*1))$/.exec(unit);
      if (!decimals) return { text: `ROUND(ROUND(${enclosed(a!, PRODUCT)}/${unit},5),0)*${unit}`, binding: PRODUCT };
      const digits = decimals[1]?.length ?? 0;
      return atom(`ROUND(ROUND(${a!.text},${digits + 5}),${digits})`);
    },
  };
}

function stepOf(digits: Ratio): Ratio {
  const count = Number(digits.round());
  if (digits.compare(digits.round()) !== 0 || Math.abs(count) > MAX_DIGITS) {
    throw new NoValue(`ROUND takes a whole number of digits from -${MAX_DIGITS} to ${MAX_DIGITS}. Correct it.`);
  }
  return count < 0 ? new Ratio(powerOfTen(-count)) : new Ratio(1n, powerOfTen(count));
}

export const ROUND: Operator = {
  exact(operands) {
    const [a, digits] = numbers(operands);
    return (row) => nearestMultiple(a(row), stepOf(digits(row)));
  },
  whole([a, digits]) {
    if (!isWhole(a!) || !isWhole(digits!) || digits.fixed === undefined) return undefined;
    return nearestMultiples(a, stepOf(new Ratio(digits.fixed, digits.denominator)));
  },
  words: applied('ROUND', ', '),
  formula: ([a, digits]) => atom(`ROUND(ROUND(${a!.text},${digits!.text}+7),${digits!.text})`),
  float({ slots, operands: [a, digits], result }) {
    return () => {
      const scale = 10 ** slots[digits]!;
      slots[result] = (Math.sign(slots[a]!) * Math.round(Math.abs(slots[a]!) * scale)) / scale;
    };
  },
  stepped: true,
};
