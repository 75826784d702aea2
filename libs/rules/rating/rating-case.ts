import type { Day, Ratio } from '#core';
import type { Agreement } from './kind.js';
import type { Terms } from './kinds.js';
import type { Claim } from './claims/occurrences.js';

/** Everything that one adjustment is rated from. */
export interface RatingCase<C extends Claim = Claim> {
  contract: Agreement<Terms>;
  claims: readonly C[];
  adjustment: number;
  /** The treaty that this one carries forward from, at the same valuation. */
  previous?: RatingCase<C>;
  /** The treaties that inure to this one, at the same valuation. One that is absent takes nothing. */
  inuring?: ReadonlyMap<string, RatingCase<C>>;
  facts?: Record<string, string>;
  /** For a bill of the deposit: the day by which instalments are due, and what was billed elsewhere. */
  instalments?: { by: Day; elsewhere: string };
  /** For a commutation: the total that was billed before it. */
  settled?: string;

  // What a contract's own lines may read besides.
  /** Since the period before, or since the contract began. */
  days?: number;
  /** The adjustment before, for PREVIOUS. */
  before?: RatingCase<C>;
  /** Other contracts at the same valuation, for FROM. One that is absent has only zeros. */
  others?: ReadonlyMap<string, RatingCase<C>>;
}

/** The exact values of a worksheet's lines. */
export type Values = ReadonlyMap<string, Ratio>;
