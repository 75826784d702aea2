import { type Money, Ratio, sum } from '#core';
import { basisAt } from '../contract.js';
import type { Terms } from '../kinds.js';
import type { Claim } from '../claims/occurrences.js';
import { amountsOf, totalOf } from '../rate.js';
import type { RatingCase } from '../rating-case.js';
import { type Cause, type Change, claimMoves } from './cause.js';

const HUGE = 10n ** 24n;
const NO_BOUNDS = {
  minimumRatableLoss: undefined,
  maximumRatableLoss: undefined,
  coverageLimit: undefined,
  aggregateLimit: undefined,
};
const NO_LIMIT = { accidentLimit: undefined, deductible: String(HUGE), disappearsAt: undefined };

function withTerms(subject: RatingCase, changes: object): RatingCase {
  return { ...subject, contract: { ...subject.contract, terms: { ...subject.contract.terms, ...changes } } };
}

/** The total without any minimum or maximum. */
function unbounded(subject: RatingCase): Money {
  const figures = amountsOf(withTerms(subject, NO_BOUNDS));
  return figures.taxedPremium ?? figures.total!;
}

/** The total without those or the accident limit, which is linear in the losses. */
function unlimited(subject: RatingCase): Money {
  return unbounded(withTerms(subject, NO_LIMIT));
}

/** The terms that depend on the adjustment's number, fixed as they are at one number. */
function asAt(terms: Terms, adjustment: number): [object, object, object] {
  const fixed = (factors: string[] | undefined, past: string): string[] => [factors?.[adjustment - 1] ?? past];
  const retro = terms.kind === 'retro' ? terms : undefined;
  return [
    { developmentFactors: fixed(retro?.developmentFactors, '0') },
    { lossDevelopmentFactors: fixed(retro?.lossDevelopmentFactors, '1') },
    { lossBasis: basisAt(terms, adjustment), incurredFromAdjustment: undefined },
  ];
}

function periodCauses(start: RatingCase, adjustment: number): Cause[] {
  const then = asAt(start.contract.terms, start.adjustment);
  const now = asAt(start.contract.terms, adjustment);
  const after = (steps: number): Money =>
    unbounded({ ...withTerms(start, Object.assign({}, ...then, ...now.slice(0, steps)) as object), adjustment: 1 });
  return (['development-premium', 'loss-development-factor', 'basis'] as const).map((cause, i) => ({
    cause,
    amount: after(i + 1) - after(i),
  }));
}

function lossCauses(change: Change, start: RatingCase): Cause[] {
  const { now } = change;
  const probe = (loss: Money): Claim[] => [{ claim: '', paid: loss, incurred: loss }];
  const perUnit = new Ratio(unlimited({ ...now, claims: probe(HUGE) }) - unlimited({ ...now, claims: [] }), HUGE);
  const moves = claimMoves(change);
  const floored = amountsOf(now).losses! - amountsOf(start).losses! - sum(moves.map(({ loss }) => loss));
  const causes: Cause[] = [
    ...moves.map(({ cause, claim, loss }) => ({ cause, claim, loss, amount: perUnit.times(loss).round() })),
    { cause: 'below-zero', amount: perUnit.times(floored).round() },
  ];
  const gross = unlimited(now) - unlimited(start);
  return [
    ...causes,
    { cause: 'accident-limit', amount: unbounded(now) - unbounded(start) - gross },
    { cause: 'rounding', amount: gross - sum(causes.map(({ amount }) => amount)) },
  ];
}

/** Changes one thing at a time: the terms, the period, and the claims. What the bounds take back comes last. */
export function policyCauses(change: Change): Cause[] {
  const { before, now } = change;
  const start = before ? { ...before, contract: now.contract } : { ...now, claims: [] };
  const opening: Cause[] = before
    ? [{ cause: 'terms', amount: totalOf(start) - totalOf(before) }, ...periodCauses(start, now.adjustment)]
    : [{ cause: 'fixed-charges', amount: unbounded(start) }];
  // What the bounds add to the total, or take off it.
  const was = before ? totalOf(start) - unbounded(start) : 0n;
  const is = totalOf(now) - unbounded(now);
  const raised = (held: Money): Money => (held > 0n ? held : 0n);
  return [
    ...opening,
    ...lossCauses(change, { ...start, adjustment: now.adjustment }),
    { cause: 'minimum', amount: raised(is) - raised(was) },
    { cause: 'maximum', amount: raised(-was) - raised(-is) },
  ];
}
