/* eslint-disable @typescript-eslint/explicit-function-return-type -- the schema is the source of the type */
import { z } from 'zod';
import { Currency, daySchema, line, quote } from '#core';
import { amount, count, factor, identifier, list } from './values.js';

export const MAX_ADJUSTMENTS = 1200;

export const currencySchema = z
  .string()
  .trim()
  .toUpperCase()
  .refine((code) => Currency.isKnown(code), {
    error: ({ input }) => `${quote(String(input))} is not a currency. Give its ISO 4217 code, such as USD.`,
  });

// Sorted, so that the same match in another order is the same term.
const matchValues = z.preprocess(
  (input): unknown => (Array.isArray(input) ? input : [input]),
  list(identifier, 100_000)
    .min(1, 'The list is empty. Give at least one value.')
    .transform((values) => [...new Set(values)].sort()),
);

const match = z
  .record(line(200), matchValues, 'Give loss-run columns with their values, such as {"policy": ["A", "B"]}.')
  .refine((columns) => Object.keys(columns).length > 0, 'It names no column. Name one, or leave the term out.')
  .refine((columns) => Object.keys(columns).length <= 20, 'It names more than 20 columns. Name fewer.')
  .transform((columns) => Object.fromEntries(Object.entries(columns).sort(([a], [b]) => (a < b ? -1 : 1))));

export function commonTerms(digits: number) {
  return {
    id: identifier,
    counterparty: line(300),
    currency: currencySchema,
    effective: daySchema,
    expiry: daySchema.describe('The first day not covered'),
    match: match.optional(),
    firstValuation: daySchema.optional(),
    valuationEveryMonths: count(1, 120).optional(),
    adjustments: count(1, MAX_ADJUSTMENTS).optional(),
    depositPremium: amount(digits).optional(),
    lossBasis: z.enum(['incurred', 'paid']).optional(),
    alae: z.enum(['excluded', 'inside', 'outside', 'pro-rata']).optional(),
    rounding: factor(0, 1_000_000).optional(),
  };
}

export type CommonTerms = z.output<z.ZodObject<ReturnType<typeof commonTerms>>>;
export type LossBasis = NonNullable<CommonTerms['lossBasis']>;
export type AlaeTreatment = NonNullable<CommonTerms['alae']>;
