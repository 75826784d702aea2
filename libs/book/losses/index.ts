import type { Contribution } from '#platform/event-store';
import { ExcludeClaimHandler, exclusionOperations } from './exclude-claim.js';
import { ClaimExcluded, ClaimIncluded, exclusions } from './exclusions.js';
import { ImportLossesHandler, lossImportOperations } from './import-losses.js';
import { claimQueries, ListClaimsHandler } from './list-claims.js';
import { ListMappingsHandler, mappingQueries, MappingSaved } from './mappings.js';
import { LossesRestated, LossesValued, valuations } from './valuations.js';

export { ExcludeClaim } from './exclude-claim.js';
export { type Exclusion, markExcluded, readExclusions } from './exclusions.js';
export { ImportLosses, LOSS_RUN_FIELDS, type LossImport } from './import-losses.js';
export { claimSchema, type ClaimView, ListClaims, showValued } from './list-claims.js';
export { ListMappings, type SavedMapping } from './mappings.js';
export { readValuations, type ValuationEntry, type Valued, valuesClaim } from './valuations.js';

export const losses: Contribution = {
  events: [LossesValued, LossesRestated, ClaimExcluded, ClaimIncluded, MappingSaved],
  projections: [valuations, exclusions],
  providers: [ImportLossesHandler, ExcludeClaimHandler, ListClaimsHandler, ListMappingsHandler],
  operations: [...lossImportOperations, ...exclusionOperations, ...claimQueries, ...mappingQueries],
};
