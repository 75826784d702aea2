import type { Money } from '#core';
import { alaeOf, basisAt, exclusionOf } from '../contract.js';
import { amountOf } from '../claims/claim-columns.js';
import { ALAE_ON } from '../claims/inputs.js';
import type { Claim } from '../claims/occurrences.js';
import type { RatingCase } from '../rating-case.js';

export const CAUSES = [
  'deposit',
  'fixed-charges',
  'terms',
  'development-premium',
  'loss-development-factor',
  'basis',
  'carried-forward',
  'new-claim',
  'development',
  'payment',
  'recovery',
  'vanished-claim',
  'exclusion',
  'below-zero',
  'accident-limit',
  'minimum',
  'maximum',
  'commutation',
  'rounding',
  'other',
  'period',
  'facts',
  'other-contracts',
  'claim-details',
  'opening',
  'opening-difference',
  'inuring',
  'exchange-rates',
  'instalment',
] as const;

/** One part of the change from one adjustment to the next. */
export interface Cause {
  cause: (typeof CAUSES)[number];
  claim?: string;
  /** For inuring, the treaty whose recoveries moved. */
  contract?: string;
  /** How the claim's own loss moved. */
  loss?: Money;
  amount: Money;
}

export type ClaimPair = readonly [before: Claim | undefined, now: Claim | undefined];

export interface Change {
  /** Absent for a first adjustment. */
  before?: RatingCase;
  now: RatingCase;
  pairs: readonly ClaimPair[];
}

export interface ClaimMove {
  cause: 'new-claim' | 'development' | 'recovery' | 'vanished-claim' | 'exclusion';
  pair: ClaimPair;
  claim: string;
  loss: Money;
}

/** What an adjustment takes a claim at, before recoveries and limits. */
export function grossUnder(
  { contract: { terms }, adjustment }: RatingCase,
  basis = basisAt(terms, adjustment),
): (claim?: Claim) => Money {
  const withAlae = alaeOf(terms) !== 'excluded';
  return (claim) => {
    if (!claim) return 0n;
    const alae = withAlae ? amountOf(claim, ALAE_ON[basis]) : 0n;
    return amountOf(claim, basis) + alae;
  };
}

/** How each claim's loss moved, measured as the later adjustment measures it. */
export function claimMoves({ now, pairs }: Change): ClaimMove[] {
  const whyNot = exclusionOf(now.contract);
  const gross = grossUnder(now);
  return pairs.flatMap((pair) => {
    const [a, b] = pair.map((claim) => (claim && whyNot(claim) === undefined ? claim : undefined));
    const recovery = (a?.recovered ?? 0n) - (b?.recovered ?? 0n);
    const move = (cause: ClaimMove['cause'], loss: Money): ClaimMove[] =>
      loss === 0n ? [] : [{ cause, pair, claim: (a ?? b)!.claim, loss }];
    if (pair[0] && pair[1] && !(a && b)) return move('exclusion', gross(b) - gross(a) + recovery);
    if (!b) return move('vanished-claim', recovery - gross(a));
    return [...move(a ? 'development' : 'new-claim', gross(b) - gross(a)), ...move('recovery', recovery)];
  });
}
