import { z } from 'zod';
import type { Table } from './table.js';

const number = z.number();
export const riskSchema = z.object({ mean: number, standardDeviation: number, var995: number, es995: number });
export type RiskFigures = z.output<typeof riskSchema>;

export const forecastSchema = z.object({
  contract: z.string(),
  group: z.string(),
  counterparty: z.string(),
  valuation: z.string().optional(),
  knownLoss: number.describe('For a treaty, the losses that it reads, at 100%'),
  ultimateLoss: number,
  ultimateRange: z
    .object({ low: number, high: number, low99: number, high99: number })
    .optional()
    .describe('Its 90% and 99% intervals'),
  standardError: number.describe("Of the ultimate. Under chain ladder it is Mack's"),
  expectedPremium: number.describe('With reinstatement premium. Negative when we pay it'),
  expectedCommission: number,
  billed: number.describe('Premium less commission, so far'),
  accrued: number.describe('What it will still bill, or return if negative'),
  accruedEarned: number.optional().describe('The part of that for the cover that has run'),
  commissionEarned: number.optional().describe('The part of accruedEarned that is commission or brokerage'),
  nextAdjustment: z.object({ number, date: z.string(), amount: number }).optional(),
  underwritingLoss: riskSchema,
  guaranteedCost: riskSchema.describe('With premium and commission fixed at their means'),
});

/** Some losses. `known` is what their ultimate is developed from. */
export type Amounts = Record<'known' | 'paid' | 'incurred' | 'ultimate', number>;

/** One contract's forecast, in the reporting currency. */
export interface Projected {
  forecast: z.output<typeof forecastSchema>;
  /** The carrier's loss that is still to be paid, and how far it may run over at 99.5%. */
  outstanding: number;
  /** The part of that which is on claims already known. */
  reported: number;
  /** Ceded losses that are paid, and that the account has yet to settle. */
  unsettled: number;
  /** Without what a large deductible bills, which is losses. */
  premiumVolume: number;
  strain: number;
  /** The accrued premium that collateral must cover. */
  secured: number;
  isCeded: boolean;
  /** What the carrier bears: all of a policy's losses, and a treaty's share of its own. */
  borne: Amounts;
  /** Whose losses it reads: all of them, and what reaches its cover. */
  sources: { contract: string; gross: Amounts; counted: Amounts }[];
  /** The part of what is unpaid that each later year pays. */
  payout: number[];
  /** For each node, what it adds to each of the portfolio's sums beyond their base. Absent when nothing is uncertain. */
  table?: Table;
}
