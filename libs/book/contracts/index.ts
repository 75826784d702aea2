import type { Contribution } from '#platform/event-store';
import { CancelContractHandler, cancellationOperations } from './cancel-contract.js';
import { CONTRACT_EVENTS } from './contract-events.js';
import { contractVersions } from './contract-versions.js';
import { EndorseContractHandler, endorsementOperations } from './endorse-contract.js';
import { contractImportOperations, ImportContractsHandler } from './import-contracts.js';
import { contractQueries, ListContractsHandler, ShowContractHandler } from './list-contracts.js';
import { premiumOperations, RecordPremiumHandler } from './record-premium.js';

export { CancelContract } from './cancel-contract.js';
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
export { EndorseContract } from './endorse-contract.js';
export { changedTerms, whyFrozen } from './endorsement.js';
export { type ContractImport, ImportContracts } from './import-contracts.js';
export { ListContracts, ShowContract } from './list-contracts.js';
export { RecordPremium } from './record-premium.js';
export { FILE_FIELDS } from './file-fields.js';
export { printChange } from './print-contract.js';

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
  operations: [
    ...contractImportOperations,
    ...contractQueries,
    ...endorsementOperations,
    ...premiumOperations,
    ...cancellationOperations,
  ],
};
