const POWERS = Array.from({ length: 81 }, (_, exponent) => 10n ** BigInt(exponent));
const DECIMAL = /^([+-]?)(\d{0,40})(?:\.(\d{0,40}))?(?:e([+-]?\d{1,2}))?$/i;
const SHOWN_DECIMALS = 12;

export function powerOfTen(exponent: number): bigint {
  return POWERS[exponent] ?? 10n ** BigInt(exponent);
}

function signOf(value: bigint): number {
  if (value === 0n) return 0;
  return value > 0n ? 1 : -1;
}

export type Exact = Ratio | bigint;

/** An exact fraction. It is not kept in lowest terms, because reducing costs more than it saves. */
export class Ratio {
  static readonly ZERO = new Ratio(0n);
  static readonly ONE = new Ratio(1n);

  /** The denominator must be positive. */
  constructor(
    readonly numerator: bigint,
    readonly denominator: bigint = 1n,
  ) {}

  /** Reads decimal text such as `-12.5` or `1e-3`. */
  static tryParse(text: string): Ratio | undefined {
    const [, sign, whole = '', fraction = '', exponent = '0'] = DECIMAL.exec(text) ?? [];
    if (whole === '' && fraction === '') return undefined;
    const digits = BigInt(`${sign}${whole}${fraction}`);
    const scale = fraction.length - Number(exponent);
    return scale >= 0 ? new Ratio(digits, powerOfTen(scale)) : new Ratio(digits * powerOfTen(-scale));
  }

  static of(value: Exact | string): Ratio {
    if (typeof value === 'bigint') return new Ratio(value);
    if (typeof value !== 'string') return value;
    const parsed = Ratio.tryParse(value);
    if (!parsed) throw new RangeError(`"${value}" is not a decimal number`);
    return parsed;
  }

  /** Adds by halves: with unlike denominators, a running sum would take quadratic time. */
  static sum(values: readonly Exact[]): Ratio {
    if (values.length <= 8) return values.reduce<Ratio>((sum, value) => sum.plus(value), Ratio.ZERO);
    const half = values.length >> 1;
    return Ratio.sum(values.slice(0, half)).plus(Ratio.sum(values.slice(half)));
  }

  get sign(): number {
    return signOf(this.numerator);
  }

  plus(other: Exact): Ratio {
    const { numerator: a, denominator: b } = this;
    const { numerator: c, denominator: d } = Ratio.of(other);
    if (b === d) return new Ratio(a + c, b);
    if (b % d === 0n) return new Ratio(a + c * (b / d), b);
    if (d % b === 0n) return new Ratio(a * (d / b) + c, d);
    return new Ratio(a * d + c * b, b * d);
  }

  minus(other: Exact): Ratio {
    return this.plus(Ratio.of(other).negated());
  }

  negated(): Ratio {
    return new Ratio(-this.numerator, this.denominator);
  }

  times(other: Exact): Ratio {
    const { numerator, denominator } = Ratio.of(other);
    return new Ratio(this.numerator * numerator, this.denominator * denominator);
  }

  over(other: Exact): Ratio {
    const { numerator, denominator } = Ratio.of(other);
    if (numerator === 0n) throw new RangeError('Division by zero');
    const sign = numerator < 0n ? -1n : 1n;
    return new Ratio(sign * this.numerator * denominator, sign * this.denominator * numerator);
  }

  compare(other: Exact): number {
    const { numerator, denominator } = Ratio.of(other);
    const difference = this.numerator * denominator - numerator * this.denominator;
    return signOf(difference);
  }

  /** The nearest multiple of `unit`, halves away from zero. */
  round(unit: bigint = 1n): bigint {
    const step = this.denominator * unit;
    const half = this.numerator < 0n ? -step : step;
    return ((2n * this.numerator + half) / (2n * step)) * unit;
  }

  /** The value in units of 10^-digits, rounded. */
  scaled(digits: number): bigint {
    const scale = powerOfTen(digits);
    return this.denominator === scale ? this.numerator : this.times(scale).round();
  }

  /** The nearest value with so many decimals. */
  toDecimals(digits: number): Ratio {
    return new Ratio(this.scaled(digits), powerOfTen(digits));
  }

  /** The shortest decimal text. One that never ends is cut and marked with an ellipsis. */
  toString(): string {
    // A denominator that is a power of ten says how many decimals there are. Most factors have one.
    const written = POWERS.indexOf(this.denominator);
    if (written === 0) return this.numerator.toString();
    if (written > 0) return decimalText(this.numerator, written).replace(/\.?0+$/, '');
    const ends = (this.numerator * powerOfTen(80)) % this.denominator === 0n;
    const digits = ends ? 80 : SHOWN_DECIMALS;
    return decimalText(this.scaled(digits), digits).replace(/\.?0+$/, '') + (ends ? '' : '…');
  }
}

export function decimalText(units: bigint, digits: number): string {
  if (digits === 0) return units.toString();
  if (units < 0n) return `-${decimalText(-units, digits)}`;
  const text = units.toString().padStart(digits + 1, '0');
  return `${text.slice(0, -digits)}.${text.slice(-digits)}`;
}

export function times(first: Exact, ...factors: Exact[]): Ratio {
  return factors.reduce<Ratio>((product, factor) => product.times(factor), Ratio.of(first));
}

/** Holds a value between bounds, either of which may be absent. */
export function clamp(value: Exact, minimum: Exact | undefined, maximum?: Exact): Ratio {
  let held = Ratio.of(value);
  if (minimum !== undefined && held.compare(minimum) < 0) held = Ratio.of(minimum);
  if (maximum !== undefined && held.compare(maximum) > 0) held = Ratio.of(maximum);
  return held;
}
