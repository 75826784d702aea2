import { Currency } from '#core';

/** The columns of a loss run that are not amounts. */
export const TEXT_FIELDS = [
  'policy',
  'claim',
  'occurrence',
  'lossDate',
  'valuation',
  'status',
  'excluded',
  'currency',
  'policyEffective',
] as const;
export type TextField = (typeof TEXT_FIELDS)[number];

export function wordsOf(heading: string): string[] {
  return heading
    .slice(0, 200)
    .normalize('NFD')
    .replace(/\p{M}/gu, '')
    .replace(/(\p{Ll})(\p{Lu})/gu, '$1 $2')
    .toLowerCase()
    .replace(/\bo\/s\b/g, 'os')
    .replace(/#/g, ' number ')
    .split(/[^\p{L}\p{N}]+/u)
    .filter(Boolean);
}

/** A heading without its case, spaces and punctuation. */
export function keyOf(heading: string): string {
  return wordsOf(heading).join('');
}

const NUMBER = '(?:number|no|num|nbr|nr|id|ref|reference)';
const DATE = '(?:date|dt)';
const NAMES: Record<TextField, string> = {
  policy: `(?:policy|pol)${NUMBER}?|(?:contract|treaty)${NUMBER}`,
  claim: `(?:claim|clm|claimfile)${NUMBER}?|file${NUMBER}`,
  occurrence: `(?:occurrence|occurence|occ)${NUMBER}?|(?:accident|event|incident)${NUMBER}`,
  lossDate: `(?:loss|accident|acc|injury|occurrence|incident|event)${DATE}(?:time)?|${DATE}(?:time)?(?:of)?(?:loss|accident|injury(?:(?:or)?illness)?|occurrence|incident|event)|dol|doi|doa|d[al]`,
  valuation: `(?:valuation|evaluation|eval|val|valued|evaluated)(?:asof|asat|on)?${DATE}?|as(?:of|at)${DATE}?|${DATE}(?:of)?(?:valuation|evaluation|valued)`,
  status: '(?:claim|clm|file)?status|openclosed',
  excluded: '(?:is)?excluded?(?:flag|claim)?',
  currency: 'currency(?:code)?|curr|ccy',
  policyEffective: `(?:policy|pol)(?:effective|eff|inception|start)${DATE}?|inception${DATE}?`,
};
const PATTERNS = TEXT_FIELDS.map((field) => [field, new RegExp(`^(?:${NAMES[field]})$`)] as const);

export function textFieldOf(heading: string): TextField | undefined {
  const key = keyOf(heading);
  return PATTERNS.find(([, pattern]) => pattern.test(key))?.[0];
}

export type Measure = 'paid' | 'reserve' | 'incurred' | 'recovered';

/** What the words of an amount's heading say. */
export interface AmountHeading {
  /** Absent for a bare "Expense". */
  measure?: Measure;
  scope?: 'loss' | 'alae' | 'both';
  /** Set when the column is one of several that add up, such as medical. */
  part?: string;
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
  /^(?:amount|amt|gross|cumulative|itd|ltd|case|current|claims?|and|incl|including|with|in|total|tot|net|loss|losses|adjustment|received|bal|balance|costs?)$/;

function amountWords(heading: string): string[] {
  const text = wordsOf(heading).join(' ');
  // Headings in one piece, such as TOTALPAID, are taken apart at the trade's words.
  const spaced = text.replace(
    /(total|paid|incurred|reserves?(?!d)|outstanding|indemnity|medical|expenses?|alae)/g,
    ' $1 ',
  );
  return spaced
    .replace(/\bto ?date\b/, '')
    .split(' ')
    .filter(Boolean);
}

export function mentionsAmount(heading: string): boolean {
  return amountWords(heading).some((word) => MEASURES.has(word));
}

/** Any word that is not known makes the heading unknown: "Paid this month" is not paid to date. */
export function amountHeadingOf(heading: string): AmountHeading | undefined {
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
}

/** Whether a cell could be the lower half of an amount's heading. */
export function continuesHeading(text: string): boolean {
  return amountWords(text).some((word) => [MEASURES, LOSS_PARTS, ALAE_PARTS].some((table) => table.has(word)));
}
