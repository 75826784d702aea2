import { type ContractState, streamOf, withdrawnFacts } from '#book/contracts';
import { withdrawnValuations } from '#book/losses';
import { groupBy } from '#core';
import type { NewEvent, View } from '#platform/event-store';
import { AdjustmentWithdrawn } from './adjustment-events.js';
import { type Adjustment, selectAdjustments, statusBy } from './adjustment-records.js';
import { positionsOf } from './case-reader.js';
import type { InputFinder } from './input-finder.js';

/** Adjustments that should never have been made. Each builds on the one before, so they are always a contract's last. */
export interface TakeBack {
  adjustments: Adjustment[];
  reason: string;
}

/** All of each contract's adjustments that are not withdrawn, in order. */
export async function readCourses(view: View, contracts: readonly string[]): Promise<Map<string, Adjustment[]>> {
  if (contracts.length === 0) return new Map();
  const picked = `a.contract = ANY($2) AND ${statusBy('$1')} <> 'withdrawn' ORDER BY a.position`;
  return groupBy(await selectAdjustments(view, picked, contracts), ({ contract }) => contract);
}

/** The positions of the losses and facts of some contracts that stand withdrawn. */
export async function readWithdrawnInputs(view: View, contracts: readonly ContractState[]): Promise<Set<number>> {
  const ids = contracts.map(({ terms }) => terms.id);
  const reporting = contracts.filter(({ terms }) => terms.facts).map(({ terms }) => terms.id);
  return new Set([...(await withdrawnValuations(view, ids)), ...(await withdrawnFacts(view, reporting))]);
}

/** Why the contract itself no longer calls for an adjustment, if it does not. */
export function whyUncalledFor({ terms, commutation }: ContractState, adjustment: Adjustment): string | undefined {
  if (adjustment.opening !== terms.opening?.adjustment) return 'The contract now opens at another adjustment';
  if (adjustment.inputs.settled !== undefined && !commutation) return 'The commutation was withdrawn';
  return undefined;
}

/** A period whose losses were withdrawn waits, and so do those after it, just as if they had never come. */
export function takeBackOf(
  state: ContractState,
  course: readonly Adjustment[],
  withdrawn: ReadonlySet<number>,
  finder: InputFinder,
): TakeBack | undefined {
  const lacksInputs = ({ contract, period, inputs }: Adjustment): boolean =>
    !state.commutation &&
    positionsOf(inputs).some((position) => withdrawn.has(position)) &&
    'lacking' in finder.forRating(contract, period);
  for (const [i, adjustment] of course.entries()) {
    let reason = whyUncalledFor(state, adjustment);
    if (!reason && lacksInputs(adjustment)) reason = `What adjustment ${adjustment.number} was rated on was withdrawn`;
    if (reason) return { adjustments: course.slice(i), reason };
  }
  return undefined;
}

export function withdrawalsOf({ adjustments, reason }: TakeBack): NewEvent[] {
  return adjustments.map(({ contract, position, number, revision }) =>
    AdjustmentWithdrawn.of(streamOf(contract), { adjustment: position, number, revision }, { reason }),
  );
}
