export { type AccountLine, type Balance, type Bill, bill, billedBefore, billedElsewhere, type Part } from './bill.js';
export { CannotRate, NeedsEndorsement } from './cannot-rate.js';
export {
  alaeOf,
  attachesBy,
  basisAt,
  cautions,
  type Contract,
  contradictions,
  coverEnd,
  exclusionOf,
  needsOf,
  openContract,
  withDepositOf,
} from './contract.js';
export { evaluate, type Evaluated, explained } from './evaluate.js';
export { type Cause, CAUSES, type Change, grossUnder } from './explain/cause.js';
export { CAUSE_WORDS } from './explain/cause-words.js';
export { explainChange } from './explain/explain-change.js';
export type { Agreement, Cancellation, Commutation, Figures, PolicyFactors, PremiumAudit, Rule } from './kind.js';
export { KIND_NAMES, type Terms } from './kinds.js';
export { brokenLinks, linksOf } from './links.js';
export { amountOf, columnOfClaims, notACession, NUMBER_DECIMALS } from './claims/claim-columns.js';
export { atRates, conversionsOf, converted, noRateFor } from './claims/exchange.js';
export type { ExcludedClaim } from './claims/experience.js';
export { ADJUSTMENT, CLAIM_AMOUNTS, DAYS, STATUS, timeBetween } from './claims/inputs.js';
export { type Cover, through, withAlae } from './claims/loss-lines.js';
export { type Measured, type MeasuredClaim, measuredOccurrences } from './claims/measured.js';
export { byClaim, type Claim, type ClaimAmounts, withColumns } from './claims/occurrences.js';
export { keyOfRisk } from './claims/risks.js';
export type { ColumnType } from './own-lines/own-terms.js';
export { checkPlan, type Plan, type SavedPlan, withoutCopyOf, withPlanCopied } from './own-lines/plans.js';
export { type Payer, sharersOf, type Sharing, weightOf } from './payers.js';
export { openingValues } from './opening.js';
export { readsOf } from './own-lines/reads.js';
export {
  figuresOf,
  kindFiguresOf,
  type LimitedOccurrence,
  type Line,
  rate,
  rateFigures,
  rateKind,
  type Rating,
  RULES_VERSION,
  totalLineOf,
  worksheetInPercent,
} from './rate.js';
export type { RatingCase } from './rating-case.js';
export { type Rules, rulesOf } from './rules.js';
export {
  adjustmentNear,
  daysIn,
  nearestFact,
  nearestValuation,
  type Period,
  periodsAfter,
  periodsTakenOver,
  periodsToBill,
  VALUATION_WINDOW_DAYS,
} from './schedule.js';
export { NONE } from './sheet.js';
export { type DescribedTerm, termCatalogue, termsSchema } from './terms/catalogue.js';
export { checkTerms } from './terms/check-terms.js';
export { currencySchema, type LossBasis, MAX_ADJUSTMENTS } from './terms/common-terms.js';
export type { CellForm } from './terms/term.js';
export { amountIn, typedAmount } from './terms/typed-amount.js';
export { factor, identifier, looseAmount, looseNumber, MAX_ID_LENGTH } from './terms/values.js';
export { type Cession, cessions, inLayerByOccurrence } from './treaty/cessions.js';
export { brokerOf, typeOfTreaty } from './treaty/describe-treaty.js';
export {
  COMMISSION_LINES,
  hasSeveralPayers,
  LOSS_LINES,
  payerAccount,
  type PayerLine,
} from './treaty/payer-account.js';
export { INSTALMENT, instalmentDays } from './treaty/instalments.js';
export {
  cessionColumnOf,
  hasRisks,
  hasStepsBeforeLayer,
  keptColumnsOf,
  kindColumnsOf,
  riskColumnOf,
  treatyFactsOf,
} from './treaty/programme-terms.js';
export { factsBehindRecoveries } from './treaty/taking.js';
export { levelOf, programmesOf } from './treaty/programmes.js';
export { type CoverUsed, coverUsed } from './treaty/cover-used.js';
export { hasRetention, type Notice, noticesOf } from './treaty/notices.js';
export { programmeAccount } from './treaty/programme-account.js';
export type { TreatyTerms } from './treaty/treaty-terms.js';
