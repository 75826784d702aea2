import type { Contribution } from '#platform/event-store';
import { RunJobs } from './run-jobs.js';
import { ListRunsHandler, ShowProgressHandler, ShowRunHandler } from './run-summary.js';
import { StartRunHandler } from './start-run.js';

export { Run } from './run.js';
export { RunJobs } from './run-jobs.js';
export { ListRuns, runSchema, type RunSummary, ShowProgress, ShowRun } from './run-summary.js';
export { runInput, StartRun } from './start-run.js';

export const runs: Contribution = {
  providers: [RunJobs, StartRunHandler, ShowRunHandler, ShowProgressHandler, ListRunsHandler],
};
