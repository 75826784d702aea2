import { addDays, type Day, daysBetween, type Fault, type Findings } from '#core';
import { type Terms, VALUATION_WINDOW_DAYS } from '#rules/rating';
import type { ValuedClaim } from './valued-claim.js';
import { pairClaims, type Valuation } from './vanished-claims.js';

/** A number that stands under more policies than this is a count within each, and names no claim. */
const MAX_POLICIES = 10;

export interface Sourced extends Valuation {
  /** The hashes of its files. */
  files: string[];
}

export interface Holder {
  terms: Terms;
  /** In order of date. */
  valuations: readonly Sourced[];
}

export function isRead({ carriedFrom }: ValuedClaim): boolean {
  return carriedFrom === undefined;
}

/** Which contracts' loss runs list each of some claim numbers. */
export class Sightings {
  private readonly byNumber = new Map<string, { contracts: Set<string>; policies: Set<string> }>();

  constructor(numbers: Iterable<string>) {
    for (const number of numbers) this.byNumber.set(number, { contracts: new Set(), policies: new Set() });
  }

  add(contract: string, claims: readonly ValuedClaim[]): void {
    for (const claim of claims) {
      const seen = this.byNumber.get(claim.claim);
      if (!seen || !isRead(claim) || seen.policies.size > MAX_POLICIES) continue;
      seen.contracts.add(contract);
      seen.policies.add(claim.policy ?? contract);
    }
  }

  /** The contracts that a claim of this one might have moved to. */
  besides(contract: string, number: string): string[] {
    const seen = this.byNumber.get(number);
    return seen && seen.policies.size <= MAX_POLICIES ? [...seen.contracts].filter((each) => each !== contract) : [];
  }
}

function sharesNumbers(ours: Valuation, theirs: Valuation): boolean {
  for (const [a, b] of pairClaims(ours.claims.filter(isRead), theirs.claims)) {
    if (a && b && (a.policy !== b.policy || a.policy === undefined)) return true;
  }
  return false;
}

/** The other contract's last valuation from the time when we still had the claim. */
function valuationThen(other: Holder, lastHeld: Day, day: Day): Sourced | undefined {
  const leeway = Math.min(VALUATION_WINDOW_DAYS, Math.floor((daysBetween(lastHeld, day) - 1) / 2));
  return other.valuations.findLast(({ valuation }) => valuation <= addDays(lastHeld, leeway));
}

/**
 * Whether a claim that vanished from `ours`, and is carried there, has turned up under another contract. `doubt` is for
 * one whose number has, with too little else in common.
 */
function hasMoved(carried: ValuedClaim, terms: Terms, ours: Sourced, other: Holder): 'yes' | 'doubt' | 'no' {
  const then = valuationThen(other, carried.carriedFrom!, ours.valuation);
  const last = addDays(ours.valuation, VALUATION_WINDOW_DAYS);
  const since = other.valuations.filter(({ valuation }) => valuation > (then?.valuation ?? '') && valuation <= last);
  const alike = ({ claims }: Valuation): ValuedClaim[] => claims.filter(({ claim }) => claim === carried.claim);
  const had = new Set((then ? alike(then) : []).map(({ policy }) => policy));
  for (const theirs of since) {
    const arrived = alike(theirs).find((claim) => isRead(claim) && !had.has(claim.policy));
    if (!arrived) continue;
    const isDated = carried.lossDate !== undefined && arrived.lossDate !== undefined;
    const sameDate = isDated && carried.lossDate === arrived.lossDate;
    const samePolicy = carried.policy !== undefined && carried.policy === arrived.policy;
    // Another sender may simply list what ours has purged.
    if (samePolicy && (sameDate || !isDated))
      return theirs.files.some((file) => ours.files.includes(file)) ? 'yes' : 'no';
    if (sharesNumbers(ours, theirs)) return sameDate && then ? 'yes' : 'no';
    return sameDate || !isDated || samePolicy || terms.counterparty === other.terms.counterparty ? 'yes' : 'doubt';
  }
  return 'no';
}

/** Takes out of a valuation the carried claims that have moved, and tells where to. */
export function withoutMoved(
  terms: Terms,
  ours: Sourced,
  othersWith: (number: string) => Holder[],
  findings: Findings,
): { claims: ValuedClaim[]; moved: { claim: string; to: string }[] } {
  const moved: { claim: string; to: string }[] = [];
  const claims = ours.claims.filter((claim) => {
    if (isRead(claim) || claim.source !== undefined) return true;
    const verdicts = othersWith(claim.claim).map((other) => ({
      to: other.terms.id,
      verdict: hasMoved(claim, terms, ours, other),
    }));
    const to = verdicts.find(({ verdict }) => verdict === 'yes')?.to;
    const maybe = verdicts.find(({ verdict }) => verdict === 'doubt')?.to;
    const at = (other: string): Fault => ({ contract: terms.id, message: `claim ${claim.claim}, now under ${other}` });
    if (to !== undefined) {
      moved.push({ claim: claim.claim, to });
      findings.warn('claim-moved', 'A claim that vanished stands under another contract, so it is not kept.', at(to));
    } else if (maybe !== undefined) {
      const message =
        'A claim is kept, though its number has turned up elsewhere with another date. If it has moved, exclude it here.';
      findings.warn('claim-maybe-moved', message, at(maybe));
    }
    return to === undefined;
  });
  return { claims, moved };
}
