import { type Losses, planOf, type Settlement } from '#rules/pricing';
import { basisAt, type Terms } from '#rules/rating';
import type { Due, Exposure } from './exposure.js';
import { NODES } from './nodes.js';
import type { Outlook } from './outlook.js';

/** 1 where we carry the risk, and −1 where we have ceded it. */
export function sideOf(terms: Terms): 1 | -1 {
  return terms.kind === 'treaty' && terms.side === 'ceded' ? -1 : 1;
}

/** The commissions in our account. The reinsurer pays the broker. */
export function commissionIn(terms: Terms, s: Settlement): number {
  return s.commission + s.profitCommission + (sideOf(terms) > 0 ? s.brokerage : 0);
}

/** Premium less commissions, signed like a total. It leaves out any losses that are settled in the account. */
export function accountOf(terms: Terms, s: Settlement): number {
  return sideOf(terms) * (s.premium + s.reinstatementPremium - commissionIn(terms, s));
}

/** What an adjustment will be struck on, at each node. Nothing if no assumption tells how its bases develop. */
export function settlementsAt(
  { agreement, previous }: Exposure,
  ultimate: Outlook,
  { number, age }: Due,
): Settlement[] | undefined {
  const plan = planOf(agreement, number, previous);
  const outlook = ultimate.under(plan);
  const basis = basisAt(agreement.terms, number);
  const other = basis === 'paid' ? 'incurred' : 'paid';
  const { terms } = agreement;
  const readsOther = plan.own?.bases.has(other) || (terms.kind === 'treaty' && terms.reinstatementBasis === other);
  if (!outlook.sees(basis) || (readsOther && !outlook.sees(other)) || plan.own?.bases.has('mixed')) return undefined;
  const others = readsOther ? outlook.at(age, other).losses : undefined;
  const settle = (losses: Losses, k: number): Settlement =>
    plan.settle(others ? { ...losses, onOtherBasis: others[k] } : losses);
  return outlook.at(age, basis).losses.map(settle);
}

/** The total of an adjustment at each node. */
export function totalsAt(exposure: Exposure, outlook: Outlook, due: Due): Float64Array | undefined {
  const { terms } = exposure.agreement;
  if (due.rated) return new Float64Array(NODES).fill(due.rated.total);
  const settles = terms.kind === 'treaty' && terms.settleLosses;
  const settlements = settlementsAt(exposure, outlook, due);
  if (!settlements || (settles && !outlook.sees('paid'))) return undefined;
  const plan = planOf(exposure.agreement, due.number, exposure.previous);
  const paid = settles ? outlook.at(due.age, 'paid').losses : undefined;
  return Float64Array.from(
    settlements,
    (s, k) => accountOf(terms, s) - (paid ? sideOf(terms) * plan.settle(paid[k]!).cededLoss : 0),
  );
}
