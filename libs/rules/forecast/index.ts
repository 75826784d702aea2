export {
  type Assumptions,
  assumptionChanges,
  type AssumptionChanges,
  assumptionsSchema,
  type Group,
  groupFinder,
  withChanges,
} from './assumptions.js';
export { type Backtest, backtestOf, backtestSchema, trials, type Trial } from './backtest.js';
export { chainLadder, type Row } from './chain-ladder.js';
export { compareSnapshots, type Comparison, comparisonSchema } from './compare.js';
export type { Unpaid } from './credit.js';
export { develop, type Pattern, statedPattern } from './development.js';
export type { Due, Exposure, Known, Struck } from './exposure.js';
export { type Executor, simulatePortfolio } from './portfolio.js';
export { orReason, type Projected, projectAll } from './project.js';
export { allocate, scenarioSums } from './scenarios.js';
export { scr, type ScrRequest, scrRequestSchema } from './scr.js';
export { type Figures, figuresOf, figuresSchema, type Summary, summarySchema } from './snapshot.js';
export { type PaperRow, tableOne } from './table-one.js';
