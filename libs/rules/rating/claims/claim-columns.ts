import { Currency, type Money, powerOfTen, Ratio } from '#core';
import { type Column, fixedColumn, type Input } from '#rules/expressions';
import { CannotRate } from '../cannot-rate.js';
import type { Terms } from '../kinds.js';
import { cessionColumnOf, keptColumnsOf } from '../treaty/programme-terms.js';
import { exactly, rateOf } from './exchange.js';
import type { ClaimAmount, Source } from './inputs.js';
import type { Claim, ClaimAmounts } from './occurrences.js';

// One function for each amount, as a property that is looked up by a varying name is several times slower.
export const AMOUNTS: Record<ClaimAmount, (claim: ClaimAmounts) => Money | undefined> = {
  paid: (claim) => claim.paid,
  incurred: (claim) => claim.incurred,
  alaePaid: (claim) => claim.alaePaid,
  alaeIncurred: (claim) => claim.alaeIncurred ?? claim.alaePaid,
  recovered: (claim) => claim.recovered,
};

export function amountOf(claim: ClaimAmounts, name: ClaimAmount): Money {
  return AMOUNTS[name](claim) ?? 0n;
}

/** A column of type number is kept to this many decimals. */
export const NUMBER_DECIMALS = 12;

/** One of the claims' own amounts or texts, or a column that the contract keeps. */
export function columnOfClaims(claims: readonly Claim[], { source, name }: Input, terms: Terms): Column {
  if ((source as Source) === 'column') return keptColumn(claims, name, terms);
  if ((source as Source) === 'original') return asReported(claims, name, terms);
  if (name === 'status') return { values: (row) => claims[row]!.status ?? '' };
  const read = AMOUNTS[name as ClaimAmount];
  const denominator = powerOfTen(Currency.of(terms.currency).digits);
  if (!claims.some(read)) return fixedColumn(new Ratio(0n, denominator));
  return { denominator, units: (row) => read(claims[row]!) ?? 0n };
}

function asReported(claims: readonly Claim[], name: string, terms: Terms): Column {
  const currencyAt = (row: number): string => claims[row]!.original?.currency ?? terms.currency;
  if (name === 'currency') return { values: currencyAt };
  return {
    values: (row) => exactly(amountOf(claims[row]!.original ?? claims[row]!, name as ClaimAmount), currencyAt(row)),
  };
}

export function keptText({ claim, columns }: Claim, name: string): string {
  const text = columns?.[name];
  if (typeof text === 'string') return text;
  throw new CannotRate(`Claim ${claim} has no column ${name}. Import its loss run with that column.`);
}

export function notACession(text: string): string | undefined {
  const ratio = Ratio.of(text);
  if (ratio.sign >= 0 && ratio.compare(1n) <= 0) return undefined;
  return `${text} cannot be ceded. Give a ratio from 0 to 1, such as 0.25 or 25%.`;
}

function keptColumn(claims: readonly Claim[], name: string, terms: Terms): Column {
  const { digits } = Currency.of(terms.currency);
  switch (keptColumnsOf(terms)![name]) {
    case 'amount':
      // It is in the currency of its claim.
      return {
        denominator: powerOfTen(digits),
        units: (row) => Ratio.of(keptText(claims[row]!, name)).times(rateOf(claims[row]!, terms)).scaled(digits),
      };
    case 'number':
      if (name === cessionColumnOf(terms)) return cessionColumn(claims, name);
      return {
        denominator: powerOfTen(NUMBER_DECIMALS),
        units: (row) => Ratio.of(keptText(claims[row]!, name)).scaled(NUMBER_DECIMALS),
      };
    default:
      return { values: (row) => keptText(claims[row]!, name) };
  }
}

/** Many claims have the same ratio, so each is read once. No more decimals are kept than they have, which is far quicker. */
function cessionColumn(claims: readonly Claim[], name: string): Column {
  const texts = new Set<string>();
  let decimals = 0;
  for (const claim of claims) {
    const text = keptText(claim, name);
    if (texts.has(text)) continue;
    const fault = notACession(text);
    if (fault) throw new CannotRate(`Claim ${claim.claim}, column ${name}: ${fault}`);
    texts.add(text);
    decimals = Math.max(decimals, text.split('.')[1]?.length ?? 0);
  }
  const units = new Map(Array.from(texts, (text) => [text, Ratio.of(text).scaled(decimals)]));
  return { denominator: powerOfTen(decimals), units: (row) => units.get(keptText(claims[row]!, name))! };
}
