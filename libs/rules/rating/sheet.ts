import { Currency, Ratio } from '#core';
import { constant, type Data, Evaluation, type Expression, named, say, Words } from '#rules/expressions';

export const NO_MONEY = constant(Ratio.ZERO, 'money');

/** A named line of a worksheet. */
export interface Entry {
  name: string;
  line: Expression;
  /** Where its name would not make a good one. */
  label?: string;
  /** Set for one of the contract's own. */
  own?: { formula: string };
}

const NO_DATA = new Proxy({} as Data, {
  get() {
    throw new Error('A figure that the terms alone should give reads the losses.');
  },
});

/** Collects the lines of a rule in their order. */
export class Sheet {
  readonly entries: Entry[] = [];
  readonly currency: Currency;
  readonly minorUnit: Ratio;
  /** Why the contract waits for an endorsement, if it does. */
  obstacle?: string;
  private readonly unit: Ratio;

  constructor({ currency, rounding }: { currency: string; rounding?: string }) {
    this.currency = Currency.of(currency);
    const scale = 10n ** BigInt(this.currency.digits);
    this.minorUnit = new Ratio(1n, scale);
    this.unit = rounding === undefined ? this.minorUnit : new Ratio(this.currency.parse(rounding), scale);
  }

  round(amount: Expression): Expression {
    return amount.roundedTo(this.unit);
  }

  /** Rounds a line before it is used again, so that a reader can follow with a calculator. */
  line(name: string, amount: Expression): Expression {
    return this.memo(name, this.round(amount));
  }

  /** Shows a figure that the contract's rounding does not touch. */
  memo(name: string, amount: Expression, label?: string): Expression {
    const line = named({ name }, amount, 'contract', 'money');
    this.entries.push({ name, line, label });
    return line;
  }

  /** The line of a clause that the contract does not have. */
  none(name: string): Expression {
    return this.memo(name, NONE);
  }

  /** The value of something that the terms alone decide. */
  known(expression: Expression): Ratio {
    return new Evaluation(NO_DATA).number(expression);
  }

  /** The same as the worksheet would show it. */
  shown(expression: Expression): string {
    return new Words(new Evaluation(NO_DATA), this.currency).figure(expression);
  }
}

export const NONE = NO_MONEY.worded(say`none`);
