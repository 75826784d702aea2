import type { PolicyFactors } from '#rules/rating';
import { rootOf } from '#rules/statistics';
import type { Deal } from './deal.js';
import { clamp } from './plan.js';
import { finiteOrNull } from './quote.js';
import type { Balance, Overlap } from './result.js';
import type { ChargeTable } from './tables.js';

/** The entry ratios at which the premium stops falling and rising, by its own bounds or those on the losses. */
function entryRatios(f: PolicyFactors<number>, fixed: number, expected: number): [low: number, high: number] {
  const at = (premium: number): number =>
    clamp((premium / f.tax - fixed) / f.conversion, f.minimumRatable, f.maximumRatable) / expected;
  return [at(f.minimum), at(f.maximum)];
}

/** Campana, Carleo and Ferretti (2024), at the basic premium that solves the balance equations. */
export function balanceOf(deal: Deal, table: ChargeTable): Balance | undefined {
  const { structure, world } = deal;
  const f = structure.factors!;
  const basicPremium = deal.leastWhere((each) => world.mean(each.underwritingLoss));
  if (!Number.isFinite(basicPremium)) return undefined;
  const [low, high] = entryRatios(f, basicPremium + (f.excess + f.development), table.expected);
  const coverage = f.coverageLimit / table.expected;
  const [charge, savings] = [table.charge(high) - table.excess(coverage), table.savings(low)];
  return {
    basicPremium,
    minimumEntryRatio: low,
    maximumEntryRatio: finiteOrNull(high),
    coverageEntryRatio: finiteOrNull(coverage),
    charge,
    savings,
    netCharge: charge - savings,
    ...(structure.isPriced && {
      statedBasicPremium: f.basic,
      imbalance: -world.mean(deal.at(f.basic).underwritingLoss),
    }),
  };
}

/** Mahler's four areas, at the entry ratios that Table M gives for the minimum and the maximum. */
export function overlapAreas(m: ChargeTable, l: ChargeTable, low: number, high: number): Overlap['areas'] {
  // With the charge for the accident limit added, each bound is reached k earlier.
  return {
    M: m.excess(high) - l.excess(high),
    V: l.excess(high - l.k) - l.excess(high),
    D: m.savings(low) - m.savings(low - l.k),
    Q: l.savings(low - l.k) - m.savings(low - l.k),
  };
}

/** The error of taking the basic premium from Table M and adding an excess loss factor of k. */
export function overlapOf(
  f: PolicyFactors<number>,
  expenses: number,
  m: ChargeTable,
  l: ChargeTable,
): Overlap | undefined {
  if (f.minimumRatable > 0 || f.maximumRatable < Infinity) return undefined;
  const { expected } = m;
  const short = (basic: number): number => {
    const [low, high] = entryRatios(f, basic, expected);
    const ratable = 1 + m.savings(low) - m.excess(high);
    return expenses + expected - Math.min(basic, f.maximum / f.tax) - f.conversion * expected * ratable;
  };
  const reach = 1000 * (expected + Math.abs(expenses));
  if (short(-reach) <= 0 || short(reach) >= 0) return undefined;
  const basicPremium = rootOf(short, -reach, reach);
  const [low, high] = entryRatios(f, basicPremium, expected);
  const areas = overlapAreas(m, l, low, high);
  const error = areas.M - areas.V - (areas.D - areas.Q);
  return {
    minimumEntryRatio: low,
    maximumEntryRatio: finiteOrNull(high),
    basicPremium,
    areas,
    error,
    amount: error * expected * f.conversion * f.tax,
  };
}
