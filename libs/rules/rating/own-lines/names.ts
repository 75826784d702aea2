import { grouped, nearest, quote, Ratio, titleOf } from '#core';
import { atom, constant, type Expression, FormulaFault, type Scope, type Table, type Value } from '#rules/expressions';
import { ADJUSTMENT, CLAIM_AMOUNTS, DAYS, inputFrom, STATUS } from '../claims/inputs.js';
import type { CommonTerms } from '../terms/common-terms.js';
import type { OwnLine } from './own-terms.js';
import type { StatedValue } from './values.js';

export type OwnTerms = Pick<CommonTerms, 'lines' | 'values' | 'columns' | 'facts'>;
export type TableShape = 'list' | 'points' | 'table';

/** What a name stands for. `what` is for messages. */
export type Meaning = { what: string } & (
  | { expression: Expression; isLine?: boolean }
  | { shape: TableShape; table: Table }
  /** Of a line that has a fault, or of a name that a plan leaves to its contracts. It fits anywhere. */
  | { unknown: true }
);

export const UNKNOWN: Meaning = { what: 'a line', unknown: true };

/** A number that may be money or a factor, shown in full. */
export function inFull(number: Expression): Expression {
  return number.worded((words) => atom(words.figure(number, (value: Value) => grouped(value.toString()))));
}

function meaningOf(name: string, value: StatedValue): Meaning {
  const what = 'a value';
  const label = titleOf(name);
  const numbers = (texts: string[]): Ratio[] => texts.map((text) => Ratio.of(text));
  if (typeof value === 'string') return { what, expression: inFull(constant(Ratio.of(value), 'factor', label)) };
  if (!Array.isArray(value)) {
    return {
      what,
      shape: 'table',
      table: { label: name, keys: Object.keys(value), values: numbers(Object.values(value)) },
    };
  }
  if (!Array.isArray(value[0]))
    return { what, shape: 'list', table: { label: name, values: numbers(value as string[]) } };
  const points = value as [string, string][];
  const table = { label: name, keys: numbers(points.map(([x]) => x)), values: numbers(points.map(([, y]) => y)) };
  return { what, shape: 'points', table };
}

const COLUMN_UNITS = { text: 'text', amount: 'money', number: 'factor' } as const;

/** The names that a contract's lines can read, as far as they have been worked out. */
export class Names {
  /** Names that stand twice. */
  readonly clashes: { term: string; message: string }[] = [];
  private readonly meanings = new Map<string, Meaning>();
  /** The lines that have not been reached yet, the one in hand first. */
  private coming: OwnLine[];

  /** With `isPlan`, a name that is not known is left for each contract to give. */
  constructor(
    { lines = [], values = {}, columns = {}, facts = [] }: OwnTerms,
    figures: ReadonlyMap<string, Expression>,
    private readonly isPlan = false,
  ) {
    this.coming = lines;
    const builtIn = { ...CLAIM_AMOUNTS, status: STATUS };
    for (const [name, expression] of Object.entries(builtIn))
      this.meanings.set(name, { what: 'a part of every claim', expression });
    this.meanings.set('adjustment', { what: "the adjustment's number", expression: ADJUSTMENT });
    this.meanings.set('days', { what: 'the days in the period', expression: DAYS });
    for (const [name, expression] of figures) {
      this.meanings.set(name, { what: "a line of the contract's kind", expression, isLine: true });
    }
    for (const [name, value] of Object.entries(values)) this.add('values', name, meaningOf(name, value));
    for (const [name, type] of Object.entries(columns)) {
      this.add('columns', name, {
        what: 'a column',
        expression: inputFrom('column', name, 'claim', COLUMN_UNITS[type]),
      });
    }
    for (const name of facts) {
      this.add('facts', name, { what: 'a fact', expression: inFull(inputFrom('fact', name, 'contract', 'factor')) });
    }
  }

  /** What each name stands for, in words. */
  get described(): Record<string, string> {
    return Object.fromEntries([...this.meanings].map(([name, { what }]) => [name, what]));
  }

  /** Gives the line in hand its meaning, and turns to the next. */
  define(meaning: Meaning): void {
    const [{ name }, ...rest] = this.coming as [OwnLine];
    this.coming = rest;
    // The one name that may stand twice: a contract's own total takes the place of its kind's.
    if (name === 'total' && this.meanings.get(name)?.what === "a line of the contract's kind")
      this.meanings.delete(name);
    this.add('lines', name, meaning);
  }

  lookUp(name: string, at: number): Meaning {
    const meaning = this.meanings.get(name);
    if (meaning) return meaning;
    const ahead = this.coming.findIndex((line) => line.name === name);
    // A plan's total may read that of a kind.
    if (this.isPlan && (ahead < 0 || name === 'total')) return UNKNOWN;
    if (ahead < 0) throw this.notKnown(name, at, [...this.meanings.keys()]);
    const loop =
      ahead === 0 ? `${name} reads itself, which is a loop.` : `${name} comes later, and to read it could make a loop.`;
    const cure = ahead === 0 ? 'Write' : 'Move it before this line, or write';
    throw new FormulaFault(at, `${loop} ${cure} PREVIOUS(${name}) for the adjustment before.`);
  }

  /** How a line for the whole contract is shown, wherever it stands in the order. */
  unitOfLine(name: string, at: number): Expression['unit'] {
    const meaning = this.meanings.get(name);
    const ahead = this.coming.find((line) => line.name === name);
    const line = meaning && 'expression' in meaning && meaning.isLine ? meaning.expression : undefined;
    const per: Scope | undefined = ahead ? (ahead.per ?? 'contract') : line?.per;
    if (per === 'contract') return ahead ? (ahead.as ?? 'money') : line!.unit;
    if (meaning === UNKNOWN || (this.isPlan && !meaning && !ahead)) return 'money';
    if (meaning ?? ahead)
      throw new FormulaFault(at, `${name} is no line of the whole contract. Add one that holds it.`);
    const lines = [...this.meanings].filter(([, each]) => 'isLine' in each).map(([known]) => known);
    throw this.notKnown(name, at, [...lines, ...this.coming.map((each) => each.name)]);
  }

  private notKnown(name: string, at: number, known: string[]): FormulaFault {
    const cure = 'A text needs double quotes, and a column, value or fact must be listed in its term.';
    return new FormulaFault(at, `${quote(name)} is not known. Did you mean "${nearest(name, known)}"? ${cure}`);
  }

  private add(term: string, name: string, meaning: Meaning): void {
    const taken =
      this.meanings.get(name)?.what ?? (name === 'total' && term !== 'lines' ? "the contract's total" : undefined);
    if (taken) this.clashes.push({ term, message: `${name} is ${taken} already. Choose another name.` });
    else this.meanings.set(name, meaning);
  }
}
