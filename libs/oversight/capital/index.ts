import type { Contribution } from '#platform/event-store';
import {
  assumptionOperations,
  AssumptionsStated,
  ShowAssumptionsHandler,
  StateAssumptionsHandler,
} from './assumptions.js';
import { backtestQueries, RunBacktestHandler } from './backtest.js';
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

export { ShowAssumptions, StateAssumptions } from './assumptions.js';
export { RunBacktest } from './backtest.js';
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
  events: [AssumptionsStated, SnapshotTaken, SnapshotWithdrawn],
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
  ],
  operations: [
    ...assumptionOperations,
    ...snapshotOperations,
    ...snapshotQueries,
    ...snapshotWithdrawalOperations,
    ...backtestQueries,
  ],
};
