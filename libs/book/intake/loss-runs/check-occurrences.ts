import { daysBetween, type Findings, type Place } from '#core';
import type { ValuedClaim } from '../valued-claim.js';

// Longer than the hours clause of a catastrophe treaty.
const MAX_DAYS_APART = 30;

/** Claims that share an occurrence share one limit, so an id that only means "none" would cut the bill. */
export function checkOccurrences(
  claims: readonly ValuedClaim[],
  place: (claim: ValuedClaim) => Place,
  findings: Findings,
): void {
  const firsts = new Map<string, ValuedClaim | 'reported'>();
  for (const claim of claims) {
    const { occurrence, lossDate } = claim;
    if (occurrence === undefined || occurrence === claim.claim) continue;
    const first = firsts.get(occurrence);
    if (!first) firsts.set(occurrence, claim);
    if (!first || first === 'reported' || (lossDate && lossDate === first.lossDate)) continue;

    const message = `Claims ${first.claim} and ${claim.claim} share the occurrence "${occurrence}"`;
    if (/^(?:0+|NA|unknown|tbd|\?+)$/i.test(occurrence)) {
      findings.fault({
        ...place(claim),
        message: `${message}, which may mean none. Empty those cells, or give each accident its own number.`,
      });
    } else if (lossDate && first.lossDate && Math.abs(daysBetween(first.lossDate, lossDate)) > MAX_DAYS_APART) {
      findings.warn(
        'occurrence-dates',
        'The claims of one occurrence have loss dates far apart, and count under one limit.',
        { ...place(claim), message },
      );
    } else continue;
    firsts.set(occurrence, 'reported');
  }
}
