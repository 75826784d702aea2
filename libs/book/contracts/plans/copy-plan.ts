import type { CopyPlan } from '#book/intake';
import type { Findings } from '#core';
import type { View } from '#platform/event-store';
import { type Terms, withoutCopyOf, withPlanCopied } from '#rules/rating';
import { lastVersionBy } from '../contract-versions.js';
import { copiedBy, type PlanHistory, readPlans } from './saved-plans.js';

type Copy = Pick<Terms, 'id' | 'plan' | 'planCopied'>;

/** For an import. A contract that is recorded with a plan keeps its version, so the same file again changes nothing. */
export async function planCopier(view: View, findings: Findings): Promise<CopyPlan> {
  const plans = await readPlans(view);
  const query = `SELECT contract AS id, state #>> '{terms,plan}' AS plan, (state #>> '{terms,planCopied}')::int AS "planCopied"
                 FROM contract_versions c WHERE state #>> '{terms,plan}' IS NOT NULL AND status <> 'withdrawn' AND ${lastVersionBy('$1')}`;
  const rows = plans.versions.size > 0 ? await view.sql.rows<Copy>(query, [view.position]) : [];
  const recorded = new Map(rows.map((row) => [row.id, row]));
  return (stated) => {
    const { id, plan } = Object(stated) as Record<string, unknown>;
    const copy = recorded.get(String(id).trim());
    const held = copy && copy.plan === String(plan).trim() ? copiedBy(copy, plans) : undefined;
    if (!held) return withPlanCopied(stated, plans.offered);
    if (held.version < (plans.offered.get(held.name)?.version ?? 0)) {
      const message = 'A contract holds an earlier version of its plan. To take the latest, endorse it with the plan.';
      findings.warn('plan-revised', message, { contract: copy!.id, message: held.name });
    }
    return withPlanCopied(stated, new Map([[held.name, held]]));
  };
}

/** For an endorsement that names a plan or removes it: the terms without what they took from the old one. */
export function withoutOldPlan(terms: Terms, plans: PlanHistory): Record<string, unknown> {
  const old = copiedBy(terms, plans);
  return old ? withoutCopyOf(old, terms) : { ...terms, planCopied: null };
}
