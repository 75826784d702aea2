import { z } from 'zod';
import { Currency, messageOf, Refusal } from '#core';
import { carrierLoss, type Losses, planOf, type Settlement, ULTIMATE } from '#rules/pricing';
import { CannotRate } from '#rules/rating';
import { accountOf, settlementsAt, sideOf, totalsAt } from './billing.js';
import type { Exposure } from './exposure.js';
import { deviationOf, meanOf, NODES, type Nodes, nodesOf, tailOf } from './nodes.js';
import { notCovered, Outlook } from './outlook.js';
import { SUMS } from './scenarios.js';

const number = z.number();
export const riskSchema = z.object({ mean: number, standardDeviation: number, var995: number, es995: number });
export type RiskFigures = z.output<typeof riskSchema>;

export const forecastSchema = z.object({
  contract: z.string(),
  group: z.string(),
  counterparty: z.string(),
  valuation: z.string().optional(),
  knownLoss: number,
  ultimateLoss: number,
  standardError: number.describe("Of the ultimate. Under chain ladder it is Mack's"),
  expectedPremium: number.describe('With reinstatement premium. Negative when we pay it'),
  expectedCommission: number,
  billed: number.describe('Premium less commission, so far'),
  accrued: number.describe('What it will still bill, or return if negative'),
  nextAdjustment: z.object({ number, date: z.string(), amount: number }).optional(),
  underwritingLoss: riskSchema,
  guaranteedCost: riskSchema.describe('With premium and commission fixed at their means'),
});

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
  /** For each node, what it adds to each of the portfolio's sums beyond their base. Absent when nothing is uncertain. */
  table?: Float32Array;
}

interface Options {
  seed: number;
  collateralLevel?: number;
}

function riskOf(nodes: Nodes): RiskFigures {
  const { threshold, mean } = tailOf(nodes, 0.995);
  return { mean: meanOf(nodes), standardDeviation: deviationOf(nodes), var995: threshold, es995: mean };
}

/** Losses are ultimate. Premium and commission stop where the schedule does. */
function finalSettlements(exposure: Exposure, outlook: Outlook, ultimate: Losses[]): Settlement[] {
  const { agreement, previous, next, last, lastBilled } = exposure;
  const plan = planOf(agreement, ULTIMATE, previous);
  const settled = ultimate.map((losses) => plan.settle(losses));
  const final = next ? last?.rated : lastBilled;
  if (final) {
    const { figures } = final;
    const line = (name: string): number => Number(figures[name] ?? 0);
    const premium = Number(figures.premium ?? figures.total ?? 0);
    const ownLines = sideOf(agreement.terms) * (final.total - Number(figures.total ?? premium));
    const fixed = {
      ratableLoss: line('limitedLosses'),
      premium: premium + ownLines,
      ownLines,
      tax: premium - premium / (plan.factors?.tax ?? 1),
      reinstatementPremium: line('reinstatementPremium'),
      commission: line('commission'),
      profitCommission: line('profitCommission'),
      brokerage: line('brokerage'),
    };
    return settled.map((settlement) => ({ ...settlement, ...fixed }));
  }
  if (!last) return settled;
  const struck = settlementsAt(exposure, outlook, last);
  if (!struck)
    throw notCovered(
      plan.own?.bases.has('mixed')
        ? 'One of its sums reads both paid and incurred amounts, which are developed apart. Sum each on its own.'
        : 'Nothing tells how the basis of its last adjustment develops. State factors for both incurred and paid losses.',
    );
  return struck.map((settlement, k) => ({ ...settlement, cededLoss: settled[k]!.cededLoss }));
}

