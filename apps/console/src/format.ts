/** Money is decimal text, and stays text. */
export function money(text: string | null | undefined): string {
  return text?.replace(/\d{4,}(?<!\.\d+)/, (whole) => whole.replace(/\B(?=(\d{3})+$)/g, ',')).replace(/^-/, '−') ?? '';
}

/** An estimate, which is a float. */
export function figure(value: number | null | undefined, digits = 0): string {
  const text = value?.toFixed(digits) ?? '';
  // What rounds to zero has no sign.
  return money(/[1-9]/.test(text) ? text : text.replace('-', ''));
}

/** An estimate as it is typed: "40%" or "2,000,000". Any other text is passed on, for the server to refuse. */
export function numberOf(typed: string | undefined): number | string | undefined {
  const text = typed?.trim().replace('−', '-');
  if (!text) return undefined;
  const [, digits, percent] = /^(-?(?:[1-9]\d{0,2}(?:,\d{3})+|\d+)(?:\.\d+)?)\s?(%)?$/.exec(text) ?? [];
  return digits === undefined ? text : Number(`${digits.replaceAll(',', '')}${percent ? 'e-2' : ''}`);
}

export const percent = (value: number | null | undefined, digits = 1): string =>
  typeof value === 'number' ? `${figure(100 * value, digits)}%` : '';

const short = new Intl.NumberFormat('en', { notation: 'compact', maximumSignificantDigits: 3 });
export const compact = (value: number): string => short.format(value);

export const instant = (text: string): string => `${text.slice(0, 10)} ${text.slice(11, 19)}`;

export const plural = (count: number, noun: string): string =>
  `${money(String(count))} ${noun}${count === 1 ? '' : 's'}`;

/** The exact sum of amounts in one currency. */
export function sumOf(amounts: readonly string[]): string {
  const digits = amounts[0]?.split('.')[1]?.length ?? 0;
  const units = amounts.reduce((sum, amount) => sum + BigInt(amount.replace('.', '')), 0n);
  const text = (units < 0n ? -units : units).toString().padStart(digits + 1, '0');
  return (units < 0n ? '-' : '') + (digits === 0 ? text : `${text.slice(0, -digits)}.${text.slice(-digits)}`);
}

/** Such as "1,200.00 EUR and 50.00 USD". */
export function sumsOf(rows: readonly { amount: string; currency: string }[]): string {
  const sums = [...new Set(rows.map(({ currency }) => currency))].sort().map((code) => {
    const amounts = rows.filter(({ currency }) => currency === code).map(({ amount }) => amount);
    return `${money(sumOf(amounts))} ${code}`;
  });
  return sums.join(' and ');
}

/** The largest first, whatever their signs. Only the order rests on floats. */
export function bySize<Row extends { amount: string }>(rows: readonly Row[]): Row[] {
  return rows.toSorted((a, b) => Math.abs(Number(b.amount)) - Math.abs(Number(a.amount)));
}

const WORDS: Record<string, string> = {
  var995: 'VaR 99.5%',
  es995: 'ES 99.5%',
  scr: 'SCR',
  bscr: 'Basic SCR',
  ibnr: 'IBNR',
  cv: 'Coefficient of variation',
  allocatedEs: 'Part of ES',
  taxId: 'Tax number',
};

/** `limitedLosses` becomes "Limited losses". */
export function titleOf(name: string): string {
  const words = name
    .replace(/(?<=[a-z\d])[A-Z]/g, (capital) => ` ${capital.toLowerCase()}`)
    .replace(/[-.]/g, ' ')
    .replace(/\balae\b/, 'ALAE');
  return WORDS[name] ?? words.charAt(0).toUpperCase() + words.slice(1);
}

const CHOICES: Record<string, string> = { mdy: 'Month first', dmy: 'Day first' };

export const choiceOf = (value: string): string => CHOICES[value] ?? (/^\d/.test(value) ? value : titleOf(value));

/** The bills of a deposit have the number 0. */
export function billOf({ number, instalment }: { number: number; instalment?: number }): string {
  if (number !== 0) return `Adjustment ${number}`;
  return instalment ? `Instalment ${instalment}` : 'Deposit';
}
