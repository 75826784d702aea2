import type { Money } from '#core';
import { alaeOf, basisAt } from '../contract.js';
import type { Claim } from '../occurrences.js';
import { exclusionOf, type RatingCase } from '../rate.js';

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
] as const;

/** One part of the change from one adjustment to the next. */
export interface Cause {
  cause: (typeof CAUSES)[number];
  claim?: string;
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

/** How each claim's loss moved, measured as the later adjustment measures it. */
export function claimMoves({ now, pairs }: Change): ClaimMove[] {
  const { terms } = now.contract;
  const [basis, withAlae, whyNot] = [
    basisAt(terms, now.adjustment),
    alaeOf(terms) !== 'excluded',
    exclusionOf(now.contract),
  ];
  const alae = (claim: Claim): Money =>
    (basis === 'paid' ? claim.alaePaid : (claim.alaeIncurred ?? claim.alaePaid)) ?? 0n;
  const gross = (claim?: Claim): Money => (claim ? (claim[basis] ?? 0n) + (withAlae ? alae(claim) : 0n) : 0n);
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
