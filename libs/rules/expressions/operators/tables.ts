import { quote, type Ratio } from '#core';
import { commonDenominator, isWhole, unitsOver, valuesOf } from '../column.js';
import { atom, SUM } from '../phrase.js';
import { folded, NoValue, numbers, type Operator, type Reader, type Table } from './operator.js';
import { floatOf } from '../float-of.js';

/** The nth of a list, from 1. Its operands are n and, if there is one, the value past the ends. */
export function nthOf(list: Table): Operator {
  const { label, values } = list;
  return {
    exact([n, otherwise]) {
      return (row) => {
        const place = n!(row) as Ratio;
        if (place.compare(place.round()) !== 0)
          throw new NoValue(`NTH takes a whole number, not ${place.toString()}. Round it.`);
        const found = values[Number(place.round()) - 1] ?? otherwise?.(row);
        if (found) return found;
        throw new NoValue(`${label} has no entry ${place.toString()}. Add it, or give NTH a third value.`);
      };
    },
    words: (_, result) => atom(result()),
    formula([, otherwise = atom('NA()')], cells) {
      if (values.length === 0) return otherwise;
      const n = cells.operand(0);
      return atom(
        `IF(AND(${n}>=1,${n}<=${values.length}),INDEX(${cells.range(list, 'values')},${n}),${otherwise.text})`,
      );
    },
    float({ slots, operands: [n, otherwise], result }) {
      const entries = values.map(floatOf);
      return () =>
        void (slots[result] = Number.isInteger(slots[n]) ? (entries[slots[n]! - 1] ?? slots[otherwise] ?? NaN) : NaN);
    },
  };
}

/** A table's number for a text. Its operands are the text and, if there is one, the value for any other text. */
export function lookupIn(table: Table): Operator {
  const keys = table.keys as readonly string[];
  const lacking = (text: string): never => {
    throw new NoValue(`${table.label} has no entry for ${quote(text)}. Add it, or give LOOKUP a third value.`);
  };
  const finder = <T>(entries: readonly T[], textAt: Reader<unknown>, otherwise: Reader<T> | undefined): Reader<T> => {
    const asWritten = new Map(keys.map((key, i) => [key, entries[i]!]));
    const anyCase = new Map(keys.map((key, i) => [folded(key), entries[i]!]));
    return (row) => {
      const text = textAt(row) as string;
      return asWritten.get(text) ?? anyCase.get(folded(text)) ?? otherwise?.(row) ?? lacking(text);
    };
  };
  return {
    exact: ([text, otherwise]) => finder(table.values, text!, otherwise),
    whole([text, otherwise]) {
      if (otherwise && !isWhole(otherwise)) return undefined;
      const denominator = commonDenominator([...table.values, otherwise].map((each) => each?.denominator ?? 1n));
      const entries = table.values.map((value) => value.numerator * (denominator / value.denominator));
      const others = otherwise ? unitsOver(otherwise, denominator) : undefined;
      return { denominator, units: finder(entries, valuesOf(text!), others) };
    },
    words: (_, result) => atom(result()),
    // VLOOKUP would take a * or a ? in the text for a wildcard.
    formula([, otherwise = atom('NA()')], cells) {
      const matches = `(${cells.range(table, 'keys')}=${cells.operand(0)})`;
      const found = `SUMPRODUCT(${matches}*${cells.range(table, 'values')})`;
      return atom(`IF(SUMPRODUCT(${matches}*1)=0,${otherwise.text},${found})`);
    },
    float({ slots, operands: [text, otherwise], result, codeOf }) {
      const entries = new Map(keys.map((key, i) => [codeOf(key), floatOf(table.values[i]!)]));
      entries.set(NaN, NaN);
      return () => void (slots[result] = entries.get(slots[text]!) ?? slots[otherwise] ?? NaN);
    },
  };
}

/** Linear between points that rise in x, and flat beyond the ends. */
export function interpolationOf(points: Table): Operator {
  const xs = points.keys as readonly Ratio[];
  const ys = points.values;
  return {
    exact(operands) {
      const [at] = numbers(operands);
      return (row) => {
        const x = at(row);
        const next = xs.findIndex((each) => x.compare(each) <= 0);
        if (next <= 0) return ys.at(next)!;
        const rise = ys[next]!.minus(ys[next - 1]!);
        const run = xs[next]!.minus(xs[next - 1]!);
        return ys[next - 1]!.plus(rise.times(x.minus(xs[next - 1]!)).over(run));
      };
    },
    words: ([x], result) => atom(`(${result()} at ${x!.text})`),
    // The first y, and of each stretch the part of its rise that x has passed.
    formula(_, cells) {
      const first = cells.range(points, 'values', { last: ys.length - 1 });
      if (ys.length === 1) return atom(first);
      const x = cells.operand(0);
      const from = cells.range(points, 'keys', { last: 1 });
      const to = cells.range(points, 'keys', { first: 1 });
      const rise = `(${cells.range(points, 'values', { first: 1 })}-${cells.range(points, 'values', { last: 1 })})`;
      const passed = `((${x}>=${to})+(${x}>${from})*(${x}<${to})*(${x}-${from})/(${to}-${from}))`;
      return { text: `${first}+SUMPRODUCT(${rise}*${passed})`, binding: SUM };
    },
    float({ slots, operands: [at], result }) {
      const across = xs.map(floatOf);
      const up = ys.map(floatOf);
      return () => {
        const x = Math.min(Math.max(slots[at]!, across[0]!), across.at(-1)!);
        let next = 0;
        while (x > across[next]!) next += 1;
        const slope = next === 0 ? 0 : (up[next]! - up[next - 1]!) / (across[next]! - across[next - 1]!);
        slots[result] = up[next]! + slope * (x - across[next]!);
      };
    },
  };
}
