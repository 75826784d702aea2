import type { z } from 'zod';
import { type Day, type Fault, type Money } from '#core';
import type { Occurrence } from './occurrences.js';
import type { AlaeTreatment, LossBasis } from './terms/common-terms.js';
import type { Worksheet } from './worksheet.js';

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

export interface Experience {
  adjustment: number;
  basis: LossBasis;
  alae: AlaeTreatment;
  occurrences: (basis: LossBasis) => Occurrence[];
  /** The figures of the treaty that this one carries forward from. */
  previous?: Figures;
}

/** All that differs between kinds of contract. */
export interface Kind<T> {
  lossBasis: LossBasis;
  alae: AlaeTreatment;
  schema(digits: number): z.ZodType<T>;
  contradictions(agreement: Agreement<T>): Fault[];
  /** What is odd but not wrong. */
  cautions?(agreement: Agreement<T>): Fault[];
  /** What was billed at the start, signed like a total. */
  deposit(terms: T, sheet: Worksheet): Money;
  /** Writes the worksheet and returns the total. */
  rate(agreement: Agreement<T>, experience: Experience, sheet: Worksheet): Money;
}
