import type { Contribution } from '#platform/event-store';
import { accrualOperations, AccrueHandler, WithdrawAccrualHandler } from './accrue.js';
import {
  assumptionOperations,
  AssumptionsStated,
  ShowAssumptionsHandler,
  StateAssumptionsHandler,
} from './assumptions.js';
import { backtestQueries, RunBacktestHandler } from './backtest.js';
import { AddCollateralHandler, additionOperations } from './collateral/add-collateral.js';
import { callQueries, ListCallsHandler } from './collateral/calls.js';
import {
  ChangeCollateralHandler,
  changeOperations,
  WithdrawCollateralHandler,
} from './collateral/change-collateral.js';
import { ListCollateralHandler, registerQueries } from './collateral/list-collateral.js';
import { CollateralChanged, CollateralRecorded, CollateralWithdrawn } from './collateral/register.js';
import { RenderReportHandler, reportQueries } from './report/render-report.js';
import { SelectFactorHandler, selectionOperations } from './select-factor.js';
import {
  CompareSnapshotsHandler,
  ListSnapshotsHandler,
  ReproduceSnapshotHandler,
  ShowSnapshotHandler,
  snapshotQueries,
} from './show-snapshots.js';
import { SnapshotTaken, SnapshotWithdrawn } from './snapshot-event.js';
import { ShowSnapshotRequestHandler, snapshotOperations, TakeSnapshotHandler } from './take-snapshot.js';
import { snapshotWithdrawalOperations, WithdrawSnapshotHandler } from './withdraw-snapshot.js';
import { forecastQueries, ListForecastsHandler } from './list-forecasts.js';

export { ShowAssumptions, StateAssumptions } from './assumptions.js';
export { RunBacktest } from './backtest.js';
export { RenderReport, REPORT_FORMATS } from './report/render-report.js';
export * as snapshotTables from './report/tables.js';
export { readRegister } from './collateral/register.js';
export { CompareSnapshots, ListSnapshots, ReproduceSnapshot, ShowSnapshot } from './show-snapshots.js';
export { type Snapshot, type SnapshotHead } from './snapshot-event.js';
export {
  awaitSnapshot,
  ShowSnapshotRequest,
  SNAPSHOT_JOB,
  type SnapshotRequest,
  TakeSnapshot,
} from './take-snapshot.js';

export const capital: Contribution = {
  events: [
    AssumptionsStated,
    SnapshotTaken,
    SnapshotWithdrawn,
    CollateralRecorded,
    CollateralChanged,
    CollateralWithdrawn,
  ],
  providers: [
    StateAssumptionsHandler,
    ShowAssumptionsHandler,
    TakeSnapshotHandler,
    ShowSnapshotRequestHandler,
    ListSnapshotsHandler,
    ShowSnapshotHandler,
    CompareSnapshotsHandler,
    ReproduceSnapshotHandler,
    RunBacktestHandler,
    WithdrawSnapshotHandler,
    AccrueHandler,
    WithdrawAccrualHandler,
    SelectFactorHandler,
    RenderReportHandler,
    AddCollateralHandler,
    ChangeCollateralHandler,
    WithdrawCollateralHandler,
    ListCollateralHandler,
    ListCallsHandler,
    ListForecastsHandler,
  ],
  operations: [
    ...assumptionOperations,
    ...snapshotOperations,
    ...snapshotQueries,
    ...forecastQueries,
    ...snapshotWithdrawalOperations,
    ...backtestQueries,
    ...accrualOperations,
    ...selectionOperations,
    ...reportQueries,
    ...registerQueries,
    ...additionOperations,
    ...changeOperations,
    ...callQueries,
  ],
};
