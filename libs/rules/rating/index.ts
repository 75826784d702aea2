export { type AccountLine, type Balance, type Bill, bill, billedBefore, type Part } from './bill.js';
export { CannotRate, NeedsEndorsement } from './cannot-rate.js';
export {
  alaeOf,
  attachesBy,
  basisAt,
  cautions,
  type Contract,
  contradictions,
  needsOf,
  openContract,
  withDepositOf,
} from './contract.js';
export type { Agreement, Cancellation, Commutation, Figures, PremiumAudit } from './kind.js';
export type { Terms } from './kinds.js';
export { type Claim, grossOf, type Occurrence, occurrenceNamer } from './occurrences.js';
export {
  type ExcludedClaim,
  exclusionOf,
  experienceOf,
  figuresOf,
  rate,
  type Rating,
  type RatingCase,
  RULES_VERSION,
} from './rate.js';
export { taxOf } from './retro/rate-retro.js';
export { adjustmentNear, nearestValuation, type Period, periodsAfter, VALUATION_WINDOW_DAYS } from './schedule.js';
export { currencySchema, type LossBasis } from './terms/common-terms.js';
export { checkTerms, termsSchema } from './terms/terms.js';
export { amountIn, factor, identifier, looseAmount, MAX_ID_LENGTH } from './terms/values.js';
export { type Cession, cessions } from './treaty/cessions.js';
export { brokenLinks, linksOf } from './treaty/links.js';
export type { LimitedOccurrence, Line } from './worksheet.js';
export { CAUSES } from './explain/cause.js';
export { explainChange } from './explain/explain-change.js';
