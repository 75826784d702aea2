import type { Contribution } from '#platform/event-store';
import {
  AdjustmentApproved,
  AdjustmentCalculated,
  AdjustmentRejected,
  AdjustmentWithdrawn,
  PeriodOpened,
} from './adjustment-events.js';
import { adjustmentRecords } from './adjustment-records.js';
import { bordereauQueries, ListCessionsHandler } from './bordereau.js';
import { commutationOperations, CommuteTreatyHandler } from './commute-treaty.js';
import { ReconcileHandler, reconciliationQueries } from './reconcile.js';
import { SetContractStatusHandler, statusOperations } from './end-contract.js';
import { adjustmentQueries, ListAdjustmentsHandler } from './list-adjustments.js';
import { ListNoticesHandler, noticeQueries } from './notices.js';
import { programmeQueries, ShowProgrammeHandler } from './programme.js';
import { RecomputeAdjustmentsHandler, showsItsWork } from './recompute.js';
import { WhatIfHandler, whatIfQueries } from './what-if.js';
import { trialQueries, TryTermsHandler } from './trial/try-terms.js';

export { adjustContracts } from './adjust-contracts.js';
export { CommuteTreaty } from './commute-treaty.js';
export { contractsDue, END_OF_TIME, isBilled, planFor, planOf } from './plan-contracts.js';
export { rateOpenings } from './rate-openings.js';
export { Reconcile, type Reconciled } from './reconcile.js';
export { readCourses, withdrawalsOf } from './take-back.js';
export { AdjustmentApproved, AdjustmentRejected, nameOf } from './adjustment-events.js';
export {
  type Adjustment,
  lastAdjustments,
  liveBy,
  recordSteps,
  selectAdjustments,
  standingAdjustments,
  STATUS,
  statusBy,
  VOID,
} from './adjustment-records.js';
export { type CessionView, ListCessions } from './bordereau.js';
export { type Case, CaseReader, positionsOf } from './case-reader.js';
export { SetContractStatus } from './end-contract.js';
export {
  adjustmentChoice,
  adjustmentNumber,
  adjustmentSchema,
  type AdjustmentView,
  counting,
  ListAdjustments,
  readAdjustment,
  showAdjustment,
} from './list-adjustments.js';
export { InputFinder } from './input-finder.js';
export type { Obstacle } from './plan-adjustments.js';
export type { Programme } from './programme.js';
export { readCases } from './read-cases.js';
export { RecomputeAdjustments } from './recompute.js';
export type { Supposed } from './what-if.js';
export { causesSchema, claimValuesIn, showCauses } from './causes.js';
export { billBefore, readWhy, type Why } from './why.js';

export const adjustments: Contribution = {
  events: [PeriodOpened, AdjustmentCalculated, AdjustmentApproved, AdjustmentRejected, AdjustmentWithdrawn],
  projections: [adjustmentRecords],
  inspections: [showsItsWork],
  providers: [
    ListAdjustmentsHandler,
    SetContractStatusHandler,
    CommuteTreatyHandler,
    ListCessionsHandler,
    ShowProgrammeHandler,
    ListNoticesHandler,
    RecomputeAdjustmentsHandler,
    ReconcileHandler,
    WhatIfHandler,
    TryTermsHandler,
  ],
  operations: [
    ...commutationOperations,
    ...statusOperations,
    ...reconciliationQueries,
    ...adjustmentQueries,
    ...bordereauQueries,
    ...programmeQueries,
    ...noticeQueries,
    ...whatIfQueries,
    ...trialQueries,
  ],
};
