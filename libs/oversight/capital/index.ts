import type { Contribution } from '#platform/event-store';
import { AssumptionsStated, ShowAssumptionsHandler, StateAssumptionsHandler } from './assumptions.js';
import { RunBacktestHandler } from './backtest.js';
import {
  CompareSnapshotsHandler,
  ListSnapshotsHandler,
  ReproduceSnapshotHandler,
  ShowSnapshotHandler,
} from './show-snapshots.js';
import { SnapshotTaken } from './snapshot-event.js';
import { ShowSnapshotRequestHandler, TakeSnapshotHandler } from './take-snapshot.js';

export { assumptionsInput, ShowAssumptions, StateAssumptions } from './assumptions.js';
export { backtestInput, RunBacktest } from './backtest.js';
export {
  CompareSnapshots,
  ListSnapshots,
  ReproduceSnapshot,
  reproductionSchema,
  ShowSnapshot,
  snapshotFilter,
} from './show-snapshots.js';
export { type Snapshot, type SnapshotHead, snapshotHeadSchema, snapshotSchema } from './snapshot-event.js';
export {
  ShowSnapshotRequest,
  SNAPSHOT_JOB,
  snapshotInput,
  type SnapshotRequest,
  snapshotRequestSchema,
  TakeSnapshot,
} from './take-snapshot.js';

export const capital: Contribution = {
  events: [AssumptionsStated, SnapshotTaken],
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
  ],
};
