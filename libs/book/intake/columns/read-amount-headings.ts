import { type Table } from '#platform/tables';
import { type AmountHeading, amountHeadingOf, measuresIn } from './amount-headings.js';
import { wordsOf } from './headings.js';
import { hints } from './hints.js';
import { holdsNumbers } from './figures.js';

type Said = (AmountHeading | undefined)[];

const THIS_PERIOD = / ?\b(?:(?:this|current|in) (?:month|quarter|year|period)|mtd|qtd|ytd)\b/;
const BEFORE = / ?\b(?:previously|previous|prior|prev)(?: (?:months?|quarters?|years?|periods?))?\b/;
const PLAIN = { total: false, net: false, outstanding: true };

/**
 * What each free heading says of an amount. Some say it only beside the others: "Fees" is expense beside the same
 * heading with "Indemnity", and "Paid this month" counts only with "Previously paid".
 */
export function readAmountHeadings(table: Table, mappedAs: Said, isFree: (column: number) => boolean): Said {
  const plain = table.headings.map((heading) => wordsOf(heading).join(' '));
  const texts = plain.map((text, i) => {
    const hasTwin = /\bfees\b/.test(text) && plain.includes(text.replace(/\bfees\b/, 'indemnity'));
    return hasTwin ? text.replace(/\bfees\b/, 'expense') : table.headings[i]!;
  });
  const said = texts.map((text, i) => (isFree(i) ? amountHeadingOf(text) : mappedAs[i]));
  // Beside amounts without it, TTD is temporary total disability, and not the dollar of Trinidad.
  const isBenefit = (i: number): boolean => isFree(i) && /\bttd\b(?!\))/i.test(table.headings[i]!);
  if (said.some((each, i) => each && !isBenefit(i)))
    for (const i of [...said.keys()].filter(isBenefit)) said[i] = undefined;
  const unknown = [...said.keys()].filter((i) => isFree(i) && !said[i]);

  addPeriods(said, unknown, texts);
  const has = (...measures: string[]): boolean =>
    said.some((each) => each?.scope !== 'alae' && measures.includes(each?.measure ?? ''));
  const numeric = unknown.filter((i) => !said[i] && holdsNumbers(table, i));
  if (!has('reserve', 'incurred')) {
    for (const i of numeric) {
      const reworded = plain[i]!.replace(/\breported\b/, 'incurred').replace(
        /\b(?:held|estimated?|open|pending)\b/,
        '',
      );
      const heading = amountHeadingOf(reworded);
      if (heading?.measure === 'reserve' || heading?.measure === 'incurred') said[i] = heading;
    }
  }
  if (said.some((each) => each?.measure === 'recovered' && each.part)) {
    for (const i of numeric.filter((each) => isKindOfRecovery(plain[each]!)))
      said[i] = { ...PLAIN, measure: 'recovered', part: plain[i] };
  }
  return said;
}

function isKindOfRecovery(heading: string): boolean {
  return (
    measuresIn(heading).join() === 'recovered' &&
    hints(heading, 'recoveryKind') &&
    !hints(heading, 'cession', 'deductible', 'earlier', 'movement')
  );
}

/** Paid to date is this period's and all before it, unless the file has a column for it. */
function addPeriods(said: Said, unknown: readonly number[], texts: readonly string[]): void {
  const without = (period: RegExp, i: number): AmountHeading | undefined => {
    const words = wordsOf(texts[i]!).join(' ');
    return period.test(words) ? amountHeadingOf(words.replace(period, '')) : undefined;
  };
  const same = (a: AmountHeading | undefined, b: AmountHeading): boolean =>
    a !== undefined && a.measure === b.measure && a.scope === b.scope && a.part === b.part;
  const stated = [...said];
  for (const i of unknown) {
    const now = without(THIS_PERIOD, i);
    if (!now || !['paid', 'recovered'].includes(now.measure ?? '') || stated.some((each) => same(each, now))) continue;
    const [before, another] = unknown.filter((other) => same(without(BEFORE, other), now));
    const rivals = unknown.filter((other) => same(without(THIS_PERIOD, other), now));
    if (before === undefined || another !== undefined || rivals.length > 1) continue;
    said[i] = { ...now, period: true };
    said[before] = { ...now, period: true };
  }
}
