import type { Fault } from '#core';
import type { Terms } from '../kinds.js';
import type { TreatyTerms } from './treaty-terms.js';

const MAX_YEARS_CARRIED = 100;

export interface Links {
  /** The treaty whose deficit it takes over. */
  previous?: string;
  /** Our own policies, whose losses it covers. */
  subjects: string[];
}

/** The other contracts that a contract's rating reads. */
export function linksOf(terms: Terms): Links {
  return terms.kind === 'treaty'
    ? { previous: terms.carryForwardFrom, subjects: terms.subjectContracts ?? [] }
    : { subjects: [] };
}

/** What is wrong with the links among contracts. `all` must hold every contract that they name. */
export function brokenLinks(all: ReadonlyMap<string, Terms>): Fault[] {
  const faults: Fault[] = [];
  const takenBy = new Map<string, string>();
  for (const terms of all.values()) {
    if (terms.kind !== 'treaty') continue;
    const object = (term: string, message: string | undefined): unknown =>
      message && faults.push({ contract: terms.id, term, message });
    for (const id of terms.subjectContracts ?? []) {
      const subject = all.get(id);
      const notPolicy = subject?.kind === 'treaty' ? `${id} is a treaty. List policies only.` : undefined;
      object('subjectContracts', unfit(id, subject, terms) ?? notPolicy);
    }
    const from = terms.carryForwardFrom;
    if (from === undefined) continue;
    const rival = takenBy.get(from);
    const twice = rival && `${rival} carries forward from ${from} too, so its deficit would count twice. Keep one.`;
    object('carryForwardFrom', unfit(from, all.get(from), terms) ?? badChain(terms, all) ?? twice);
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

function badChain(terms: TreatyTerms, all: ReadonlyMap<string, Terms>): string | undefined {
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
  const common = (terms.slidingScale && previous.slidingScale) ?? (terms.profitCommission && previous.profitCommission);
  return common
    ? undefined
    : `${id} has neither a sliding scale nor a profit commission in common with this treaty, so nothing could be carried. Remove the term.`;
}
