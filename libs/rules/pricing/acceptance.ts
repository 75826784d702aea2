import type { Deal } from './deal.js';
import { cannotPrice } from './model.js';
import type { Attitude, Request } from './request.js';
import type { Acceptable } from './result.js';
import type { Line, World } from './expectations.js';

/** The sure cost that a party minds as much as an uncertain one. */
function weigh(world: World, cost: Line, { varianceLoading, riskAversion }: Attitude, party: string): number {
  if (varianceLoading !== undefined)
    return world.mean(cost) + (varianceLoading && varianceLoading * world.variance(cost));
  const equivalent = world.certaintyEquivalent(cost, riskAversion!);
  if (!Number.isNaN(equivalent)) return equivalent;
  throw cannotPrice(
    `acceptance.${party}: At this riskAversion, outcomes too rare to compute decide the answer. Lower it, or use varianceLoading.`,
  );
}

/** Campana, Carleo and Ferretti (2024), inequality 14: each side must be no worse off than without the contract. */
export function acceptableRange(deal: Deal, { carrier, counterparty }: NonNullable<Request['acceptance']>): Acceptable {
  const { world } = deal;
  // The counterparty's own premium and expenses are the same with the contract and without it.
  const bare = deal.with({ counterparty: { premium: 0, expenses: 0 } });
  const alone = weigh(world, { of: ({ gross }) => gross, readsGross: true }, counterparty, 'counterparty');
  const lowest = bare.leastWhere((each) => weigh(world, each.underwritingLoss, carrier, 'carrier'));
  const covered = (each: Deal): number => weigh(world, each.counterpartyLoss, counterparty, 'counterparty');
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
