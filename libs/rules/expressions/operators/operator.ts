import type { Ratio } from '#core';
import type { Column } from '../column.js';
import type { Phrase } from '../phrase.js';

/** A test gives 1 or 0, as it does in a spreadsheet's arithmetic. */
export type Value = Ratio | string;

/** Gives a value for a row. Nothing is worked out until it is called. */
export type Reader<T> = (row: number) => T;

/** Where a float step works: it reads its operands' places in `slots`, and writes the place `result`. */
export interface Floats {
  slots: Float64Array;
  operands: readonly [number, number, number, ...number[]];
  result: number;
  /** The number that stands for a text. */
  codeOf(this: void, text: string): number;
}

/** Constants in rows: a list has only values, and a table or points have a key beside each. */
export interface Table {
  label: string;
  keys?: readonly Value[];
  values: readonly Ratio[];
  /** Whether the keys are amounts of money. */
  moneyKeys?: boolean;
}

/** What a formula may ask of the workbook. */
export interface Cells {
  /** The address of a cell that holds an operand, for a formula that needs it more than once. */
  operand(index: number): string;
  /** The range of a table's keys or values, without some rows at either end. */
  range(table: Table, column: 'keys' | 'values', skipped?: { first?: number; last?: number }): string;
}

/** One step of arithmetic, with its readings side by side. */
export interface Operator {
  exact(operands: readonly Reader<Value>[]): Reader<Value>;
  /** A quicker `exact` for whole columns. It gives nothing where it does not apply. */
  whole?(operands: readonly Column[]): Column | undefined;
  words(operands: readonly Phrase[], result: () => string): Phrase;
  formula(operands: readonly Phrase[], cells: Cells): Phrase;
  /** A step that gives NaN where `exact` has no value. Without one, the float is that of the first operand. */
  float?(floats: Floats): () => void;
  /** Whether its value moves in many small steps, which no formula for a mean can follow. */
  stepped?: boolean;
}

/** An expression has no value for these inputs. Those who catch it add where that happened. */
export class NoValue extends Error {
  line?: string;
  /** Such as "claim K1". */
  row?: string;
}

/** The operands of an operator that was given only numbers. */
export function numbers(operands: readonly Reader<Value>[]): [Reader<Ratio>, Reader<Ratio>, ...Reader<Ratio>[]] {
  return operands as [Reader<Ratio>, Reader<Ratio>];
}

/** Texts are compared without regard to case, as in a spreadsheet. */
export function folded(text: string): string {
  return text.toLowerCase();
}
