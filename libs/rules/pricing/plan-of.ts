import type { Agreement, Figures, Terms } from '#rules/rating';
import { Cover } from './cover.js';
import type { Plan } from './plan.js';
import { policyFactors, policyPlan } from './policy-plan.js';
import { treatyPlan } from './treaty-plan.js';

/** An adjustment past every list of development factors. */
export const ULTIMATE = 1_000_000;

export function planOf(agreement: Agreement<Terms>, adjustment = ULTIMATE, previous?: Figures): Plan {
  const { terms } = agreement;
  if (terms.kind === 'treaty') return treatyPlan({ ...agreement, terms }, undefined, previous);
  return policyPlan(Cover.of(terms), policyFactors({ ...agreement, terms }, adjustment));
}
