import type { Contribution } from '#platform/event-store';
import { RunJobs } from './run-jobs.js';
import { CheckRunHandler, runCheckQueries } from './run-slips.js';
import { ListRunsHandler, runQueries, ShowProgressHandler, ShowRunHandler } from './run-summary.js';
import { runOperations, StartRunHandler } from './start-run.js';

export { Run } from './run.js';
export { RunJobs } from './run-jobs.js';
export { printRun } from './print-run.js';
export { finishRun, ListRuns, type RunSummary, ShowProgress, ShowRun } from './run-summary.js';
export { StartRun } from './start-run.js';

export const runs: Contribution = {
  providers: [RunJobs, StartRunHandler, ShowRunHandler, ShowProgressHandler, ListRunsHandler, CheckRunHandler],
  operations: [...runOperations, ...runQueries, ...runCheckQueries],
};
