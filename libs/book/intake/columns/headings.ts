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
  'reportDate',
  'transactionDate',
  'policyYear',
  'fiscalYear',
  'amountType',
] as const;
export type TextField = (typeof TEXT_FIELDS)[number];

const MAX_REMEMBERED = 5000;

/** A file's headings are asked about again and again. */
export function remembering<T>(read: (heading: string) => T): (heading: string) => T {
  const known = new Map<string, T>();
  return (heading) => {
    if (heading.length > 200) return read(heading);
    if (known.size >= MAX_REMEMBERED) known.clear();
    if (!known.has(heading)) known.set(heading, read(heading));
    return known.get(heading)!;
  };
}

export const wordsOf = remembering((heading): readonly string[] => {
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
});

/** A heading without its case, spaces and punctuation. */
export function keyOf(heading: string): string {
  return wordsOf(heading).join('');
}

const NUMBER = '(?:number|no|num|nbr|nr|id|ref|reference)';
const DATE = '(?:date|dt)';
const NAMES: Partial<Record<TextField, string>> = {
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
/** These give way to the names above and to the flags, and are passed over where two columns have them. */
const LESSER_NAMES: Partial<Record<TextField, string>> = {
  policy: 'uniquemarketreference(?:umr)?|umr',
  claim: `claim(?:reference|ref)${NUMBER}`,
  lossDate: `(?:${DATE}ofloss|loss${DATE})from`,
  valuation: `reportingperiodend${DATE}?`,
  reportDate: `(?:claim)?(?:report|reported|rept|rpt|notified|notification|notice)${DATE}|${DATE}(?:claim)?(?:first)?(?:of)?(?:report|reported|notified|advised|made)`,
  transactionDate: `(?:transaction|trans|tran|txn|trx|payment|paid|pay|check|cheque|posting|posted)${DATE}|${DATE}(?:of)?(?:transaction|payment|paid|posted)`,
  amountType: '(?:transaction|trans|tran|txn|trx|payment|amount|cost|benefit|reserve)(?:type|category)|type',
};

function finderOf(names: typeof NAMES): (heading: string) => TextField | undefined {
  const patterns = Object.entries(names).map(([field, name]) => [field, new RegExp(`^(?:${name})$`)] as const);
  return remembering((heading) => {
    const key = keyOf(heading);
    return patterns.find(([, pattern]) => pattern.test(key))?.[0] as TextField | undefined;
  });
}

export const textFieldOf = finderOf(NAMES);
export const lesserFieldOf = finderOf(LESSER_NAMES);
