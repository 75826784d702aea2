import type { Case } from '#book/adjustments';
import { addDays, type Day, daysBetween } from '#core';
import type { Exposure } from '#rules/forecast';
import { type LossBasis, measuredOccurrences, type Terms } from '#rules/rating';

export const BASES: LossBasis[] = ['incurred', 'paid'];

/** Whole months from the start of a contract to the end of a day. */
export function ageOn({ effective }: Terms, day: Day): number {
  return Math.round(daysBetween(effective, addDays(day, 1)) / 30.4375);
}

/** A valuation's occurrences in floats, on each basis that its loss run gives. */
export function knownIn(subject: Case): Exposure['known'] {
  const { terms } = subject.contract;
  const days = daysBetween(terms.effective, terms.expiry);
  const timed = terms.kind === 'treaty' && terms.reinstatementTime;
  const known: Exposure['known'] = {};
  for (const basis of BASES.filter((each) => subject.claims.every((claim) => claim[each] !== undefined))) {
    const occurrences = measuredOccurrences(subject, basis).map(({ loss, alae, lossDate, claims }) => {
      const elapsed = timed && lossDate ? (daysBetween(terms.effective, lossDate) + 0.5) / days : 0.5;
      return claims ? { loss, alae, elapsed, claims } : { loss, alae, elapsed };
    });
    known[basis] = { occurrences };
  }
  return known;
}
