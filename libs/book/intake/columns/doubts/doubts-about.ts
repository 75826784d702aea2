import type { Evidence, Reading } from '../evidence.js';
import { DeductionDoubts } from './deduction-doubts.js';
import type { Doubted } from './doubts.js';
import { LossDoubts } from './loss-doubts.js';

/** A reading that ties may still be wrong. Each of these looks for figures that speak against it. */
export function doubtsAbout(reading: Reading, evidence: Evidence): Doubted[] {
  if (!reading.ties) return [];
  const losses = new LossDoubts(reading, evidence);
  const deductions = new DeductionDoubts(reading, evidence);
  return [
    // These would map the same columns, so only one is asked at a time.
    losses.reserveIsIncurred('loss') ??
      losses.expenseInside() ??
      losses.unknownExpenseInside() ??
      deductions.alreadyNet(),
    losses.reserveIsIncurred('alae'),
    deductions.notOurRecovery(),
    deductions.oneMoreRecovery(),
    deductions.netOfDeductible(),
  ].filter((each) => each !== undefined);
}
