import type { Contribution } from '#platform/event-store';
import { AdjustmentApproved, AdjustmentCalculated, AdjustmentRejected, PeriodOpened } from './adjustment-events.js';
import { adjustmentRecords } from './adjustment-records.js';
import { bordereauQueries, ListCessionsHandler } from './bordereau.js';
import { CommuteTreatyHandler, SetContractStatusHandler, statusOperations } from './end-contract.js';
import { adjustmentQueries, ListAdjustmentsHandler } from './list-adjustments.js';
import { RecomputeAdjustmentsHandler, showsItsWork } from './recompute.js';

export { adjustContracts, contractsDue, planOf } from './adjust-contracts.js';
export { AdjustmentApproved, AdjustmentRejected, nameOf } from './adjustment-events.js';
export {
  type Adjustment,
  lastAdjustments,
  recordSteps,
  selectAdjustments,
  standingAdjustments,
  STATUS,
  statusBy,
  VOID,
} from './adjustment-records.js';
export { type CessionView, ListCessions } from './bordereau.js';
export { type Case, CaseReader, positionsOf } from './case-reader.js';
export { CommuteTreaty, SetContractStatus } from './end-contract.js';
export {
  adjustmentChoice,
  adjustmentSchema,
  type AdjustmentView,
  counting,
  ListAdjustments,
  readAdjustment,
  showAdjustment,
} from './list-adjustments.js';
export { InputFinder } from './input-finder.js';
export type { Obstacle } from './plan-adjustments.js';
export { readCases } from './read-cases.js';
export { RecomputeAdjustments } from './recompute.js';

export const adjustments: Contribution = {
  events: [PeriodOpened, AdjustmentCalculated, AdjustmentApproved, AdjustmentRejected],
  projections: [adjustmentRecords],
  invariants: [showsItsWork],
  providers: [
    ListAdjustmentsHandler,
    SetContractStatusHandler,
    CommuteTreatyHandler,
    ListCessionsHandler,
    RecomputeAdjustmentsHandler,
  ],
  operations: [...statusOperations, ...adjustmentQueries, ...bordereauQueries],
};
