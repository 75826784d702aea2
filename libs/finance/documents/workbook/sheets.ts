import { type Currency, Ratio, titleOf } from '#core';
import { columnName, type OutCell, type Sheet } from '#platform/tables';
import { Formula, ZERO } from './formula.js';

function cellOf({ text, value }: Formula, currency: Currency | undefined, bold?: boolean): OutCell {
  const number = currency ? currency.format(value.scaled(currency.digits)) : value.toString().replace('…', '');
  return { number, money: currency !== undefined, formula: text, bold };
}

/** A sheet of labelled figures, one a row. */
export class Figures {
  readonly rows: OutCell[][] = [];

  constructor(
    private readonly name: string,
    private readonly currency: Currency,
    /** What the contract rounds each line to. */
    private readonly unit: string,
  ) {}

  /** A figure that is typed in. It is absent if the contract does not state it. */
  given(name: string, value: string, kind?: 'factor', note?: string): Formula;
  given(name: string, value: string | undefined, kind?: 'factor', note?: string): Formula | undefined;
  given(name: string, value: string | undefined, kind?: 'factor', note?: string): Formula | undefined {
    return value === undefined ? undefined : this.add(name, { number: value, money: !kind }, Ratio.of(value), note);
  }

  line(name: string, formula: Formula): Formula {
    return this.exact(name, formula.rounded(this.unit));
  }

  exact(name: string, formula: Formula, kind?: 'factor' | 'bold'): Formula {
    return this.add(
      name,
      cellOf(formula, kind === 'factor' ? undefined : this.currency, kind === 'bold'),
      formula.value,
      undefined,
      kind === 'bold',
    );
  }

  get sheet(): Sheet {
    return { name: this.name, widths: [36, 22, 50], rows: [this.rows] };
  }

  private add(name: string, cell: OutCell, value: Ratio, note?: string, bold?: boolean): Formula {
    const label = name.includes(' ') ? name : titleOf(name);
    return new Formula(
      `${this.name}!$B$${this.rows.push([bold ? { heading: label } : label, cell, note && `  ${note}`])}`,
      value,
    );
  }
}

/** A sheet with headings, filled one row at a time from left to right. Every row must have the same columns. */
export class Listing {
  private readonly headings: string[] = [];
  private readonly rows: OutCell[][] = [];
  private readonly values = new Map<string, Ratio[]>();

  constructor(
    private readonly name: string,
    private readonly currency: Currency,
  ) {}

  get length(): number {
    return this.rows.length;
  }

  nextRow(): void {
    this.rows.push([]);
  }

  /** Returns the cell's address. */
  put(heading: string, cell: OutCell): string {
    const column = this.rows.at(-1)!.push(cell) - 1;
    this.headings[column] = heading;
    return columnName(column) + (this.rows.length + 1);
  }

  given(heading: string, amount: bigint | undefined): Formula {
    const number = this.currency.format(amount ?? 0n);
    return new Formula(this.put(heading, { number, money: true }), Ratio.of(number));
  }

  calculated(heading: string, formula: Formula): Formula {
    if (!this.values.get(heading)?.push(formula.value)) this.values.set(heading, [formula.value]);
    return new Formula(this.put(heading, cellOf(formula, this.currency)), formula.value);
  }

  /** The sum of a calculated column, over some rows or all. */
  sum(heading: string, from = 0, to = this.rows.length): Formula {
    if (to === from) return ZERO;
    const column = columnName(this.headings.indexOf(heading));
    return new Formula(
      `SUM(${this.name}!${column}${from + 2}:${column}${to + 1})`,
      Ratio.sum(this.values.get(heading)!.slice(from, to)),
    );
  }

  get sheet(): Sheet {
    const headings = this.headings.length > 0 ? this.headings : ['None'];
    return {
      name: this.name,
      frozen: true,
      widths: headings.map((heading) => Math.max(17, heading.length + 2)),
      rows: [[headings.map((heading, i) => ({ heading, right: typeof this.rows[0]?.[i] === 'object' }))], this.rows],
    };
  }
}
