import type { Contribution } from '#platform/event-store';
import { ExcludeClaimHandler } from './exclude-claim.js';
import { ClaimExcluded, ClaimIncluded, exclusions } from './exclusions.js';
import { ImportLossesHandler } from './import-losses.js';
import { ListClaimsHandler } from './list-claims.js';
import { ListMappingsHandler, MappingSaved } from './mappings.js';
import { LossesRestated, LossesValued, valuations } from './valuations.js';

export { ExcludeClaim, exclusionInput, exclusionSchema } from './exclude-claim.js';
export { type Exclusion, markExcluded, readExclusions } from './exclusions.js';
export { ImportLosses, type LossImport, lossImportOptions, lossImportSchema } from './import-losses.js';
export { claimFilter, claimSchema, type ClaimView, ListClaims, showValued } from './list-claims.js';
export { ListMappings, mappingSchema, type SavedMapping } from './mappings.js';
export { readValuations, type ValuationEntry, type Valued, valuesClaim } from './valuations.js';

export const losses: Contribution = {
  events: [LossesValued, LossesRestated, ClaimExcluded, ClaimIncluded, MappingSaved],
  projections: [valuations, exclusions],
  providers: [ImportLossesHandler, ExcludeClaimHandler, ListClaimsHandler, ListMappingsHandler],
};
