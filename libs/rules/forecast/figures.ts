import { z } from 'zod';
import { scrSchema } from '#rules/solvency';
import { creditSchema } from './credit.js';
import { forecastSchema, riskSchema } from './projected.js';
import { discountingSchema, positionSchema } from './reserves.js';
import { triangleSchema } from './triangles.js';

// What is optional here is absent from snapshots of method 1.

const number = z.number();
const simulated = riskSchema.extend({ errors: riskSchema.omit({ mean: true }).describe('Of the simulation, at 99%') });

export const summarySchema = z.object({
  valuation: z.string(),
  currency: z.string().optional(),
  seed: number,
  scenarios: number,
  complete: z.boolean().describe('Whether every contract is covered and no assumption is lacking or unused'),
  covered: number,
  horizon: z.string(),
  totals: z.object({
    knownLoss: number.describe('Gross: each loss once, and of an assumed treaty only our part'),
    ultimateLoss: number,
    cededLoss: number.optional().describe('What our reinsurers will take of the ultimate'),
    netLoss: number.optional(),
    expectedPremium: number,
    accruedAdditional: number,
    accruedReturn: number,
    accrued: number.optional().describe('Those two, net, for the whole term'),
    accruedEarned: number.optional(),
    nextAdjustments: number,
    exposure: number,
    expectedCreditLoss: number,
    collateralRequired: number,
    collateralHeld: number,
    collateralShortfall: number,
  }),
  reserves: positionSchema.optional(),
  discounting: discountingSchema.optional(),
  underwritingLoss: simulated.describe('Net of the treaties that we cede'),
  grossUnderwritingLoss: simulated.optional(),
  oneYear: simulated.optional().describe('By how much the expected underwriting loss will have risen in a year'),
  deviations: z
    .array(z.object({ step: z.string(), deviation: number }))
    .optional()
    .describe("From the triangles' errors to the book's"),
  guaranteedCost: simulated,
  standardFormula: scrSchema,
  riskAdjusted: z.object({ price: number, scr: number, costOfCapital: number }),
  gaps: z.array(z.string()).describe('Assumptions that are lacking or unused, and estimates that are weak'),
  notes: z.array(z.string()),
});
export type Summary = z.output<typeof summarySchema>;

export const figuresSchema = summarySchema.extend({
  contracts: z.array(
    forecastSchema.extend({
      allocatedEs: number,
      riskAdjustedPrice: number,
      ...positionSchema.partial().shape,
      recoveries: positionSchema.shape.ceded.optional().describe('Of a ceded treaty: all that it takes'),
    }),
  ),
  notCovered: z.array(z.object({ contract: z.string(), reason: z.string() })),
  counterparties: z.array(creditSchema),
  triangles: z.array(triangleSchema),
});
export type Figures = z.output<typeof figuresSchema>;
