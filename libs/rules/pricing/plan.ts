import type { PolicyFactors } from '#rules/rating';
import type { Cover } from './cover.js';
import type { OwnLines } from './own-lines.js';

/** One outcome of the losses. */
export interface Losses {
  gross: number;
  /** The sum of what the cover lets through. */
  counted: number;
  /** The cover reinstated, weighted by rate and by the time left. Only when the time matters and is known. */
  reinstated?: number;
  /** What the contract's own lines add up over the claims. */
  sums?: readonly number[];
  /** The same outcome on paid amounts if this one is on incurred, or the reverse. Absent when they are alike. */
  onOtherBasis?: Losses;
  /** Asks for the settlement as the contract's kind alone would have it. */
  withoutOwnLines?: boolean;
}

/** What a contract makes of one outcome, from the side of the insurer or reinsurer. */
export interface Settlement {
  /** The loss that the carrier pays. Under a policy that is all of it, and what it bills back is premium. */
  cededLoss: number;
  ratableLoss: number;
  premium: number;
  reinstatementPremium: number;
  commission: number;
  profitCommission: number;
  brokerage: number;
  tax: number;
  /** The part of `premium` that the contract's own lines add. */
  ownLines: number;
}

/** The float reading of a contract's rules. */
export interface Plan {
  cover: Cover;
  /** The part that is ceded of what the cover lets through. */
  cession: number;
  /** Whether the carrier's loss is the gross loss, and not a function of what counts. */
  bearsGross: boolean;
  settle(losses: Losses): Settlement;
  /** Given when the dates of losses matter: the charge for counted losses so far, and the part of the term left. */
  timing?: { reinstated: (counted: number) => number; left: (elapsed: number) => number };
  own?: OwnLines;
  /** For a retro or a large deductible. */
  factors?: PolicyFactors<number>;
  /** The same plan with another value for the term that is solved for. */
  at(value: number): Plan;
}

export function clamp(value: number, least: number, most: number): number {
  return Math.min(Math.max(value, least), most);
}

/** The carrier's loss and commissions, less premium net of tax. Its expenses come on top. */
export function carrierLoss(settlement: Settlement): number {
  return (
    settlement.cededLoss +
    settlement.commission +
    settlement.profitCommission +
    settlement.brokerage +
    settlement.tax -
    settlement.premium -
    settlement.reinstatementPremium
  );
}

/** The losses of dated occurrences. `elapsed` is the part of the term that had passed. */
export function lossesOf(
  { cover, timing, own }: Pick<Plan, 'cover' | 'timing' | 'own'>,
  occurrences: readonly { loss: number; elapsed: number }[],
): Losses {
  const losses = { gross: 0, counted: 0, reinstated: timing ? 0 : undefined, sums: own?.none() };
  for (const { loss, elapsed } of timing ? occurrences.toSorted((a, b) => a.elapsed - b.elapsed) : occurrences) {
    const before = losses.counted;
    losses.gross += loss;
    losses.counted += cover.counted(loss);
    own?.addLoss(losses.sums!, loss);
    if (timing)
      losses.reinstated! += (timing.reinstated(losses.counted) - timing.reinstated(before)) * timing.left(elapsed);
  }
  return losses;
}

/** A total past which the result runs straight. A grid should reach it. */
export function lastBend(plan: Plan, meanLoss: number): number {
  const at = (counted: number): number => carrierLoss(plan.settle({ gross: plan.own ? counted : 0, counted }));
  for (let x = 2 ** 30 * meanLoss; x > meanLoss; x /= 2) {
    if (Math.abs(2 * at(0.75 * x) - at(x / 2) - at(x)) > 1e-9 * (x + Math.abs(at(x)))) return x;
  }
  return meanLoss;
}
