import { type Fault, nearest } from '#core';
import type { Terms } from './kinds.js';
import { readsOf } from './own-lines/reads.js';
import { rulesOf } from './rules.js';
import { keptColumnsOf } from './treaty/programme-terms.js';
import { MAX_INURING, type TreatyTerms } from './treaty/treaty-terms.js';

const MAX_YEARS_CARRIED = 100;
export const MAX_CONTRACTS_READ = 100;

export interface Links {
  /** The treaty whose deficit it takes over. */
  previous?: string;
  /** Our own policies, whose losses it covers. */
  subjects: string[];
  /** The treaties whose recoveries come off its claims. */
  inuring: string[];
  /** The contracts whose figures its own lines read. */
  others: string[];
}

type All = ReadonlyMap<string, Terms>;

/** The other contracts that a contract's rating reads. */
export function linksOf(terms: Terms): Links {
  const others = terms.lines ? [...new Set(readsOf(terms).others.map(({ contract }) => contract))] : [];
  return terms.kind === 'treaty'
    ? { previous: terms.carryForwardFrom, subjects: terms.subjectContracts ?? [], inuring: terms.inuring ?? [], others }
    : { subjects: [], inuring: [], others };
}

/** What is wrong with the links among contracts. `all` must hold every contract that they name. */
export function brokenLinks(all: All): Fault[] {
  const faults: Fault[] = [];
  const takenBy = new Map<string, string>();
  for (const terms of all.values()) {
    const object = (term: string, message: string | undefined): void => {
      if (message) faults.push({ contract: terms.id, term, message });
    };
    for (const { line, contract, name } of readsOf(terms).others) {
      const fault = unfit(contract, all.get(contract), terms) ?? noSuchLine(name, all.get(contract)!);
      if (fault) object('lines', `Line ${line}, FROM: ${fault}`);
    }
    object('lines', badReach(terms, all, BY_FROM));
    if (terms.kind !== 'treaty') continue;

    for (const id of terms.subjectContracts ?? []) {
      object('subjectContracts', unfit(id, all.get(id), terms) ?? unfitSubject(all.get(id)!, terms));
    }
    for (const id of terms.inuring ?? []) {
      object('inuring', unfit(id, all.get(id), terms) ?? unfitBelow(all.get(id)!, terms));
    }
    object('inuring', badReach(terms, all, BY_INURING));
    const from = terms.carryForwardFrom;
    if (from === undefined) continue;
    object('carryForwardFrom', unfit(from, all.get(from), terms) ?? badChain(terms, all) ?? takenTwice(from, takenBy));
    takenBy.set(from, terms.id);
  }
  return faults;
}

function unfit(id: string, other: Terms | undefined, { currency }: Terms): string | undefined {
  if (!other) return `There is no contract ${id}. Import it first, or in the same file.`;
  return other.currency === currency
    ? undefined
    : `${id} is in ${other.currency}, not ${currency}. Link contracts of one currency.`;
}

function unfitSubject({ id, kind, columns: kept }: Terms, treaty: TreatyTerms): string | undefined {
  if (kind === 'treaty') return `${id} is a treaty. List policies only.`;
  const columns = keptColumnsOf(treaty) ?? {};
  const lacking = Object.keys(columns).find((name) => kept?.[name] !== columns[name]);
  if (lacking === undefined) return undefined;
  return `${id} does not keep the column ${lacking} as ${columns[lacking]}, and the treaty reads its claims. Add it to its columns.`;
}

function unfitBelow(below: Terms, { side = 'assumed' }: TreatyTerms): string | undefined {
  if (below.kind !== 'treaty') return `${below.id} is not a treaty. List treaties only.`;
  const its = below.side ?? 'assumed';
  return its === side
    ? undefined
    : `${below.id} is ${its}, and this treaty is ${side}. A programme is on one side. Correct one of them.`;
}

function takenTwice(from: string, takenBy: ReadonlyMap<string, string>): string | undefined {
  if (!takenBy.has(from)) return undefined;
  return `${takenBy.get(from)} carries forward from ${from} too, so its deficit would count twice. Keep one.`;
}

function noSuchLine(name: string, other: Terms): string | undefined {
  const whole = rulesOf({ terms: other }, 1).sheet.entries.filter(({ line }) => line.per === 'contract');
  const names = ['total', ...whole.map((entry) => entry.name)];
  if (names.includes(name)) return undefined;
  return `${other.id} has no line ${name} for the whole contract. Did you mean "${nearest(name, names)}"?`;
}

interface Way {
  name: string;
  link: 'others' | 'inuring';
  most: number;
}
const BY_FROM: Way = { name: 'FROM', link: 'others', most: MAX_CONTRACTS_READ };
const BY_INURING: Way = { name: 'Inuring', link: 'inuring', most: MAX_INURING };

/** Follows one kind of link as far as it leads. */
function badReach(terms: Terms, all: All, { name, link, most }: Way): string | undefined {
  const paths = new Map([[terms.id, [terms.id]]]);
  // A Map's loop also visits what is added during it.
  for (const [id, path] of paths) {
    for (const next of all.has(id) ? linksOf(all.get(id)!)[link] : []) {
      if (next === terms.id) return `${name} makes a loop: ${[...path, next].join(' → ')}. Remove it from one of them.`;
      if (!paths.has(next)) paths.set(next, [...path, next]);
    }
    if (paths.size > most + 1) return `Through ${name} it reads more than ${most} contracts. Read fewer.`;
  }
  return undefined;
}

function badChain(terms: TreatyTerms, all: All): string | undefined {
  const chain = [terms.id];
  for (let id = terms.carryForwardFrom; id !== undefined && all.has(id); id = linksOf(all.get(id)!).previous) {
    if (chain.includes(id)) return `It makes a loop: ${[...chain, id].join(' → ')}. Remove it from the first year.`;
    if (chain.push(id) > MAX_YEARS_CARRIED) return `The chain is longer than ${MAX_YEARS_CARRIED} treaties. Cut it.`;
  }
  const previous = all.get(terms.carryForwardFrom!)!;
  const { id } = previous;
  if (previous.kind !== 'treaty') return `${id} is not a treaty. Name the previous year's treaty.`;
  if ((previous.side ?? 'assumed') !== (terms.side ?? 'assumed'))
    return `${id} is on the other side. Name one on the same side.`;
  if (previous.effective >= terms.effective)
    return `${id} does not begin before this treaty. Name the previous year's.`;
  const bothSlide = terms.slidingScale && previous.slidingScale;
  const bothShareProfit = terms.profitCommission && previous.profitCommission;
  if (bothSlide ?? bothShareProfit) return undefined;
  return `${id} has neither a sliding scale nor a profit commission in common with this treaty, so nothing could be carried. Remove the term.`;
}
