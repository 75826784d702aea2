import { EventType, readStream, type View } from '#platform/event-store';
import type { ReadPlan } from '#book/intake';
import { plural } from '#core';
import type { SavedPlan } from '#rules/rating';

/** Plans are few, so they share a stream and need no read model. */
export const PLANS_STREAM = 'plans';

export const PlanSaved = new EventType<{ plan: SavedPlan; source: ReadPlan['source'] }>('PlanSaved', {
  describe: ({ plan }) => `${plan.name}, version ${plan.version}, with ${plural(plan.lines?.length ?? 0, 'line')}`,
});
export const PlanWithdrawn = new EventType<{ name: string }>('PlanWithdrawn', {
  describe: ({ name }) => `${name} is no longer offered`,
  reasonDue: true,
});

export interface PlanHistory {
  /** Every version of each plan, the oldest first. */
  versions: Map<string, SavedPlan[]>;
  /** The latest version of each that a new contract can name. */
  offered: Map<string, SavedPlan>;
}

export async function readPlans(view: View): Promise<PlanHistory> {
  const history: PlanHistory = { versions: new Map(), offered: new Map() };
  for (const event of await readStream(view, PLANS_STREAM)) {
    if (PlanSaved.is(event)) {
      const { plan } = event.data;
      history.versions.set(plan.name, [...(history.versions.get(plan.name) ?? []), plan]);
      history.offered.set(plan.name, plan);
    }
    if (PlanWithdrawn.is(event)) history.offered.delete(event.data.name);
  }
  return history;
}

/** The version of its plan that a recorded contract holds. */
export function copiedBy(
  { plan, planCopied }: { plan?: string; planCopied?: number },
  plans: PlanHistory,
): SavedPlan | undefined {
  return plan === undefined ? undefined : plans.versions.get(plan)?.find(({ version }) => version === planCopied);
}
