import type { PolicyFactors } from '#rules/rating';
import { rootOf } from '#rules/statistics';
import type { Deal } from './deal.js';
import { clamp } from './plan.js';
import { finiteOrNull } from './quote.js';
import type { Balance, Overlap } from './result.js';
import type { ChargeTable } from './tables.js';

/** The entry ratios at which the premium stops falling and rising, by its own bounds or those on the losses. */
function entryRatios(factors: PolicyFactors<number>, fixed: number, expected: number): [low: number, high: number] {
  const at = (premium: number): number =>
    clamp((premium / factors.tax - fixed) / factors.conversion, factors.minimumRatable, factors.maximumRatable) /
    expected;
  return [at(factors.minimum), at(factors.maximum)];
}

/** Campana, Carleo and Ferretti (2024), at the basic premium that solves the balance equations. */
export function balanceOf(deal: Deal, table: ChargeTable): Balance | undefined {
  const { structure, expectations } = deal;
  const factors = structure.factors!;
  const basicPremium = deal.leastWhere((each) => expectations.mean(each.underwritingLoss));
  if (!Number.isFinite(basicPremium)) return undefined;
  const [low, high] = entryRatios(factors, basicPremium + (factors.excess + factors.development), table.expected);
  const coverage = factors.coverageLimit / table.expected;
  const charge = table.charge(high) - table.excess(coverage);
  const savings = table.savings(low);
  return {
    basicPremium,
    minimumEntryRatio: low,
    maximumEntryRatio: finiteOrNull(high),
    coverageEntryRatio: finiteOrNull(coverage),
    charge,
    savings,
    netCharge: charge - savings,
    ...(structure.isPriced && {
      statedBasicPremium: factors.basic,
      imbalance: -expectations.mean(deal.at(factors.basic).underwritingLoss),
    }),
  };
}

/** Mahler's four areas, at the entry ratios that Table M gives for the minimum and the maximum. */
export function overlapAreas(tableM: ChargeTable, tableL: ChargeTable, low: number, high: number): Overlap['areas'] {
  // With the charge for the accident limit added, each bound is reached k earlier.
  return {
    M: tableM.excess(high) - tableL.excess(high),
    V: tableL.excess(high - tableL.k) - tableL.excess(high),
    D: tableM.savings(low) - tableM.savings(low - tableL.k),
    Q: tableL.savings(low - tableL.k) - tableM.savings(low - tableL.k),
  };
}

/** The error of taking the basic premium from Table M and adding an excess loss factor of k. */
export function overlapOf(
  factors: PolicyFactors<number>,
  expenses: number,
  tableM: ChargeTable,
  tableL: ChargeTable,
): Overlap | undefined {
  if (factors.minimumRatable > 0 || factors.maximumRatable < Infinity) return undefined;
  const { expected } = tableM;
  const premiumShortfall = (basic: number): number => {
    const [low, high] = entryRatios(factors, basic, expected);
    const ratable = 1 + tableM.savings(low) - tableM.excess(high);
    return (
      expenses + expected - Math.min(basic, factors.maximum / factors.tax) - factors.conversion * expected * ratable
    );
  };
  const reach = 1000 * (expected + Math.abs(expenses));
  if (premiumShortfall(-reach) <= 0 || premiumShortfall(reach) >= 0) return undefined;
  const basicPremium = rootOf(premiumShortfall, -reach, reach);
  const [low, high] = entryRatios(factors, basicPremium, expected);
  const areas = overlapAreas(tableM, tableL, low, high);
  const error = areas.M - areas.V - (areas.D - areas.Q);
  return {
    minimumEntryRatio: low,
    maximumEntryRatio: finiteOrNull(high),
    basicPremium,
    areas,
    error,
    amount: error * expected * factors.conversion * factors.tax,
  };
}
