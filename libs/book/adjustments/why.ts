import { changedTerms, type ContractState } from '#book/contracts';
import { pairClaims } from '#book/intake';
import { Currency, type Day } from '#core';
import type { View } from '#platform/event-store';
import { type Cause, type Change, explainChange, INSTALMENT } from '#rules/rating';
import { type Adjustment, standingAdjustments } from './adjustment-records.js';
import { type Case, CaseReader } from './case-reader.js';
import { InputFinder } from './input-finder.js';
import { rateOpenings } from './rate-openings.js';

/** Why an adjustment's amount is what it is. */
export interface Why extends Change {
  now: Case;
  /** The adjustment billed before it, here or before a takeover. */
  since?: { number: number; revision: number; valuation: Day };
  changedTerms: string[];
  causes: Cause[];
}

/** The bill that an adjustment was the difference from. */
export async function billBefore(view: View, { contract, position }: Adjustment): Promise<Adjustment | undefined> {
  return (await standingAdjustments({ ...view, position: position - 1 }, [contract])).get(contract);
}

/** The last adjustment that was made elsewhere, if its losses are here as history. */
async function openingOf(
  view: View,
  state: ContractState,
): Promise<{ number: number; revision: number; valuation: string; total: string; subject: Case } | undefined> {
  if (!state.terms.opening) return undefined;
  const finder = await InputFinder.load(view, new Map([[state.terms.id, state]]));
  for await (const opening of rateOpenings(view.sql, finder, [state])) {
    if ('why' in opening) break;
    const { period, valuation, rating, subject } = opening;
    return { number: period.number, revision: 1, valuation, total: rating.total, subject };
  }
  return undefined;
}

export async function readWhy(view: View, adjustment: Adjustment): Promise<Why> {
  const billed = await billBefore(view, adjustment);
  // Instalments have no losses to compare with, and count as the deposit.
  const last = billed?.number === INSTALMENT ? undefined : billed;
  const reader = await CaseReader.load(view.sql, last ? [adjustment.inputs, last.inputs] : [adjustment.inputs]);
  const now = reader.caseOf(adjustment.inputs, adjustment.number);
  const opening = last ? undefined : await openingOf(view, now.contract);
  const before = last ? reader.caseOf(last.inputs, last.number) : opening?.subject;
  const since = last ?? opening;

  const currency = Currency.of(adjustment.currency);
  const moreDeposit =
    billed && !last
      ? currency.parse(adjustment.billed)
      : currency.parse(adjustment.deposit) - currency.parse(last?.deposit ?? opening?.total ?? '0');
  const change = { before, now, pairs: [...pairClaims(before?.claims ?? [], now.claims)] };
  const events = (['audit', 'cancellation'] as const).filter(
    (name) => JSON.stringify(before?.contract[name]) !== JSON.stringify(now.contract[name]),
  );
  return {
    ...change,
    since: since ? { number: since.number, revision: since.revision, valuation: since.valuation } : undefined,
    changedTerms: before ? [...changedTerms(before.contract.terms, now.contract.terms), ...events] : [],
    causes: explainChange(change, currency.parse(adjustment.amount), moreDeposit),
  };
}
