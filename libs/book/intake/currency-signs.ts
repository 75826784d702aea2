import { Currency } from '#core';

const symbols = new Map<string, string>();
const OWN: Record<string, string> = {
  US$: 'USD',
  CA$: 'CAD',
  AU$: 'AUD',
  A$: 'AUD',
  NZ$: 'NZD',
  HK$: 'HKD',
  S$: 'SGD',
  R$: 'BRL',
};

function symbolOf(currency: string): string {
  if (!symbols.has(currency)) {
    const parts = new Intl.NumberFormat('en', {
      style: 'currency',
      currency,
      currencyDisplay: 'narrowSymbol',
    }).formatToParts(0);
    symbols.set(currency, parts.find(({ type }) => type === 'currency')!.value);
  }
  return symbols.get(currency)!;
}

/** False only where the sign plainly belongs to another currency. */
export function signFits(sign: string, currency: string): boolean {
  if (!Currency.isKnown(currency)) return true;
  const code = /^[A-Z]{3}$/.test(sign) ? sign : OWN[sign];
  if (code) return code === currency;
  const major = /[$€£¥]/.exec(sign)?.[0];
  return major ? symbolOf(currency).includes(major) : !/[$€£¥]/.test(symbolOf(currency)) || ['￥', '¤'].includes(sign);
}

export function signInHeading(heading: string): string | undefined {
  const code = /\b[A-Z]{3}\b(?=\W*$)/.exec(heading)?.[0];
  return /[$€£¥]/.exec(heading)?.[0] ?? (code && code !== 'ALL' && Currency.isKnown(code) ? code : undefined);
}

const NAMES: [RegExp, string][] = [
  [/^euros?$/i, 'EUR'],
  [/\byen$/i, 'JPY'],
  [/sterling|^(?:british )?pounds?$/i, 'GBP'],
  [/^u\.?s\.? dollars?$/i, 'USD'],
  [/^canadian dollars?$/i, 'CAD'],
  [/^australian dollars?$/i, 'AUD'],
  [/^swiss francs?$/i, 'CHF'],
];

export function currencyNamed(text: string): string | undefined {
  return NAMES.find(([name]) => name.test(text))?.[1];
}

/** Whether a cell is the code, sign or name of another currency. */
export function namesOtherCurrency(text: string, currency: string): boolean {
  const code = currencyNamed(text) ?? /^[A-Z]{3}\b/.exec(text.toUpperCase())?.[0];
  if (code && Currency.isKnown(code)) return code !== currency;
  return /^[A-Z]{0,2}\p{Sc}$/u.test(text) && !signFits(text, currency);
}
