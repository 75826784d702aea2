import { Currency } from '#money';
import { type Contract, rate, type Rating } from '#rating';
import { readStoredClaims } from './valued-claim.js';

export interface StoredCase {
  contract: Contract;
  /** The claims as they are stored. */
  stored: string;
  adjustment: number;
}

/** For another thread. A case that cannot be rated gives nothing, and the caller meets the error itself. */
export function rateStored(cases: readonly StoredCase[]): string {
  // One text crosses to the other thread far faster than its many objects would.
  return JSON.stringify(
    cases.map(({ contract, stored, adjustment }): Rating | undefined => {
      try {
        return rate({ contract, adjustment, claims: readStoredClaims(stored, Currency.of(contract.terms.currency)) });
      } catch {
        return undefined;
      }
    }),
  );
}
