import { isRead, pairClaims, type Scope, type Valuation, type ValuedClaim } from '#book/intake';
import { type Day, daysBetween } from '#core';
import { byClaim, type Contract, periodsAfter, VALUATION_WINDOW_DAYS } from '#rules/rating';

/** Whether two days could be two senders' valuations for one period. */
export function areClose(contract: Contract, a: Day, b: Day): boolean {
  const near = (from: Day, to: Day): boolean => Math.abs(daysBetween(from, to)) <= VALUATION_WINDOW_DAYS;
  if (a === b || Math.abs(daysBetween(a, b)) > 2 * VALUATION_WINDOW_DAYS) return false;
  if (near(a, b)) return true;
  for (const { date } of periodsAfter(contract)) {
    if (near(date, a) && near(date, b)) return true;
    if (date > a) break;
  }
  return false;
}

function policiesOf(claims: readonly ValuedClaim[]): Set<string | undefined> {
  return new Set(claims.map(({ policy }) => policy));
}

/**
 * Whether the other loss run reports what ours leaves out: other policies, or else none of our claims and some that we
 * only carry. One that overlaps ours is the same sender's, on another day.
 */
export function completes(other: Valuation, ours: readonly ValuedClaim[], scope: Scope): boolean {
  const read = ours.filter(isRead);
  const theirs = other.claims.filter(isRead);
  if (theirs.length === 0) return false;
  if (read.length === 0) return scope.match.policy?.length !== 1;
  const numbers = new Set(theirs.map(({ claim }) => claim));
  const policies = policiesOf(read);
  if (!policies.has(undefined) && theirs.every(({ policy }) => policy !== undefined && !policies.has(policy)))
    return true;
  return !read.some(({ claim }) => numbers.has(claim)) && ours.some(({ claim }) => numbers.has(claim));
}

/** Our claims with the other's. `sourceOf` gives the place of each of its files among ours. */
export function completed(
  ours: readonly ValuedClaim[],
  other: Valuation,
  sourceOf: (source: number) => number,
): ValuedClaim[] {
  const theirs = other.claims.filter(isRead);
  const ourPolicies = policiesOf(ours.filter(isRead));
  const theirPolicies = policiesOf(theirs.filter(({ policy }) => !ourPolicies.has(policy)));
  const stillCarried = [
    ...pairClaims(
      ours.filter((claim) => !isRead(claim)),
      other.claims,
    ),
  ].flatMap(([carried, there]) => {
    if (!carried) return [];
    // If its own sender has dropped it, it is gone.
    return (there ? isRead(there) : theirPolicies.has(carried.policy)) ? [] : [carried];
  });
  const taken = theirs.map((claim) => ({
    ...claim,
    source: sourceOf(claim.source ?? 0),
    carriedFrom: other.valuation,
  }));
  return [...ours.filter(isRead), ...stillCarried, ...taken].sort(byClaim);
}
