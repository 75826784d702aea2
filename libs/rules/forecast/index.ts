export {
  type Assumptions,
  assumptionChanges,
  type AssumptionChanges,
  assumptionsSchema,
  type Group,
  groupFinder,
  selection,
  withChanges,
} from './assumptions.js';
export { type Backtest, backtestOf, backtestSchema, trials, type Trial } from './backtest.js';
export { type NamedRow, TUNING } from './credibility.js';
export { type Dated, METHOD } from './method.js';
export { type Developed, fitTriangles, type Fitting, type Triangle } from './triangles.js';
export { compareSnapshots, type Comparison, comparisonSchema } from './compare.js';
export type { Unpaid } from './credit.js';
export { develop, emerged, growthOf, type Pattern, statedPattern } from './development.js';
export type { Due, Exposure, Known, Options, Prior, Source, Struck } from './exposure.js';
export { type Executor, simulatePortfolio, withErrors } from './portfolio.js';
export { orReason, projectAll } from './project.js';
export type { Projected } from './projected.js';
export { rolled } from './roll-forward.js';
export { some, unused } from './gaps.js';
export { amountOf, basisOf } from './source-outlook.js';
export { exposureBase, partBetween } from './term.js';
export type { Covered } from './volumes.js';
export { allocate, scenarioSums } from './scenarios.js';
export { scr, type ScrRequest, scrRequestSchema } from './scr.js';
export { type Figures, figuresSchema, type Summary, summarySchema } from './figures.js';
export { figuresOf } from './snapshot.js';
export { type PaperRow, tableOne } from './table-one.js';
export { meanOf, NODES, quantilesOf } from './nodes.js';
export { passageOf } from './passage.js';
