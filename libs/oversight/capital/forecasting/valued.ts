import type { Case } from '#book/adjustments';
import { isClosed } from '#book/intake';
import { addDays, type Day, daysBetween, total } from '#core';
import type { Dated, Exposure } from '#rules/forecast';
import { type LossBasis, type Measured, measuredOccurrences, type Terms } from '#rules/rating';

export const BASES: LossBasis[] = ['incurred', 'paid'];

/** Whole months from the start of a contract to the end of a day. */
export function ageOn({ effective }: Terms, day: Day): number {
  return Math.round(daysBetween(effective, addDays(day, 1)) / 30.4375);
}

export interface Valued {
  known: Exposure['known'];
  /** The claims of each occurrence. */
  members: Measured['members'][];
}

/** A valuation's occurrences in floats, on each basis that its loss run gives. */
export function valuedIn(subject: Case, { methodOne }: Dated = {}): Valued {
  const { terms } = subject.contract;
  const days = daysBetween(terms.effective, terms.expiry);
  const timed = terms.kind === 'treaty' && terms.reinstatementTime;
  const valued: Valued = { known: {}, members: [] };
  for (const basis of BASES.filter((each) => subject.claims.every((claim) => claim[each] !== undefined))) {
    const measured = measuredOccurrences(subject, basis);
    const occurrences = measured.map(({ loss, alae, lossDate, claims, members }) => {
      const elapsed = timed && lossDate ? (daysBetween(terms.effective, lossDate) + 0.5) / days : 0.5;
      const closed = !methodOne && members.every(({ status }) => isClosed(status));
      return { loss, alae, elapsed, closed, claims };
    });
    valued.known[basis] = { occurrences, unratedAlae: methodOne ? 0 : total(measured, (each) => each.unratedAlae) };
    valued.members = measured.map(({ members }) => members);
  }
  return valued;
}
