import { Currency, type Exact, grouped, type Money, Ratio } from '#core';
import type { Occurrence } from './occurrences.js';

export interface Line {
  name: string;
  amount: string;
  /** The calculation with its figures filled in. */
  formula: string;
}

/** An occurrence that a limit, deductible or layer cut. */
export interface LimitedOccurrence {
  occurrence: string;
  claims: string[];
  loss: string;
  counted: string;
}

export class Worksheet {
  readonly lines: Line[] = [];
  readonly limited: LimitedOccurrence[] = [];
  readonly currency: Currency;
  private readonly unit: Money;

  constructor({ currency, rounding }: { currency: string; rounding?: string }) {
    this.currency = Currency.of(currency);
    this.unit = rounding === undefined ? 1n : this.currency.parse(rounding);
  }

  money(text: string): Money;
  money(text: string | undefined): Money | undefined;
  money(text: string | undefined): Money | undefined {
    return text === undefined ? undefined : this.currency.parse(text);
  }

  round(value: Exact): Money {
    return Ratio.of(value).round(this.unit);
  }

  /** Rounds a line before it is used again, so that a reader can follow with a calculator. */
  line(name: string, value: Exact, formula: string): Money {
    return this.memo(name, this.round(value), formula);
  }

  /** Shows a figure that the contract's rounding does not touch. */
  memo(name: string, value: Exact, formula: string): Money {
    const amount = Ratio.of(value).round();
    this.lines.push({ name, amount: this.currency.format(amount), formula });
    return amount;
  }

  list({ id, claims }: Occurrence, loss: Money, counted: Exact): void {
    this.limited.push({
      occurrence: id,
      claims: claims.toSorted(),
      loss: this.currency.format(loss),
      counted: this.currency.format(Ratio.of(counted).round()),
    });
  }

  /** A template tag for formulas: it writes Money as an amount and a Ratio as a factor. */
  readonly say = (texts: TemplateStringsArray, ...values: (Money | Ratio | string | number)[]): string =>
    values.reduce<string>((said, value, i) => {
      const shown = typeof value === 'bigint' ? grouped(this.currency.format(value)) : value.toString();
      return said + shown + texts[i + 1];
    }, texts[0] ?? '');

  /** Words for a clamp, to follow the value that is held. */
  bounds(minimum: Money | undefined, maximum: Money | undefined): string {
    const low = minimum === undefined ? '' : this.say`, at least ${minimum}`;
    return low + (maximum === undefined ? '' : this.say`, at most ${maximum}`);
  }
}
