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

export const percent = (value: number | null | undefined, digits = 1): string =>
  typeof value === 'number' ? `${figure(100 * value, digits)}%` : '';

const short = new Intl.NumberFormat('en', { notation: 'compact', maximumSignificantDigits: 3 });
export const compact = (value: number): string => short.format(value);

export const instant = (text: string): string => `${text.slice(0, 10)} ${text.slice(11, 19)}`;

const WORDS: Record<string, string> = { var995: 'VaR 99.5%', es995: 'ES 99.5%', scr: 'SCR' };

/** `limitedLosses` becomes "Limited losses". */
export function titleOf(name: string): string {
  const words = name
    .replace(/(?<=[a-z\d])[A-Z]/g, (capital) => ` ${capital.toLowerCase()}`)
    .replace(/[-.]/g, ' ')
    .replace(/^alae/, 'ALAE');
  return WORDS[name] ?? words.charAt(0).toUpperCase() + words.slice(1);
}

const CHOICES: Record<string, string> = { mdy: 'Month first', dmy: 'Day first' };

export const choiceOf = (value: string): string => CHOICES[value] ?? (/^\d/.test(value) ? value : titleOf(value));

/** The bills of a deposit have the number 0. */
export function billOf({ number, instalment }: { number: number; instalment?: number }): string {
  if (number !== 0) return `Adjustment ${number}`;
  return instalment ? `Instalment ${instalment}` : 'Deposit';
}
