import type { Deal } from './deal.js';
import { cannotPrice } from './model.js';
import type { Attitude, Request } from './request.js';
import type { Acceptable } from './result.js';
import type { Expectations, UncertainAmount } from './expectations.js';

/** The sure cost that a party minds as much as an uncertain one. */
function weigh(
  expectations: Expectations,
  cost: UncertainAmount,
  { varianceLoading, riskAversion }: Attitude,
  party: string,
): number {
  if (varianceLoading !== undefined) {
    const mean = expectations.mean(cost);
    // The variance may be infinite, which a party with no loading does not mind.
    const loading = varianceLoading === 0 ? 0 : varianceLoading * expectations.variance(cost);
    return mean + loading;
  }
  const equivalent = expectations.certaintyEquivalent(cost, riskAversion!);
  if (!Number.isNaN(equivalent)) return equivalent;
  throw cannotPrice(
    `acceptance.${party}: At this riskAversion, outcomes too rare to compute decide the answer. Lower it, or use varianceLoading.`,
  );
}

/** Campana, Carleo and Ferretti (2024), inequality 14: each side must be no worse off than without the contract. */
export function acceptableRange(deal: Deal, { carrier, counterparty }: NonNullable<Request['acceptance']>): Acceptable {
  const { expectations } = deal;
  // The counterparty's own premium and expenses are the same with the contract and without it.
  const bare = deal.with({ counterparty: { premium: 0, expenses: 0 } });
  const alone = weigh(expectations, { of: ({ gross }) => gross, readsGross: true }, counterparty, 'counterparty');
  const lowest = bare.leastWhere((each) => weigh(expectations, each.underwritingLoss, carrier, 'carrier'));
  const covered = (each: Deal): number => weigh(expectations, each.counterpartyLoss, counterparty, 'counterparty');
  if (alone === Infinity && covered(bare) === Infinity) {
    throw cannotPrice(
      'acceptance.counterparty: Its cost has no finite value with the contract or without it. Give the loss a limit.',
    );
  }
  const highest = alone === Infinity ? Infinity : bare.leastWhere((each) => alone - covered(each));
  const bound = (value: number): Acceptable['lowest'] =>
    Number.isFinite(value) ? { value, expectedPremium: deal.at(value).income } : null;
  return {
    term: deal.structure.open,
    lowest: bound(lowest),
    highest: bound(highest),
    agreed: lowest < Infinity && highest > -Infinity && lowest <= highest,
  };
}
