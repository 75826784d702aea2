import { decimalText, Ratio } from './ratio.js';

/** An amount as a whole number of its currency's minor unit. */
export type Money = bigint;

// ISO 4217 minor units other than two. They are fixed here, because Intl's differ from ISO's and change with Node.
const CODES_BY_DIGITS: [number, string][] = [
  [0, 'BIF CLP DJF GNF ISK JPY KMF KRW PYG RWF UGX UYI VND VUV XAF XOF XPF BEF BYR ESP GRD ITL LUF PTE TRL'],
  [3, 'BHD IQD JOD KWD LYD OMR TND'],
  [4, 'CLF UYW'],
];
const DIGITS = new Map(CODES_BY_DIGITS.flatMap(([digits, codes]) => codes.split(' ').map((code) => [code, digits])));

let knownCodes: Set<string> | undefined;

export class Currency {
  private static readonly instances = new Map<string, Currency>();

  private constructor(
    readonly code: string,
    readonly digits: number,
  ) {}

  static of(code: string): Currency {
    let currency = Currency.instances.get(code);
    if (!currency) {
      currency = new Currency(code, DIGITS.get(code) ?? 2);
      Currency.instances.set(code, currency);
    }
    return currency;
  }

  static isKnown(code: string): boolean {
    knownCodes ??= new Set([...Intl.supportedValuesOf('currency'), ...DIGITS.keys()]);
    return knownCodes.has(code);
  }

  /** Reads decimal text, rounding it to the minor unit. */
  parse(text: string): Money {
    const point = text.length - this.digits - 1;
    // Stored amounts have exactly the currency's decimals, and a run reads millions of them.
    if (text[point] === '.' && !text.includes('e') && !text.includes('E'))
      return BigInt(text.slice(0, point) + text.slice(point + 1));
    return Ratio.of(text).scaled(this.digits);
  }

  format(amount: Money): string {
    return decimalText(amount, this.digits);
  }
}

/** Puts thousands separators into decimal text, for people to read. */
export function grouped(text: string): string {
  const start = text[0] === '-' ? 1 : 0;
  const point = text.indexOf('.');
  let end = point < 0 ? text.length : point;
  if (end - start < 4 || !/^-?\d+(\.|$)/.test(text)) return text;
  let rest = text.slice(end);
  for (; end - start > 3; end -= 3) rest = `,${text.slice(end - 3, end)}${rest}`;
  return text.slice(0, end) + rest;
}

export function sum(amounts: Iterable<Money>): Money {
  let total = 0n;
  for (const amount of amounts) total += amount;
  return total;
}

/** Whether decimal text is zero, in any currency. */
export function isZero(text: string): boolean {
  return !/[1-9]/.test(text);
}

/** Decimal text with the other sign. */
export function negated(text: string): string {
  if (text.startsWith('-')) return text.slice(1);
  return isZero(text) ? text : `-${text}`;
}

/** An amount without its sign. */
export function magnitude(amount: Money): Money {
  return amount < 0n ? -amount : amount;
}
