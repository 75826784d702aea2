import { type Money, sum } from '#core';
import { CannotRate } from '../cannot-rate.js';
import type { Claim } from '../claims/occurrences.js';
import { type Cause, type Change } from './cause.js';
import { ownCauses } from './own-causes.js';
import { policyCauses } from './policy-causes.js';
import { treatyCauses } from './treaty-causes.js';

/** An earlier loss run may lack the column that the terms now rate. Its other column then stands in. */
function completed(claim: Claim): Claim {
  return { ...claim, paid: claim.paid ?? claim.incurred, incurred: claim.incurred ?? claim.paid };
}

function causesOf({ before, now, pairs }: Change, amount: Money): Cause[] {
  if (now.settled !== undefined) return [{ cause: 'commutation', amount }];
  if (now.contract.terms.lines ?? before?.contract.terms.lines) return ownCauses({ before, now, pairs });
  const change: Change = {
    before: before && { ...before, claims: before.claims.map(completed) },
    now,
    pairs: pairs.map(([a, b]) => [a && completed(a), b]),
  };
  try {
    return now.contract.terms.kind === 'treaty' ? treatyCauses(change) : policyCauses(change);
  } catch (error) {
    // The new terms cannot rate the old losses at all, so the two changes cannot be told apart.
    if (error instanceof CannotRate) return [];
    throw error;
  }
}

function causeOfDeposit({ before, now }: Change): Cause['cause'] {
  const { opening } = now.contract.terms;
  if (!opening) return 'deposit';
  return before?.adjustment === opening.adjustment ? 'opening-difference' : 'opening';
}

/**
 * Splits an adjustment's amount among its causes, which add up to it exactly. `moreDeposit` is what was billed elsewhere
 * and is not in the total of `change.before`: all of it at first, and later any correction of it.
 */
export function explainChange(change: Change, amount: Money, moreDeposit: Money): Cause[] {
  const elsewhere: Cause = { cause: causeOfDeposit(change), amount: -moreDeposit };
  const causes = [elsewhere, ...causesOf(change, amount + moreDeposit)];
  causes.push({ cause: 'other', amount: amount - sum(causes.map((each) => each.amount)) });
  return causes.filter((each) => each.amount !== 0n);
}
