import { Ratio } from '#core';
import { type Cell, NumberCell } from '../grid.js';

const MAX_LENGTH = 500;
const TOKEN = /\s*(\$?[A-Z]{1,3}\$?\d+|[A-Z]+\(|\d+(?:\.\d+)?|[-+*/(),:])/y;

const FUNCTIONS: Record<string, (values: Ratio[]) => Ratio | undefined> = {
  SUM: (values) => Ratio.sum(values),
  MAX: (values) => values.toSorted((a, b) => b.compare(a))[0],
  MIN: (values) => values.toSorted((a, b) => a.compare(b))[0],
  ROUND([value, digits]) {
    const places = Number(digits?.toString());
    return value && [0, 1, 2, 3, 4].includes(places)
      ? new Ratio(value.scaled(places), 10n ** BigInt(places))
      : undefined;
  },
};

/** The formula needs more than its own row's numbers and arithmetic. */
class Beyond extends Error {}

export function columnOf(reference: string): number {
  let column = 0;
  for (let i = 0; reference.charCodeAt(i) >= 65; i++) column = column * 26 + reference.charCodeAt(i) - 64;
  return column - 1;
}

/** Works out the formulas of one row that a program saved without their results, as far as they stay within that row. */
export class RowCalculator {
  private readonly results = new Map<number, Ratio | undefined>();

  constructor(
    private readonly row: number,
    private readonly cells: readonly (Cell | undefined)[],
    private readonly formulas: ReadonlyMap<number, string>,
  ) {}

  resultOf(column: number): Ratio | undefined {
    if (this.results.has(column)) return this.results.get(column);
    // A formula that leads back to itself finds this.
    this.results.set(column, undefined);
    try {
      const tokens = tokensOf(this.formulas.get(column)!);
      const result = this.sum(tokens);
      if (tokens.length === 0) this.results.set(column, result);
    } catch (error) {
      if (!(error instanceof Beyond)) throw error;
    }
    return this.results.get(column);
  }

  private sum(tokens: string[]): Ratio {
    let value = this.product(tokens);
    while (tokens[0] === '+' || tokens[0] === '-')
      value = tokens.shift() === '+' ? value.plus(this.product(tokens)) : value.minus(this.product(tokens));
    return value;
  }

  private product(tokens: string[]): Ratio {
    let value = this.factor(tokens);
    while (tokens[0] === '*' || tokens[0] === '/') {
      const divides = tokens.shift() === '/';
      const other = this.factor(tokens);
      if (divides && other.sign === 0) throw new Beyond();
      value = divides ? value.over(other) : value.times(other);
      if (value.denominator > 10n ** 60n || value.compare(10n ** 30n) > 0 || value.compare(-(10n ** 30n)) < 0)
        throw new Beyond();
    }
    return value;
  }

  private factor(tokens: string[]): Ratio {
    const token = tokens.shift() ?? '';
    if (token === '-') return this.factor(tokens).negated();
    if (token === '+') return this.factor(tokens);
    if (/^\d/.test(token)) return known(Ratio.tryParse(token));
    if (!token.endsWith('(')) return this.valueAt(this.columnIn(token)) ?? Ratio.ZERO;
    const values = this.argument(tokens);
    while (tokens[0] === ',' && token !== '(' && tokens.shift()) values.push(...this.argument(tokens));
    if (tokens.shift() !== ')') throw new Beyond();
    return known(token === '(' && values.length === 1 ? values[0] : FUNCTIONS[token.slice(0, -1)]?.(values));
  }

  private argument(tokens: string[]): Ratio[] {
    if (tokens[1] !== ':') return [this.sum(tokens)];
    const [first = '', , last = ''] = tokens.splice(0, 3);
    const from = this.columnIn(first);
    const length = Math.min(this.columnIn(last), this.cells.length) - from + 1;
    if (this.columnIn(last) < from) throw new Beyond();
    return Array.from({ length }, (_, i) => this.valueAt(from + i)).filter((value) => value !== undefined);
  }

  private columnIn(token: string): number {
    const [, letters, row] = /^([A-Z]+)(\d+)$/.exec(token.replaceAll('$', '')) ?? [];
    if (!letters || Number(row) !== this.row) throw new Beyond();
    return columnOf(letters);
  }

  private valueAt(column: number): Ratio | undefined {
    if (this.formulas.has(column)) return known(this.resultOf(column));
    const cell = this.cells[column];
    return cell ? known(cell instanceof NumberCell ? Ratio.tryParse(cell.value) : undefined) : undefined;
  }
}

function known(value: Ratio | undefined): Ratio {
  if (!value) throw new Beyond();
  return value;
}

function tokensOf(formula: string): string[] {
  const text = formula.trim().replace(/^=/, '');
  if (text.length > MAX_LENGTH) throw new Beyond();
  const tokens: string[] = [];
  for (TOKEN.lastIndex = 0; TOKEN.lastIndex < text.length;) {
    const token = TOKEN.exec(text)?.[1];
    if (token === undefined) throw new Beyond();
    tokens.push(token);
  }
  return tokens;
}
