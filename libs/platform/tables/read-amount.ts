import { powerOfTen, Ratio } from '#core';

/** What a cell means under each of two conventions. Where they agree, both are the same object. */
export type Readings<T> = readonly [first: T | undefined, second: T | undefined];

const NEITHER: Readings<never> = [undefined, undefined];
const SIGN = String.raw`(?:(?:US|CA|C|AU|A|NZ|HK|S|R)?\p{Sc}|[A-Z]{3}|[Kk]r\.?|Fr\.|zł|Kč)`;
const LEADING_SIGN = new RegExp(`^${SIGN} ?`, 'u');
const TRAILING_SIGN = new RegExp(` ?${SIGN}$`, 'u');

function pattern(mark: string, group: string): RegExp {
  const threes = String.raw`[1-9]\d{0,2}(?<by>[${group} '])\d{3}(?:\k<by>\d{3})*`;
  const lakhs = String.raw`[1-9]\d?(?:[${group}]\d\d)+[${group}]\d{3}`;
  return new RegExp(
    String.raw`^(?<whole>\d*|${threes}|${lakhs})(?:[${mark}](?<fraction>\d*))?(?<power>e[+-]?\d{1,2})?$`,
    'i',
  );
}

const WITH_POINT = pattern('.', ',');
const WITH_COMMA = pattern(',', '.');

/** The commonest form by far: digits, perhaps a minus, and no more than two decimals after a point. */
function plainAmount(text: string): Readings<Ratio> | undefined {
  if (text.length > 15) return undefined;
  const start = text.charCodeAt(0) === 45 ? 1 : 0;
  let digits = 0;
  let point = -1;
  for (let i = start; i < text.length; i++) {
    const code = text.charCodeAt(i);
    // Fifteen digits at most, so the integer is exact.
    if (code >= 48 && code <= 57) digits = digits * 10 + code - 48;
    else if (code === 46 && point < 0 && i > start) point = i;
    else return undefined;
  }
  const decimals = point < 0 ? 0 : text.length - point - 1;
  if (decimals > 2 || text.length === start) return undefined;
  const value = new Ratio(BigInt(start ? -digits : digits), powerOfTen(decimals));
  return [value, point < 0 || digits === 0 ? value : undefined];
}

function under(form: RegExp, digits: string, negative: boolean): Ratio | undefined {
  const { whole, fraction = '', power = '' } = form.exec(digits)?.groups ?? {};
  if (whole === undefined) return undefined;
  return Ratio.tryParse(`${negative ? '-' : ''}${whole.replace(/\D/g, '')}.${fraction}${power}`);
}

/** Takes the currency sign, brackets and minus off, in whichever order they stand. */
function unwrap(text: string): { digits: string; negative: boolean; sign?: string } | undefined {
  let digits = text;
  let minuses = 0;
  let sign: string | undefined;
  for (let layer = 0; layer < 3 && digits !== '-'; layer++) {
    const found = sign ? undefined : (LEADING_SIGN.exec(digits) ?? TRAILING_SIGN.exec(digits));
    const minus = /^\((.*)\)$|^-(.*)$|^(.*?)(?:(?<![,.])-|CR)$/.exec(digits);
    if (found) {
      sign = found[0].trim();
      digits = digits.replace(found[0], '');
    } else if (minus) {
      minuses += 1;
      digits = minus[1] ?? minus[2] ?? minus[3] ?? '';
    } else digits = digits.replace(/^\+/, '');
    digits = digits.trim();
  }
  return minuses > 1 ? undefined : { digits: digits.replace(/([,.])-$/, '$100'), negative: minuses === 1, sign };
}

/** An amount as read with a decimal point, and with a decimal comma. */
export function amountReadings(text: string): Readings<Ratio> {
  const plain = plainAmount(text);
  if (plain) return plain;
  if (text.length > 60) return NEITHER;
  const tidy = text
    .replace(/\s+/g, ' ')
    .replace(/[−–—]|--$/g, '-')
    .replace(/’/g, "'")
    .replace(/^'/, '');
  const parts = unwrap(tidy.trim());
  if (!parts) return NEITHER;
  const { digits, negative, sign } = parts;
  if (digits === '-') return [Ratio.ZERO, Ratio.ZERO];
  const point = under(WITH_POINT, digits, negative);
  const comma = under(WITH_COMMA, digits, negative);
  if (!point || !comma) return point?.sign === 0 || comma?.sign === 0 ? [Ratio.ZERO, Ratio.ZERO] : [point, comma];
  if (point.compare(comma) === 0) return [point, point];
  // Nobody writes dollars or pounds with a decimal comma and three decimals.
  return /[$£]/.test(sign ?? '') && digits.includes(',') ? [point, undefined] : [point, comma];
}

/** The currency sign or code that an amount carries, if any. */
export function currencySignOf(text: string): string | undefined {
  return /[^\d.,-]/.test(text) && text.length <= 60 ? unwrap(text.replace(/\s+/g, ' '))?.sign : undefined;
}
