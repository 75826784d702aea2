import type { Contribution } from '#platform/event-store';
import { CancelContractHandler } from './cancel-contract.js';
import { CONTRACT_EVENTS } from './contract-events.js';
import { contractVersions } from './contract-versions.js';
import { EndorseContractHandler } from './endorse-contract.js';
import { ImportContractsHandler } from './import-contracts.js';
import { ListContractsHandler, ShowContractHandler } from './list-contracts.js';
import { RecordPremiumHandler } from './record-premium.js';

export { CancelContract, cancellationInput } from './cancel-contract.js';
export { changeContract } from './change-contract.js';
export {
  ContractClosed,
  ContractHeld,
  contractOf,
  ContractReopened,
  type ContractState,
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
  noSuchContract,
  readContract,
  readContracts,
  versionsAt,
  withLinked,
} from './contract-versions.js';
export { type Change, changeSchema, contractSchema, type ContractView, viewOf } from './contract-view.js';
export { EndorseContract, endorsementInput } from './endorse-contract.js';
export { changedTerms, whyFrozen } from './endorsement.js';
export {
  type ContractImport,
  contractImportOptions,
  contractImportSchema,
  ImportContracts,
} from './import-contracts.js';
export { contractFilter, ListContracts, ShowContract } from './list-contracts.js';
export { premiumInput, RecordPremium } from './record-premium.js';

export const contracts: Contribution = {
  events: CONTRACT_EVENTS,
  projections: [contractVersions],
  providers: [
    ImportContractsHandler,
    EndorseContractHandler,
    RecordPremiumHandler,
    CancelContractHandler,
    ListContractsHandler,
    ShowContractHandler,
  ],
};
