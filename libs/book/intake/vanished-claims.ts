import { type Day, type Findings } from '#core';
import { byClaim } from '#rules/rating';
import { withoutZeros } from './damaged-ids.js';
import { inTerm, type Scope } from './loss-runs/matcher.js';
import type { ValuedClaim } from './valued-claim.js';

export interface Valuation {
  valuation: Day;
  /** In order of claim number. */
  claims: ValuedClaim[];
}

export type ClaimPair = [before: ValuedClaim | undefined, now: ValuedClaim | undefined];

/** Pairs the claims of two valuations. A claim stays the same claim when it moves between policies of one plan. */
export function* pairClaims(before: readonly ValuedClaim[], now: readonly ValuedClaim[]): Generator<ClaimPair> {
  let i = 0;
  let j = 0;
  while (i < before.length || j < now.length) {
    const earlier = before[i];
    const later = now[j];
    if (!earlier || (later && later.claim < earlier.claim)) yield [undefined, now[j++]];
    else if (!later || earlier.claim < later.claim) yield [before[i++], undefined];
    else if (before[i + 1]?.claim !== earlier.claim && now[j + 1]?.claim !== earlier.claim)
      yield [before[i++], now[j++]];
    else {
      // The claim number stands under several policies, so those of the same policy are paired first.
      const olds = new Map<string | undefined, ValuedClaim>();
      const news: ValuedClaim[] = [];
      for (; before[i]?.claim === earlier.claim; i++) olds.set(before[i]!.policy, before[i]!);
      for (; now[j]?.claim === earlier.claim; j++) {
        const claim = now[j]!;
        const old = olds.get(claim.policy);
        if (old) yield [old, claim];
        else news.push(claim);
        olds.delete(claim.policy);
      }
      const left = [...olds.values()];
      for (let k = 0; k < Math.max(left.length, news.length); k++) yield [left[k], news[k]];
    }
  }
}

export function vanishedFrom(earlier: Valuation, claims: readonly ValuedClaim[], scope: Scope): ValuedClaim[] {
  const vanished: ValuedClaim[] = [];
  for (const [before, now] of pairClaims(earlier.claims, claims)) {
    if (before && !now && inTerm(scope, before)) vanished.push(before);
  }
  return vanished;
}

/** The claims, with those that have vanished since an earlier valuation carried at their last value. */
export function keepVanished(earlier: Valuation, claims: ValuedClaim[], scope: Scope): ValuedClaim[] {
  const carried = vanishedFrom(earlier, claims, scope).map((claim) => ({
    ...claim,
    source: undefined,
    row: undefined,
    carriedFrom: claim.carriedFrom ?? earlier.valuation,
  }));
  return carried.length === 0 ? claims : claims.concat(carried).sort(byClaim);
}

/** Leaving a claim out lowers the bill, so the user must say that it is meant. */
export function refuseVanished(
  earlier: Valuation,
  { valuation, claims }: Valuation,
  { scope, contract, file }: { scope: Scope; contract: string; file?: string },
  findings: Findings,
): void {
  const where =
    earlier.valuation === valuation ? 'the figures being replaced' : `the valuation of ${earlier.valuation}`;
  let numbers: Set<string> | undefined;
  for (const { claim } of vanishedFrom(earlier, claims, scope)) {
    numbers ??= new Set(claims.map((each) => each.claim));
    const bare = withoutZeros(claim);
    const damage =
      bare !== claim && numbers.has(bare)
        ? `If ${bare} is the same claim, a spreadsheet has dropped its zeros: export it again. `
        : '';
    const cure = `${damage}Give --missing keep to carry its last value, or --missing drop.`;
    findings.fault({
      file,
      contract,
      message: `Claim ${claim} was in ${where}, and is absent on ${valuation}. ${cure}`,
    });
  }
}
