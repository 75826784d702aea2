import { type Day, daysBetween, monthsBegun, titleOf } from '#core';
import { type Expression, input, type Scope, type Unit } from '#rules/expressions';

// What a rule reads that is not in the terms. `Experience` gives each its value.

export type Source =
  'claim' | 'original' | 'column' | 'inuring' | 'time-left' | 'period' | 'fact' | 'carried' | 'before' | 'other';

export function inputFrom(source: Source, name: string, per: Scope, unit: Unit, label = titleOf(name)): Expression {
  return input({ source, name, label }, per, unit);
}

export const CLAIM_AMOUNTS = {
  paid: inputFrom('claim', 'paid', 'claim', 'money'),
  incurred: inputFrom('claim', 'incurred', 'claim', 'money'),
  alaePaid: inputFrom('claim', 'alaePaid', 'claim', 'money'),
  alaeIncurred: inputFrom('claim', 'alaeIncurred', 'claim', 'money'),
  recovered: inputFrom('claim', 'recovered', 'claim', 'money'),
};
export type ClaimAmount = keyof typeof CLAIM_AMOUNTS;

/** The expense that goes with each basis. */
export const ALAE_ON = { paid: 'alaePaid', incurred: 'alaeIncurred' } as const;

export const STATUS = inputFrom('claim', 'status', 'claim', 'text');
export const ADJUSTMENT = inputFrom('period', 'adjustment', 'contract', 'factor');
export const DAYS = inputFrom('period', 'days', 'contract', 'factor', 'Days in the period');

/** The days or months from one day to another. A part month counts as a whole one. */
export function timeBetween(unit: string, from: Day, to: Day): number {
  return unit === 'days' ? daysBetween(from, to) : monthsBegun(from, to);
}
