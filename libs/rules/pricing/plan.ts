import type { Cover } from './cover.js';

/** One outcome of the losses. */
export interface Losses {
  gross: number;
  /** The sum of what the cover lets through. */
  counted: number;
  /** Limits reinstated, weighted by rate and by the time left. Only when the time matters and is known. */
  reinstated?: number;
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
}

/** A contract's terms in floats. It follows the rating rules line by line, without their rounding. */
export interface Plan {
  cover: Cover;
  /** Whether the carrier's loss is the gross loss, and not a function of what counts. */
  bearsGross: boolean;
  settle(losses: Losses): Settlement;
  /** Given when the dates of losses matter: the charge for counted losses so far, and the part of the term left. */
  timing?: { reinstated: (counted: number) => number; left: (elapsed: number) => number };
}

export const NOTHING: Settlement = {
  cededLoss: 0,
  ratableLoss: 0,
  premium: 0,
  reinstatementPremium: 0,
  commission: 0,
  profitCommission: 0,
  brokerage: 0,
  tax: 0,
};

export function clamp(value: number, least: number, most: number): number {
  return Math.min(Math.max(value, least), most);
}

/** The carrier's loss and commissions, less premium net of tax. Its expenses come on top. */
export function carrierLoss(s: Settlement): number {
  return s.cededLoss + s.commission + s.profitCommission + s.brokerage + s.tax - s.premium - s.reinstatementPremium;
}

/** The losses of dated occurrences. `elapsed` is the part of the term that had passed. */
export function lossesOf(
  { cover, timing }: Pick<Plan, 'cover' | 'timing'>,
  occurrences: readonly { loss: number; elapsed: number }[],
): Losses {
  const losses = { gross: 0, counted: 0, reinstated: timing && 0 };
  for (const { loss, elapsed } of timing ? occurrences.toSorted((a, b) => a.elapsed - b.elapsed) : occurrences) {
    const before = losses.counted;
    losses.gross += loss;
    losses.counted += cover.counted(loss);
    if (timing)
      losses.reinstated! += (timing.reinstated(losses.counted) - timing.reinstated(before)) * timing.left(elapsed);
  }
  return losses;
}

/** A total past which the result runs straight. A grid should reach it. */
export function lastBend(plan: Plan, meanLoss: number): number {
  const at = (counted: number): number => carrierLoss(plan.settle({ gross: 0, counted }));
  for (let x = 2 ** 30 * meanLoss; x > meanLoss; x /= 2) {
    if (Math.abs(2 * at(0.75 * x) - at(x / 2) - at(x)) > 1e-9 * (x + Math.abs(at(x)))) return x;
  }
  return meanLoss;
}
