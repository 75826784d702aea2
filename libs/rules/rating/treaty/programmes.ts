import { groupBy } from '#core';
import type { Terms } from '../kinds.js';
import { inuringOf } from './programme-terms.js';
import type { TreatyTerms } from './treaty-terms.js';

/** The layers of a tower are alike in all this. */
function towerOf({ id, side, currency, effective, expiry, coverBasis, match, subjectContracts }: TreatyTerms): string {
  const rows = subjectContracts?.toSorted() ?? match ?? { policy: [id] };
  return JSON.stringify([side ?? 'assumed', currency, effective, expiry, coverBasis ?? 'losses-occurring', rows]);
}

/**
 * For each treaty among some contracts, the treaties of its programme: those that it is tied to by inuring, in either
 * direction, or by taking the same rows in the same term. Each stands after those that inure to it.
 */
export function programmesOf(contracts: readonly Terms[]): Map<string, TreatyTerms[]> {
  const treaties = new Map(contracts.filter((terms) => terms.kind === 'treaty').map((terms) => [terms.id, terms]));
  const ties = new Map<string, string[]>(Array.from(treaties.keys(), (id) => [id, []]));
  const tie = (one: string, other: string): void => {
    if (ties.get(other)?.push(one)) ties.get(one)!.push(other);
  };
  for (const terms of treaties.values()) for (const below of inuringOf(terms)) tie(terms.id, below);
  for (const [first, ...rest] of groupBy(treaties.values(), towerOf).values())
    for (const { id } of rest) tie(id, first!.id);

  const levels = new Map<string, number>();
  const programmes = new Map<string, TreatyTerms[]>();
  for (const id of treaties.keys()) {
    if (programmes.has(id)) continue;
    const ids = new Set([id]);
    // A Set's loop also visits what is added during it.
    for (const each of ids) for (const other of ties.get(each)!) ids.add(other);
    const height = (terms: TreatyTerms): number => Number(terms.riskRetention ?? 0) + Number(terms.retention ?? 0);
    const members = Array.from(ids, (each) => treaties.get(each)!).sort(
      (a, b) =>
        levelOf(a, treaties, levels) - levelOf(b, treaties, levels) || height(a) - height(b) || (a.id < b.id ? -1 : 1),
    );
    for (const each of ids) programmes.set(each, members);
  }
  return programmes;
}

/** 1 for a treaty that sees the gross loss, and otherwise one more than the highest that inures to it. */
export function levelOf(terms: Terms, all: ReadonlyMap<string, Terms>, known: Map<string, number>): number {
  if (!known.has(terms.id)) {
    const below = inuringOf(terms).flatMap((id) => all.get(id) ?? []);
    known.set(terms.id, 1 + Math.max(0, ...below.map((each) => levelOf(each, all, known))));
  }
  return known.get(terms.id)!;
}
