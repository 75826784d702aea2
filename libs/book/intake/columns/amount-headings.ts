import { Currency } from '#core';
import { remembering, wordsOf } from './headings.js';
import { withoutScale } from './scale.js';

export type Measure = 'paid' | 'reserve' | 'incurred' | 'recovered';

/** What the words of an amount's heading say. */
export interface AmountHeading {
  /** Absent for a bare "Expense". */
  measure?: Measure;
  scope?: 'loss' | 'alae' | 'both';
  /** Set when the column is one of several that add up, such as medical. */
  part?: string;
  /** It holds some periods only, and adds up with the column that holds the others. */
  period?: boolean;
  total: boolean;
  net: boolean;
  /** The heading rules out being a total incurred under another name. */
  outstanding: boolean;
}

function vocabulary<T extends string>(words: Record<T, string>): Map<string, T> {
  return new Map((Object.entries(words) as [T, string][]).flatMap(([to, from]) => from.split(' ').map((w) => [w, to])));
}

const MEASURES = vocabulary<Measure>({
  paid: 'paid payment payments',
  reserve: 'reserve reserves reserved res rsv outstanding os unpaid remaining future',
  incurred: 'incurred inc incd incur',
  recovered: 'recovered recovery recoveries recov subrogation subro salvage',
});
const LOSS_PARTS = vocabulary({
  indemnity: 'indemnity indem ind compensation comp',
  medical: 'medical med',
  injury: 'bi bodily injury',
  damage: 'pd property damage',
  rehabilitation: 'rehab rehabilitation voc vocational',
});
const ALAE_PARTS = vocabulary({
  expense: 'expense expenses exp alae lae allocated dcc',
  legal: 'legal defense defence',
});
const FILLERS =
  /^(?:amount|amt|gross|cumulative|itd|ltd|case|current|e?valuation|claims?|and|incl|including|with|in|total|tot|net|loss|losses|adjustment|received|bal|balance|costs?)$/;

const amountWords = remembering((heading): readonly string[] => {
  const text = wordsOf(withoutScale(heading)).join(' ');
  // Headings in one piece, such as TOTALPAID, are taken apart at the trade's words.
  const spaced = text.replace(
    /(total|paid|incurred|reserves?(?!d)|outstanding|indemnity|medical|expenses?|alae)/g,
    ' $1 ',
  );
  return spaced
    .replace(/\bto ?date\b/, '')
    .split(' ')
    .filter(Boolean);
});

/** The measures that a heading mentions, whatever else it says. */
export function measuresIn(heading: string): Measure[] {
  return [...new Set(amountWords(heading).flatMap((word) => MEASURES.get(word) ?? []))];
}

/** Any word that is not known makes the heading unknown: "Paid this month" is not paid to date. */
export function amountHeadingOf(heading: string): AmountHeading | undefined {
  // Each column gets a copy, as two with the same heading are told apart by identity.
  const said = saidBy(heading);
  return said && { ...said };
}

const saidBy = remembering((heading): AmountHeading | undefined => {
  let words = amountWords(heading).filter((word) => word.length !== 3 || !Currency.isKnown(word.toUpperCase()));
  if (!words.some((word) => MEASURES.has(word))) words = words.map((word) => (word === 'pd' ? 'paid' : word));
  const found = <T>(table: Map<string, T>): T[] => [...new Set(words.flatMap((word) => table.get(word) ?? []))];
  const measures = found(MEASURES);
  const lossParts = found(LOSS_PARTS);
  const alaeParts = found(ALAE_PARTS);
  if (measures.includes('recovered') && measures.includes('paid')) measures.splice(measures.indexOf('paid'), 1);
  const known = (word: string): boolean => [MEASURES, LOSS_PARTS, ALAE_PARTS].some((table) => table.has(word));
  if (!words.every((word) => known(word) || FILLERS.test(word)) || measures.length > 1) return undefined;

  const [measure] = measures;
  const has = (...any: string[]): boolean => words.some((word) => any.includes(word));
  const flags = {
    total: has('total', 'tot'),
    net: has('net'),
    outstanding: has('outstanding', 'os', 'unpaid', 'remaining', 'case', 'future'),
  };
  if (measure === 'recovered') {
    if (lossParts.length + alaeParts.length > 0) return undefined;
    const sources = [has('salvage') && 'salvage', has('subrogation', 'subro') && 'subrogation'].filter(Boolean);
    return { measure, part: sources.length === 1 ? String(sources[0]) : undefined, ...flags };
  }
  const loss = has('loss', 'losses') && !has('adjustment');
  if (alaeParts.length > 0) {
    if (lossParts.length > 0) return undefined;
    if (loss || has('incl', 'including', 'with')) return measure && { measure, scope: 'both', ...flags };
    return { measure, scope: 'alae', part: alaeParts.join() === 'legal' ? 'legal' : undefined, ...flags };
  }
  if (!measure) return undefined;
  const scope = lossParts.length > 0 || (loss && !flags.total) ? 'loss' : undefined;
  return { measure, scope, part: lossParts.join('+') || undefined, ...flags };
});

/** Whether a cell could be the lower half of an amount's heading. */
export function continuesHeading(text: string): boolean {
  return amountWords(text).some((word) => [MEASURES, LOSS_PARTS, ALAE_PARTS].some((table) => table.has(word)));
}
