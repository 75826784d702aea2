import type { Case } from '#book/adjustments';
import type { ValuedClaim } from '#book/intake';
import { type Day, groupBy } from '#core';
import { type Evaluated, exclusionOf } from '#rules/rating';
import { Listing } from './listing.js';

/** `place` is its row in the calculation, which one that is left out does not have. */
export interface ClaimRow {
  claim: ValuedClaim;
  occurrence: string;
  place?: number;
  leftOut?: string;
}

export interface OccurrenceRow {
  id: string;
  lossDate?: Day;
  place?: number;
  /** The rows of the claims sheet that it adds up. */
  firstClaim: number;
  lastClaim: number;
}

/** Both sheets have this column, so that a reader can try a claim in or out. */
export const COUNTS = { claim: 'D', occurrence: 'C' };

/** The claims, and their occurrences in order of date. An occurrence's claims stand together, so that it sums a range. */
export function lossSheets(
  subject: Case,
  { experience }: Evaluated<ValuedClaim>,
): { claim: Listing<ClaimRow>; occurrence: Listing<OccurrenceRow> } {
  const { occurrences } = experience;
  const whyNot = exclusionOf(subject.contract);
  const places = new Map(experience.claims.map((claim, place) => [claim, place]));
  const all = subject.claims.map((claim): ClaimRow => {
    const place = places.get(claim);
    if (place === undefined) return { claim, occurrence: claim.occurrence ?? claim.claim, leftOut: whyNot(claim) };
    return { claim, occurrence: occurrences.ids[occurrences.rowOf[place]!]!, place };
  });
  const groups = Array.from(
    groupBy(all, ({ occurrence }) => occurrence),
    ([id, members]) => {
      const counted = members.find(({ place }) => place !== undefined);
      const place = counted ? occurrences.rowOf[counted.place!]! : undefined;
      return { id, members, place, turn: place === undefined ? `9999-99-99 ${id}` : occurrences.turnOf(place) };
    },
  );

  const claimRows: ClaimRow[] = [];
  const occurrenceRows: OccurrenceRow[] = [];
  for (const { id, members, place } of groups.sort((a, b) => (a.turn < b.turn ? -1 : 1))) {
    const firstClaim = claimRows.length + 2;
    for (const member of members) claimRows.push(member);
    const lossDate = place === undefined ? undefined : occurrences.lossDates[place];
    occurrenceRows.push({ id, lossDate, place, firstClaim, lastClaim: claimRows.length + 1 });
  }

  const dayCell = (day: Day | undefined): { day: Day } | undefined => (day ? { day } : undefined);
  const counts = (place: number | undefined): string => (place === undefined ? '0' : '1');
  const claim = new Listing('Claims', claimRows);
  claim.add('Claim', (row) => row.claim.claim, false);
  claim.add('Occurrence', (row) => row.occurrence, false);
  claim.add('Loss date', (row) => dayCell(row.claim.lossDate));
  claim.add('Counts (1 or 0)', (row) => ({ number: counts(row.place) }));
  const occurrence = new Listing('Occurrences', occurrenceRows);
  occurrence.add('Occurrence', (row) => row.id, false);
  occurrence.add('Loss date', (row) => dayCell(row.lossDate));
  occurrence.add('Counts', ({ place, firstClaim, lastClaim }) => ({
    number: counts(place),
    formula: `MAX(Claims!${COUNTS.claim}${firstClaim}:${COUNTS.claim}${lastClaim})`,
  }));
  return { claim, occurrence };
}