export function project(exposure: Exposure, { seed, collateralLevel }: Options): Projected {
  const { agreement, group, rate, next } = exposure;
  const { terms } = agreement;
  const plan = planOf(agreement, ULTIMATE, exposure.previous);
  const side = sideOf(terms);
  const outlook = new Outlook(exposure, plan, seed);
  const future = outlook.at(Infinity);
  const final = finalSettlements(exposure, outlook, future.losses);
  const nodesFor = (of: (settlement: Settlement) => number, from = final): Nodes => nodesOf((k) => rate * of(from[k]!));
  const premium = meanOf(nodesFor((settlement) => settlement.premium + settlement.reinstatementPremium));
  const ownPremium = terms.kind === 'large-deductible' ? (group.policyPremium ?? 0) : 0;
  const expenses = rate * ((group.expenses ?? 0) - ownPremium) + (group.expenseRatio ?? 0) * premium;

  const underwritingLossOf = (settlement: Settlement): number => {
    const reinsurersBrokerage = side < 0 ? settlement.brokerage : 0;
    return side * (carrierLoss(settlement) - reinsurersBrokerage) + expenses / rate;
  };
  let underwriting = nodesFor(underwritingLossOf, final);
  const mean = meanOf(underwriting);
  if (future.together && next && !exposure.last?.rated) {
    // The drawn outcomes give the shape, and the exact ones the mean.
    const drawn = nodesFor(
      underwritingLossOf,
      future.together().map((losses) => plan.settle(losses)),
    );
    const shift = mean - meanOf(drawn);
    underwriting = drawn.map((value) => value + shift);
  }
  const carried = nodesFor((settlement) => side * settlement.cededLoss);
  const meanCarried = meanOf(carried);
  const guaranteed = carried.map((value) => value - meanCarried + mean);
  const known = outlook.known(outlook.basis)!.now;
  const paid = outlook.known('paid')?.now ?? { gross: 0, counted: 0 };
  const carriedNow = side * rate * plan.settle(known).cededLoss;
  const table = new Float32Array(SUMS * NODES);
  for (let k = 0; k < NODES; k++) {
    table[SUMS * k] = underwriting[k]! - mean;
    table[SUMS * k + 1] = guaranteed[k]! - mean;
    table[SUMS * k + 2] = group.catastrophe ? carried[k]! - carriedNow : 0;
  }

  const billed = rate * (exposure.billed + side * Number(exposure.lastBilled?.figures.paidLoss ?? 0));
  const accrual = nodesFor((settlement) => accountOf(terms, settlement) - billed / rate);
  // The ledger rounds each line and the forecast does not, so a difference of a few roundings counts as nothing.
  const noise = 3 * rate * Number(terms.rounding ?? 10 ** -Currency.of(terms.currency).digits);
  const withoutNoise = (amount: number): number => (Math.abs(amount) <= noise ? 0 : amount);
  const nextTotals = next ? totalsAt(exposure, outlook, next) : undefined;
  const gross = nodesOf((k) => rate * future.losses[k]!.gross);
  // Under a deductible the insured's part is a receivable, not a reserve.
  const settledPaid = plan.settle(paid);
  const unpaid = (settlement: Settlement): number =>
    settlement.cededLoss -
    settledPaid.cededLoss -
    (terms.kind === 'large-deductible' ? Math.max(0, settlement.ratableLoss - settledPaid.ratableLoss) : 0);
  const settles = terms.kind === 'treaty' && terms.settleLosses;
  const nextAdjustment =
    next && nextTotals
      ? { number: next.number, date: next.date, amount: withoutNoise(rate * (meanOf(nextTotals) - exposure.billed)) }
      : undefined;
  const cededLoss = nodesFor((settlement) => settlement.cededLoss);
  return {
    forecast: {
      contract: terms.id,
      group: exposure.groupName,
      counterparty: terms.counterparty,
      valuation: exposure.valuation,
      knownLoss: rate * known.gross,
      ultimateLoss: meanOf(gross),
      standardError: deviationOf(gross),
      expectedPremium: side * premium + rate * ownPremium,
      expectedCommission: side * meanOf(nodesFor((settlement) => settlement.commission + settlement.profitCommission)),
      billed,
      accrued: withoutNoise(meanOf(accrual)),
      nextAdjustment,
      underwritingLoss: riskOf(underwriting),
      guaranteedCost: riskOf(guaranteed),
    },
    outstanding: Math.max(0, meanOf(nodesFor(unpaid))),
    reported: Math.max(0, rate * unpaid(plan.settle(known))),
    unsettled: settles ? rate * (settledPaid.cededLoss - Number(exposure.lastBilled?.figures.paidLoss ?? 0)) : 0,
    premiumVolume: terms.kind === 'large-deductible' ? rate * ownPremium : side * premium,
    strain: tailOf(cededLoss, 0.995).threshold - side * meanCarried,
    secured: withoutNoise(collateralLevel ? tailOf(accrual, collateralLevel).threshold : meanOf(accrual)),
    table: table.some((value) => value !== 0) ? table : undefined,
  };
}

/** A contract that cannot be forecast gives its reason, and the rest go on. */
export function orReason<Result>(work: () => Result): Result | string {
  try {
    return work();
  } catch (error) {
    if (error instanceof Refusal || error instanceof CannotRate) return messageOf(error);
    throw error;
  }
}

export function projectAll(exposures: readonly Exposure[], options: Options): (Projected | string)[] {
  return exposures.map((exposure) => orReason(() => project(exposure, options)));
}
