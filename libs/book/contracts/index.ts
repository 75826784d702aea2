import type { Contribution } from '#platform/event-store';
import { CancelContractHandler, cancellationOperations } from './cancel-contract.js';
import { CONTRACT_EVENTS } from './contract-events.js';
import { contractVersions } from './contract-versions.js';
import { EndorseContractHandler, endorsementOperations } from './endorse-contract.js';
import { FACT_EVENTS, facts } from './facts/facts.js';
import { factImportOperations, ImportFactsHandler } from './facts/import-facts.js';
import { factQueries, ListFactsHandler } from './facts/list-facts.js';
import { contractImportOperations, ImportContractsHandler } from './import-contracts.js';
import { ImportPartiesHandler, partyImportOperations } from './import-parties.js';
import { contractQueries, ListContractsHandler, ShowContractHandler } from './list-contracts.js';
import { ImportPlansHandler, planImportOperations } from './plans/import-plans.js';
import { ListPlansHandler, planQueries } from './plans/list-plans.js';
import { PlanSaved, PlanWithdrawn } from './plans/saved-plans.js';
import { planWithdrawalOperations, WithdrawPlanHandler } from './plans/withdraw-plan.js';
import { premiumOperations, RecordPremiumHandler } from './record-premium.js';

export { CancelContract } from './cancel-contract.js';
export { applyChange, changeContract } from './change-contract.js';
export {
  CommutationWithdrawn,
  ContractClosed,
  ContractHeld,
  contractOf,
  ContractReopened,
  type ContractState,
  ContractWithdrawn,
  HoldReleased,
  isOfContract,
  isSettled,
  streamOf,
  TreatyCommuted,
} from './contract-events.js';
export {
  type Contracts,
  lastVersionBy,
  linkedTo,
  lookUpContract,
  noSuchContract,
  readContract,
  readContracts,
  readEvenWithdrawn,
  readLinked,
  readTreaties,
  versionsAt,
  withdrawnAt,
  withLinked,
} from './contract-versions.js';
export { type Change, changeSchema, contractSchema, type ContractView, viewOf } from './contract-view.js';
export { EndorseContract, endorsedTerms, termChanges, TERM_FLAGS, termChangesFrom } from './endorse-contract.js';
export { changedTerms, endorse, whyFrozen } from './endorsement.js';
export { type ContractImport, ImportContracts } from './import-contracts.js';
export { ListContracts, ShowContract } from './list-contracts.js';
export { RecordPremium } from './record-premium.js';
export { readDepositPayers } from './deposit-payers.js';
export { readPayers, warnOfSimilarPayers } from './payers.js';
export { type FactEntry, FactWithdrawn, type Reported, standingFacts, withdrawnFacts } from './facts/facts.js';
export { ImportFacts } from './facts/import-facts.js';
export { ListFacts } from './facts/list-facts.js';
export { ImportPlans } from './plans/import-plans.js';
export { ListPlans } from './plans/list-plans.js';
export { readPlans } from './plans/saved-plans.js';
export { WithdrawPlan } from './plans/withdraw-plan.js';
export { FILE_FIELDS } from './file-fields.js';
export { printChange } from './print-contract.js';

export const contracts: Contribution = {
  events: [...CONTRACT_EVENTS, ...FACT_EVENTS, PlanSaved, PlanWithdrawn],
  projections: [contractVersions, facts],
  providers: [
    ImportContractsHandler,
    EndorseContractHandler,
    RecordPremiumHandler,
    CancelContractHandler,
    ListContractsHandler,
    ShowContractHandler,
    ImportFactsHandler,
    ListFactsHandler,
    ImportPlansHandler,
    ListPlansHandler,
    WithdrawPlanHandler,
    ImportPartiesHandler,
  ],
  operations: [
    ...contractImportOperations,
    ...contractQueries,
    ...endorsementOperations,
    ...premiumOperations,
    ...cancellationOperations,
    ...factImportOperations,
    ...factQueries,
    ...planImportOperations,
    ...planQueries,
    ...planWithdrawalOperations,
    ...partyImportOperations,
  ],
};
