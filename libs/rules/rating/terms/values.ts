import { z } from 'zod';
import { decimalText, line, quote, Ratio } from '#core';

/** Decimal text in one canonical form, so that equal terms compare equal. */
export type Decimal = z.ZodType<string, string | number>;

const MAX_AMOUNT = '999999999999999';
// A JSON number this large may already have lost a cent.
const MAX_JSON_NUMBER = 1e12;

function decimal(minimum: string, maximum: string, hint: string, write: (value: Ratio) => string): Decimal {
  const least = Ratio.of(minimum);
  const most = Ratio.of(maximum);
  const wrongType = ({ input }: { input?: unknown }): string | undefined =>
    input === undefined ? undefined : `Give a number, ${hint}.`;
  return z.union([z.string(), z.number()], { error: wrongType }).transform((input, context) => {
    const refuse = (message: string): never => {
      context.addIssue({ code: 'custom', message });
      return z.NEVER;
    };
    const text = String(input).trim();
    const value = Ratio.tryParse(text);
    if (!value) return refuse(`${quote(text)} is not a number. Write it plainly, ${hint}.`);
    if (value.compare(least) < 0 || value.compare(most) > 0) {
      return refuse(`${text} is out of range. It must be from ${minimum} to ${maximum}, ${hint}.`);
    }
    if (typeof input === 'number' && input > MAX_JSON_NUMBER && !Number.isInteger(input)) {
      return refuse('A JSON number this large is not exact. Put it in quotes.');
    }
    return write(value);
  });
}

export function amount(digits: number, minimum: '0' | 'positive' | 'signed' = '0'): Decimal {
  const least = { '0': '0', positive: decimalText(1n, digits), signed: `-${MAX_AMOUNT}` }[minimum];
  return decimal(least, MAX_AMOUNT, 'such as 1250000.50', (value) => decimalText(value.scaled(digits), digits));
}

/** An amount whose currency is not known yet. */
export const looseAmount: Decimal = decimal(`-${MAX_AMOUNT}`, MAX_AMOUNT, 'such as 1250000.50', (value) =>
  value.toString(),
);

function withoutPercent(input: unknown): unknown {
  const percent = typeof input === 'string' && /^\s*(\S+?)\s?%\s*$/.exec(input);
  return (percent && Ratio.tryParse(percent[1]!)?.over(100n).toString()) || input;
}

/** An amount or a factor, of either sign. It may be a percentage, and is never rounded. */
export const looseNumber = z.preprocess(
  withoutPercent,
  looseAmount.refine((text) => !/\.\d{31}/.test(text), 'It has more than 30 decimals. Round it.'),
);

export function factor(minimum: number, maximum: number): Decimal {
  const hint = minimum > 0 ? 'such as 1.05' : 'such as 0.25 for 25%';
  return decimal(String(minimum), String(maximum), hint, (value) => value.toString());
}

export function count(minimum: number, maximum: number): z.ZodType<number, string | number> {
  const message = `Give a whole number from ${minimum} to ${maximum}.`;
  return z
    .union([z.number(), z.string()], message)
    .transform((input) => (/^\s*\d+\s*$/.test(String(input)) ? Number(input) : NaN))
    .refine((value) => value >= minimum && value <= maximum, message);
}

export const MAX_ID_LENGTH = 200;

/** Text that identifies something. A whole number is taken as its digits. */
export const identifier = z.preprocess(
  (input) => (Number.isSafeInteger(input) ? String(input) : input),
  line(MAX_ID_LENGTH),
);

export function list<T extends z.ZodType>(item: T, maximum: number): z.ZodArray<T> {
  return z
    .array(item, { error: (issue) => (issue.input === undefined ? undefined : 'Give a list, in square brackets.') })
    .max(maximum, `The list has more than ${maximum} entries. Shorten it.`);
}
