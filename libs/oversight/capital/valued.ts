import type { Case } from '#book/adjustments';
import { addDays, Currency, type Day, daysBetween } from '#core';
import type { Exposure } from '#rules/forecast';
import { experienceOf, type LossBasis, type Terms } from '#rules/rating';

export const BASES: LossBasis[] = ['incurred', 'paid'];

/** Whole months from the start of a contract to the end of a day. */
export function ageOn({ effective }: Terms, day: Day): number {
  return Math.round(daysBetween(effective, addDays(day, 1)) / 30.4375);
}

/** A valuation's occurrences in floats, on each basis that its loss run gives. */
export function knownIn(subject: Case): Exposure['known'] {
  const { terms } = subject.contract;
  const { occurrences, alae } = experienceOf({ ...subject, previous: undefined });
  const [unit, days] = [10 ** Currency.of(terms.currency).digits, daysBetween(terms.effective, terms.expiry)];
  const timed = terms.kind === 'treaty' && terms.reinstatementTime;
  const given = BASES.filter((basis) => subject.claims.every((claim) => claim[basis] !== undefined));
  return Object.fromEntries(
    given.map((basis) => [
      basis,
      {
        occurrences: occurrences(basis).map((each) => ({
          loss: Math.max(0, Number(each.loss) / unit),
          alae: alae === 'excluded' ? 0 : Math.max(0, Number(each.alae) / unit),
          elapsed: timed && each.lossDate ? (daysBetween(terms.effective, each.lossDate) + 0.5) / days : 0.5,
        })),
      },
    ]),
  );
}
