import { positionsOf, readCourses } from '#book/adjustments';
import { type ContractState, isSettled, whyFrozen } from '#book/contracts';
import { Findings } from '#core';
import type { View } from '#platform/event-store';

/** No run looks at a contract that has ended, so what it billed on these inputs would never be taken back. */
export async function refuseIfSettledOn(
  view: View,
  states: readonly ContractState[],
  positions: readonly number[],
): Promise<void> {
  const findings = new Findings('invalid-change');
  const settled = states.filter(isSettled);
  const courses = await readCourses(
    view,
    settled.map(({ terms }) => terms.id),
  );
  const withdrawn = new Set(positions);
  for (const state of settled) {
    const inputs = (courses.get(state.terms.id) ?? []).flatMap((each) => positionsOf(each.inputs));
    if (inputs.some((position) => withdrawn.has(position)))
      findings.fault({ contract: state.terms.id, message: whyFrozen(state)! });
  }
  findings.refuseIfFaulty();
}
