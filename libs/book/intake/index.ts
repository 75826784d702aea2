export { dayText, moneyText, lineSchema, type Rated, ratedSchema } from './adjustment-view.js';
export { type CopyPlan, placeOf, type ReadContract, readContracts } from './contract-files/read-contracts.js';
export { type FileReport, fileReportSchema } from './loss-runs/file-report.js';
export { printFileReport, printTableReport } from './print-file-report.js';
export { checkFileCount, MAX_FILES } from './file-count.js';
export { answering, mappingsFor, withLosses } from './loss-runs/read-losses.js';
export { optionsOf, sameLayout, SAVED_OPTIONS, type SavedMapping } from './loss-runs/saved-mapping.js';
export { type TableReport, tableReportSchema } from './table-report.js';
export { isClosed } from './columns/figures.js';
export type { GatheredLosses, Target } from './loss-runs/gathered-losses.js';
export { keepsColumns, type Scope, scopeOf, serves } from './loss-runs/matcher.js';
export {
  type FileOptions,
  fileOptions,
  type LossRunOptions,
  lossRunOptions,
  mappingOf,
  unmatchedOption,
} from './loss-runs/read-options.js';
export { type RatedFiles, rateFiles } from './rate-files.js';
export {
  type Details,
  detailsOf,
  readStoredClaims,
  sameFigures,
  showAmounts,
  showClaim,
  type ValuedClaim,
  writeClaims,
} from './valued-claim.js';
export { keepVanished, pairClaims, refuseVanished, type Valuation, vanishedFrom } from './vanished-claims.js';
export { termsFromPairs } from './contract-files/term-cells.js';
export { signFits } from './currency-signs.js';
export { CellReader } from './loss-runs/cell-reader.js';
export { type ReadPlan, readPlanFiles } from './contract-files/read-plans.js';
export { checkFacts, placeOfFact, type ReadFact, readFacts } from './read-facts.js';
export { type ColumnsOf, readRecords, type RecordKind, type Records, type RowSource } from './read-records.js';
export { type Holder, isRead, Sightings, type Sourced, withoutMoved } from './moved-claims.js';
export { SharedClaims } from './shared-claims.js';
export { readTypedTerms } from './contract-files/typed-terms.js';
