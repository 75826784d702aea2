import type { Day, Fault } from '#core';
import type { Expression } from '#rules/expressions';
import type { Covered, Measure } from './claims/loss-lines.js';
import type { Sheet } from './sheet.js';
import type { AlaeTreatment, LossBasis } from './terms/common-terms.js';
import type { Declarations } from './terms/term.js';
import type { OnScale } from './treaty/commissions.js';
import type { Layer, Layered } from './treaty/layer.js';

/** A policy's audited premium for the time that it was in force, or a treaty's adjusted subject premium. */
export interface PremiumAudit {
  premium: string;
  /** The same premium by state, for a plan that lists states. */
  states?: Record<string, string>;
}

export interface Cancellation {
  /** The first day not covered. */
  date: Day;
  method: 'pro-rata' | 'short-rate';
  /** The part of the full-term premium that the policy's short-rate table says is earned. */
  earned?: string;
}

/** An agreed payment that ends a treaty. */
export interface Commutation {
  date: Day;
  /** What the reinsurer pays the cedant, on top of all that was billed. */
  amount: string;
}

/** A worksheet's amounts by the names of its lines. */
export type Figures = Record<string, string>;

/** The terms, and what has happened to the contract since that bears on its price. */
export interface Agreement<T> {
  terms: T;
  audit?: PremiumAudit;
  cancellation?: Cancellation;
  commutation?: Commutation;
}

/** Which adjustment a rule is for, and how it measures losses. */
export interface Occasion extends Measure {
  adjustment: number;
}

/** What the insurer or reinsurer bears and earns. A part that is absent is nothing. */
export interface Parts {
  /** Absent where it bears every loss, as under a policy. */
  cededLoss?: Expression;
  ratableLoss?: Expression;
  premium?: Expression;
  reinstatementPremium?: Expression;
  commission?: Expression;
  profitCommission?: Expression;
  brokerage?: Expression;
}

/** The parts of a policy's premium that no loss moves. Tables M and L are read at these. */
export interface PolicyFactors<T> {
  basic: T;
  excess: T;
  development: T;
  conversion: T;
  tax: T;
  minimum: T;
  maximum: T;
  minimumRatable: T;
  maximumRatable: T;
  coverageLimit: T;
}

/** A kind's lines for one contract, with the places in them that others need. */
export interface Rule {
  total: Expression;
  parts: Parts;
  losses?: Covered;
  /** The sum of the losses from the ground up, where `losses` are those after other steps. */
  allGross?: Expression;
  /** The losses on the basis that is not the contract's, where settled losses or reinstatements follow that. */
  otherLosses?: Covered;
  /** A test for the occurrences that the worksheet lists. */
  listed?: Expression;
  /** The figure that pricing solves for. */
  open?: Expression;
  factors?: Partial<PolicyFactors<Expression>>;
  treaty?: {
    layer: Layer;
    lossesOn: (basis: LossBasis) => Layered;
    /** The ceded loss that some sum of layer losses gives. */
    cededOf: (inLayer: Expression) => Expression;
    onScale?: OnScale;
  };
  /** Where dates matter: the cover reinstated, by rate and time, and the same by rate alone for some sum of layer losses. */
  reinstated?: { timed: Expression; byRate: (inLayer: Expression) => Expression };
}

/** All that differs between kinds of contract. */
export interface Kind<T> {
  /** Beside those of every contract. */
  terms: Declarations;
  lossBasis(terms: T): LossBasis;
  alae: AlaeTreatment;
  contradictions(agreement: Agreement<T>): Fault[];
  /** What is odd but not wrong. */
  cautions?(agreement: Agreement<T>): Fault[];
  /** What was billed at the start, signed like a total. Without this it is `depositPremium`, or nothing. */
  deposit?(terms: T, sheet: Sheet): Expression;
  rule(agreement: Agreement<T>, occasion: Occasion, sheet: Sheet): Rule;
}
