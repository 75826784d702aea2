import { z } from 'zod';
import { line, strict } from '#core';
import { amount, modelSchema, real, signedAmount } from './model.js';
import { SOLVABLE } from './structure.js';
import { numericsSchema } from './numerics.js';

export const TARGETS = ['expectedUnderwritingLoss', 'expectedPremium', 'lossRatio', 'returnOnCapital'] as const;
export type Target = (typeof TARGETS)[number];

const terms = z.record(z.string(), z.unknown(), 'Give an object of contract terms.');

const solveSchema = strict({
  for: z.enum(SOLVABLE),
  expectedUnderwritingLoss: signedAmount.optional().describe('The default target, at 0'),
  expectedPremium: amount.optional().describe('With reinstatement premium'),
  lossRatio: real(0.001, 100).optional(),
  returnOnCapital: real(-1, 100).optional(),
}).refine(
  (solve) => TARGETS.filter((name) => solve[name] !== undefined).length <= 1,
  `Give only one of ${TARGETS.join(', ')}.`,
);

const attitude = strict({
  varianceLoading: real(0, 1e9).optional().describe('A cost weighs its mean plus this × its variance'),
  riskAversion: real(1e-18, 1e9).optional().describe('Of exponential utility, per unit of money'),
}).refine(
  (each) => (each.varianceLoading === undefined) !== (each.riskAversion === undefined),
  'Give varianceLoading or riskAversion.',
);
export type Attitude = z.output<typeof attitude>;

const alternative = strict({
  name: line(100),
  changes: terms.describe('Terms that differ from the contract. null removes one'),
  match: z.enum(TARGETS).optional().describe('Find the premium at which this is the same as for the contract'),
});

export const priceRequestSchema = strict({
  model: modelSchema,
  contract: terms
    .optional()
    .describe('Terms as for the ledger (ContractTerms). Only the kind and what bears on the price are needed'),
  expenses: signedAmount.optional().describe("The carrier's, with its profit provision"),
  solve: solveSchema.optional(),
  entryRatios: z.array(real(0, 1000)).max(2000).optional(),
  counterparty: strict({ premium: amount.optional(), expenses: amount.optional() })
    .optional()
    .describe("A cedant's own premium, which defaults to subjectPremium, and its expenses"),
  capital: strict({
    basis: z.enum(['percentile', 'limit-loss']).optional(),
    level: real(0.5, 0.999).optional(),
  }).optional(),
  costOfCapital: real(0, 1).optional(),
  acceptance: strict({ carrier: attitude, counterparty: attitude }).optional(),
  alternatives: z.array(alternative).max(10).optional(),
  diagrams: z.boolean().optional().describe('Add Lee diagrams, as SVG'),
  numerics: numericsSchema.optional(),
});

export type PriceRequest = z.input<typeof priceRequestSchema>;
export type Request = z.output<typeof priceRequestSchema>;
