import type { ContractState } from '#book/contracts';
import { type Holder, keepVanished, type ValuedClaim, withoutMoved } from '#book/intake';
import { Currency, type Day, daysBetween, type Findings } from '#core';
import { byClaim } from '#rules/rating';
import { areClose, completed, completes } from './complete-valuation.js';
import { totalsOf } from './decide-valuations.js';
import type { Keeping } from './find-moves.js';
import type { StoredValuation } from './stored-valuations.js';
import type { Valued } from './valuations.js';

export interface Revision {
  state: ContractState;
  /** All of the contract's valuations, in order of date. */
  all: readonly StoredValuation[];
  /** The days that have just been withdrawn from it. */
  withdrawn: readonly Day[];
  absent: readonly Keeping[];
  /** The statements that last had the claims which have moved, by position. */
  replaced: ReadonlyMap<number, StoredValuation>;
  othersWith: (number: string) => Holder[];
  findings: Findings;
}

function asCarried(claim: ValuedClaim, valuation: Day): ValuedClaim {
  return { ...claim, source: undefined, row: undefined, carriedFrom: claim.carriedFrom ?? valuation };
}

/** Its claims as they were before any were taken out as moved, or brought in from another sender. */
function ownClaims(
  stored: StoredValuation,
  absent: readonly string[],
  { all, withdrawn, replaced }: Revision,
): ValuedClaim[] {
  const { valuation, scope, missing, moved = [], completedBy = [] } = stored.data;
  const lacking = new Set(absent);
  const present = stored.claims.map((claim) => (lacking.has(claim.claim) ? asCarried(claim, valuation) : claim));
  const takenOut = moved.flatMap(({ claim, at }) => replaced.get(at)!.claims.filter((each) => each.claim === claim));
  const restored = takenOut.map((claim) => asCarried(claim, valuation)).sort(byClaim);
  const gone = [...withdrawn, ...completedBy];
  const own = keepVanished({ valuation, claims: restored }, present, scope).filter(
    ({ carriedFrom = '' }) => !gone.includes(carriedFrom),
  );

  const previous = all[all.indexOf(stored) - 1];
  if (!previous || missing?.choice !== 'keep') return own;
  const kept = new Set(missing.claims);
  // After a withdrawal, more claims may have vanished than the import could know of.
  const followsWithdrawn = withdrawn.some((day) => day > previous.valuation && day < valuation);
  const earlier = previous.claims.filter(
    ({ claim, carriedFrom = '' }) => carriedFrom < valuation && (followsWithdrawn || kept.has(claim)),
  );
  return keepVanished({ valuation: previous.valuation, claims: earlier }, own, scope);
}

/** Adds the claims of the other senders' valuations, the nearest first. */
function withOtherSenders(
  { data: { valuation, scope, sources: own } }: StoredValuation,
  given: ValuedClaim[],
  { state, all }: Revision,
): { claims: ValuedClaim[]; sources: Valued['sources']; completedBy: Day[] } {
  const distance = (other: StoredValuation): number => Math.abs(daysBetween(valuation, other.valuation));
  const close = all.filter((other) => areClose(state, valuation, other.valuation));
  const sources = [...own];
  const taken: StoredValuation[] = [];
  let claims = given;
  for (const other of close.sort((a, b) => distance(a) - distance(b))) {
    if (!completes(other, claims, scope) || taken.some((each) => !completes(other, each.claims, scope))) continue;
    taken.push(other);
    claims = completed(claims, other, (source) => {
      const file = other.data.sources[source]!;
      const place = sources.findIndex(({ sha256 }) => sha256 === file.sha256);
      return place < 0 ? sources.push(file) - 1 : place;
    });
  }
  return { claims, sources, completedBy: taken.map((each) => each.valuation) };
}

/** What a valuation should hold, given all the others as they stand now. */
export function revised(stored: StoredValuation, revision: Revision): { claims: ValuedClaim[]; data: Valued } {
  const { state, othersWith, findings } = revision;
  const { valuation, scope, missing } = stored.data;
  const absent = revision.absent.find((each) => each.valuation === valuation)?.claims ?? [];
  const { sources, completedBy, ...whole } = withOtherSenders(stored, ownClaims(stored, absent, revision), revision);
  const { claims, moved } = withoutMoved(state.terms, { ...stored, claims: whole.claims }, othersWith, findings);

  const totals = totalsOf(claims, Currency.of(state.terms.currency));
  const data: Valued = { valuation, scope, claims: claims.length, ...totals, sources, missing };
  if (absent.length > 0)
    data.missing = { choice: 'keep', claims: [...absent, ...(missing?.choice === 'keep' ? missing.claims : [])] };
  const lastHeld = (number: string): number =>
    stored.data.moved?.find(({ claim }) => claim === number)?.at ?? stored.position;
  if (moved.length > 0) data.moved = moved.map((each) => ({ ...each, at: lastHeld(each.claim) }));
  if (completedBy.length > 0) data.completedBy = completedBy;
  return { claims, data };
}
