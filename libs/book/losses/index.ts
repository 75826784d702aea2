import type { Contribution } from '#platform/event-store';
import { ExcludeClaimHandler, exclusionOperations } from './exclude-claim.js';
import { ClaimExcluded, ClaimIncluded, exclusions } from './exclusions.js';
import { ImportLossesHandler, lossImportOperations } from './import-losses.js';
import { claimQueries, ListClaimsHandler } from './list-claims.js';
import {
  ListMappingsHandler,
  mappingOperations,
  MappingSaved,
  MappingWithdrawn,
  WithdrawMappingHandler,
} from './mappings.js';
import { LossesRestated, LossesValued, LossesWithdrawn, valuations } from './valuations.js';

export { ClaimIncluded } from './exclusions.js';
export { ExcludeClaim } from './exclude-claim.js';
export { type Exclusion, markExcluded, readExclusions } from './exclusions.js';
export { ImportLosses, LOSS_RUN_FIELDS, type LossImport } from './import-losses.js';
export { claimSchema, type ClaimView, ListClaims, showValued } from './list-claims.js';
export { ListMappings } from './mappings.js';
export { withdrawValuations } from './revise-carried.js';
export {
  countsBy,
  readValuations,
  type ValuationEntry,
  type Valued,
  valuesClaim,
  withdrawnValuations,
} from './valuations.js';

export const losses: Contribution = {
  events: [LossesValued, LossesRestated, LossesWithdrawn, ClaimExcluded, ClaimIncluded, MappingSaved, MappingWithdrawn],
  projections: [valuations, exclusions],
  providers: [ImportLossesHandler, ExcludeClaimHandler, ListClaimsHandler, ListMappingsHandler, WithdrawMappingHandler],
  operations: [...lossImportOperations, ...exclusionOperations, ...claimQueries, ...mappingOperations],
};
