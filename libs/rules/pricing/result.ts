import { z } from 'zod';

const number = z.number();
const open = z.number().nullable();
const numbers = <Name extends string>(...names: Name[]): z.ZodObject<Record<Name, z.ZodNumber>> =>
  z.object(Object.fromEntries(names.map((name) => [name, number])) as Record<Name, z.ZodNumber>);

const expected = numbers(
  'loss',
  'cededLoss',
  'ratableLoss',
  'premium',
  'reinstatementPremium',
  'commission',
  'profitCommission',
  'brokerage',
  'tax',
  'counterpartyLoss',
).extend({ ownLines: number.optional().describe("The part of the premium that the contract's own lines add") });
const underwritingLoss = numbers('mean', 'var995', 'es995').extend({
  standardDeviation: open.describe('null when infinite'),
});

export const quoteSchema = z.object({
  solved: number.optional().describe('An amount. Where that is a rate on subject premium, contract has the rate'),
  expected,
  underwritingLoss,
  lossRatio: open.describe('Expected ceded loss over expected premium with reinstatements'),
  capital: z.object({ basis: z.string(), allocated: number, expectedProfit: number, returnOnCapital: open }),
  riskAdjusted: numbers('price', 'scr', 'costOfCapital'),
  distributions: z
    .object({ levels: z.array(number), lines: z.record(z.string(), z.array(number)) })
    .describe('Each clause and each side by percentile'),
  contract: z.record(z.string(), z.unknown()).optional().describe('The terms, with the solved one filled in'),
  accuracy: z.object({
    method: z.enum(['closed-form', 'observed', 'fft', 'simulation']),
    grid: numbers('step', 'points', 'beyond').optional(),
    scenarios: number.optional(),
    seed: number.optional(),
    hits: number.optional().describe('The scenarios with a loss that counts'),
    errors: z.record(z.string(), number).describe('By the path of each figure. It holds about 99 times in 100'),
  }),
});
export type Quote = z.output<typeof quoteSchema>;

const balance = numbers('basicPremium', 'charge', 'savings', 'netCharge', 'minimumEntryRatio').extend({
  maximumEntryRatio: open,
  coverageEntryRatio: open,
  statedBasicPremium: number.optional(),
  imbalance: number.optional().describe('What the stated factors charge above balance on average, net of tax'),
});
export type Balance = z.output<typeof balance>;

const overlap = numbers('minimumEntryRatio', 'basicPremium', 'error', 'amount').extend({
  maximumEntryRatio: open,
  areas: numbers('M', 'V', 'D', 'Q'),
});
export type Overlap = z.output<typeof overlap>;

const bound = z.object({ value: number, expectedPremium: number }).nullable();
const acceptable = z.object({ term: z.string(), lowest: bound, highest: bound, agreed: z.boolean() });
export type Acceptable = z.output<typeof acceptable>;

export const priceSchema = quoteSchema.extend({
  table: z.enum(['M', 'L']),
  lossEliminationRatio: number,
  charges: z.array(numbers('entryRatio', 'charge', 'savings')),
  balance: balance.optional(),
  overlap: overlap.optional(),
  acceptable: acceptable.optional(),
  alternatives: z.array(quoteSchema.extend({ name: z.string() })).optional(),
  diagrams: z.record(z.string(), z.string()).optional(),
  warnings: z.array(z.string()),
});
export type Price = z.output<typeof priceSchema>;
