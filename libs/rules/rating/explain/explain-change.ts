import { type Money, sum } from '#core';
import { CannotRate } from '../cannot-rate.js';
import { atRates, converted } from '../claims/exchange.js';
import type { Terms } from '../kinds.js';
import { totalOf } from '../rate.js';
import { inuringOf, kindColumnsOf, treatyFactsOf } from '../treaty/programme-terms.js';
import type { Claim } from '../claims/occurrences.js';
import { type Cause, type Change } from './cause.js';
import { ownCauses } from './own-causes.js';
import { policyCauses } from './policy-causes.js';
import { treatyCauses } from './treaty-causes.js';

/** An earlier loss run may lack the column that the terms now rate. Its other column then stands in. */
function completed(claim: Claim): Claim {
  return { ...claim, paid: claim.paid ?? claim.incurred, incurred: claim.incurred ?? claim.paid };
}

/** Whether it reads more than the terms and the amounts of its claims. */
function readsMore(terms: Terms): boolean {
  return (
    terms.lines !== undefined ||
    kindColumnsOf(terms) !== undefined ||
    [...inuringOf(terms), ...treatyFactsOf(terms)].length > 0
  );
}

/** Brings the earlier claims to today's exchange rates, so that no claim seems to have moved with them. */
function atTodaysRates(change: Change): { change: Change; causes: Cause[] } {
  const { before, now, pairs } = change;
  const { terms } = now.contract;
  if (
    !before ||
    now.settled !== undefined ||
    JSON.stringify(before.contract.terms.exchangeRates) === JSON.stringify(terms.exchangeRates)
  )
    return { change, causes: [] };
  const exchangeRates = { ...before.contract.terms.exchangeRates, ...terms.exchangeRates };
  const rates = { ...before.contract.terms, exchangeRates };
  const repriced = {
    ...before,
    contract: { ...before.contract, terms: rates },
    claims: atRates([...before.claims], rates),
  };
  return {
    change: { before: repriced, now, pairs: pairs.map(([old, current]) => [old && converted(old, rates), current]) },
    causes: [{ cause: 'exchange-rates', amount: totalOf(repriced) - totalOf(before) }],
  };
}

function causesOf({ before, now, pairs }: Change, amount: Money): Cause[] {
  if (now.settled !== undefined) return [{ cause: 'commutation', amount }];
  if (readsMore(now.contract.terms) || (before && readsMore(before.contract.terms)))
    return ownCauses({ before, now, pairs });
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
  if (change.now.instalments) return amount === 0n ? [] : [{ cause: 'instalment', amount }];
  const elsewhere: Cause = { cause: causeOfDeposit(change), amount: -moreDeposit };
  const repriced = atTodaysRates(change);
  const causes = [elsewhere, ...repriced.causes, ...causesOf(repriced.change, amount + moreDeposit)];
  causes.push({ cause: 'other', amount: amount - sum(causes.map((each) => each.amount)) });
  return causes.filter((each) => each.amount !== 0n);
}
