import { isDeepStrictEqual } from 'node:util';
import { readEvenWithdrawn } from '#book/contracts';
import type { View } from '#platform/event-store';
import type { Threads } from '#platform/jobs';
import { type Comparison, type Figures, rolled } from '#rules/forecast';
import { documentsBy } from './forecasting/billed.js';
import { calculate } from './forecasting/calculate.js';
import type { Snapshot } from './snapshot-event.js';

/** The means need no simulation, so it is as small as may be. */
const FEWEST_SCENARIOS = 10_000;

/** The later snapshot as the earlier assumptions and method would have had it. */
async function underOldAssumptions(view: View, threads: Threads, from: Snapshot, to: Snapshot): Promise<Figures> {
  if (from.method === to.method && isDeepStrictEqual(from.assumptions, to.assumptions)) return to;
  const exchangeRates = { ...to.assumptions.exchangeRates, ...from.assumptions.exchangeRates };
  const assumptions = {
    ...from.assumptions,
    currency: from.currency ?? to.currency,
    exchangeRates,
    scenarios: FEWEST_SCENARIOS,
  };
  return calculate({ ...view, position: to.position }, threads, to.valuation, assumptions, from.method);
}

export async function rollForward(
  view: View,
  threads: Threads,
  from: Snapshot,
  to: Snapshot,
): Promise<Pick<Comparison, 'rollForward' | 'reserveRollForward'>> {
  const between = (await underOldAssumptions(view, threads, from, to)).contracts;
  const ids = from.contracts.map(({ contract }) => contract);
  const states = await readEvenWithdrawn(view, [...ids, ...to.contracts.map(({ contract }) => contract)]);
  const rateIn = ({ currency, assumptions }: Snapshot, contract: string): number | undefined => {
    const own = states.get(contract)!.terms.currency;
    return own === currency ? 1 : assumptions.exchangeRates[own];
  };
  const rateBefore = (contract: string): number =>
    (rateIn(from, contract) ?? rateIn(to, contract)!) / rateIn(to, contract)!;
  const stages = { from: from.contracts, between, to: to.contracts, rateBefore };

  // Only its documents tell what a contract billed before it ended.
  const before = await documentsBy({ ...view, position: from.position }, ids, from.valuation);
  const after = await documentsBy({ ...view, position: to.position }, ids, to.valuation);
  const byDocuments = (contract: string): number =>
    rateIn(from, contract)! * ((after.get(contract) ?? 0) - (before.get(contract) ?? 0));
  const { opening, flow, ...rest } = rolled(
    stages,
    ({ accrued }) => accrued,
    (old, now) => (now ? now.billed - old.billed : byDocuments(old.contract)),
  );
  const ofAccrual = { opening, billed: flow, ...rest };
  if (!from.reserves || !to.reserves) return { rollForward: ofAccrual };

  const reserves = rolled(
    stages,
    ({ net }) => net!.ultimate - net!.paid,
    (old, now) => (now ? now.net!.paid - old.net!.paid : 0),
  );
  const { opening: first, flow: paid, ...others } = reserves;
  return { rollForward: ofAccrual, reserveRollForward: { opening: first, paid, ...others } };
}
