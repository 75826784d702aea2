import { type Day, groupBy, inBatches, isZero, messageOf, total } from '#core';
import { type Contracts, readDepositPayers, streamOf } from '#book/contracts';
import { mapGivingWay, type NewEvent, NOW, type Transaction } from '#platform/event-store';
import {
  type Bill,
  bill,
  instalmentDays,
  NeedsEndorsement,
  type Payer,
  type Period,
  periodsToBill,
  programmesOf,
  rate,
  RULES_VERSION,
  sharersOf,
} from '#rules/rating';
import { exceeds, readSettings, type Settings } from '#book/settings';
import { AdjustmentCalculated, type Calculated, PeriodOpened } from './adjustment-events.js';
import { CaseReader } from './case-reader.js';
import { PastRatings } from './past-ratings.js';
import { awaitsApproval, type Obstacle, type Plan, type PlannedRating } from './plan-adjustments.js';
import { planFor } from './plan-contracts.js';
import { withdrawalsOf } from './take-back.js';

const CLAIMS_IN_BATCH = 25_000;

interface Context {
  reader: CaseReader;
  settings: Settings;
  past: PastRatings;
  depositPayers: Map<string, Payer[]>;
  run?: string;
}

export interface Adjusted {
  obstacles: Obstacle[];
  /** The contracts that had adjustments withdrawn. The caller must cancel their documents. */
  takenBack: string[];
}

/** Opens the periods that are due and rates them. A contract that cannot be rated stops no other. */
export async function adjustContracts(
  tx: Transaction,
  ids: readonly string[],
  until: Day,
  run?: string,
): Promise<Adjusted> {
  const { sql } = tx;
  const view = { sql, position: NOW };
  const { plans, finder } = await planFor(tx, ids, until);
  const settings = await readSettings(view);
  const due = plans.flatMap(({ state, ratings, blocked }) =>
    [...ratings.map(({ period }) => period), ...(blocked ? [blocked] : [])].map(({ number }) => ({
      contract: state.terms.id,
      number,
    })),
  );
  const past = await PastRatings.load(sql, due);
  const depositPayers = await readDepositPayers(view, plans.filter(mayBeShared).map(idOf));

  const events: NewEvent[] = [];
  const obstacles: Obstacle[] = [];
  const claimsIn = (some: Plan[]): number =>
    total(
      some.flatMap(({ ratings }) => ratings),
      ({ claims }) => claims,
    );
  for (const together of inBatches(byProgramme(plans, finder.contracts), CLAIMS_IN_BATCH, claimsIn)) {
    const batch = together.flat();
    const inputs = batch.flatMap(({ ratings }) => ratings.map((each) => each.inputs));
    const reader = await CaseReader.load(sql, inputs, finder.contracts.values());
    const context = { reader, settings, past, depositPayers, run };
    for (const obstacle of await mapGivingWay(batch, (plan) => carryOut(plan, context, events)))
      if (obstacle) obstacles.push(obstacle);
  }
  await tx.append(events);
  const takenBack = plans.filter(({ state, takeBack }) => takeBack && state.held === undefined).map(idOf);
  return { obstacles, takenBack };
}

/** A programme with inuring stays in one batch, from the bottom up, so that each of its treaties is read once. */
function byProgramme(plans: readonly Plan[], contracts: Contracts): Plan[][] {
  const all = [...contracts.values()].map(({ terms }) => terms);
  const places = new Map<string, { programme: unknown; turn: number }>();
  for (const programme of new Set(programmesOf(all).values())) {
    if (programme.some(({ inuring }) => inuring))
      programme.forEach(({ id }, turn) => places.set(id, { programme, turn }));
  }
  const turnOf = (plan: Plan): number => places.get(idOf(plan))!.turn;
  const groups = groupBy(plans, (plan) => places.get(idOf(plan))?.programme ?? plan);
  return Array.from(groups.values(), (group) => group.sort((a, b) => turnOf(a) - turnOf(b)));
}

function idOf({ state }: Plan): string {
  return state.terms.id;
}

/** Before its first bill, only its history tells whether a policy once had members. */
function mayBeShared({ state: { terms }, standing, ratings }: Plan): boolean {
  const wasShared = !standing || standing.depositPayers !== undefined;
  return ratings.length > 0 && (wasShared || terms.kind === 'treaty' || sharersOf(terms) !== undefined);
}

function carryOut(plan: Plan, context: Context, events: NewEvent[]): Obstacle | undefined {
  const { state, ratings, blocked } = plan;
  const contract = state.terms.id;
  if (state.held !== undefined) return { contract, needs: 'release', message: `Its billing is held: ${state.held}` };
  if (plan.takeBack) events.push(...withdrawalsOf(plan.takeBack));
  const open = (period: Period): void => {
    if (context.past.isOpen(contract, period)) return;
    events.push(PeriodOpened.of(streamOf(contract), period, { effective: period.date }));
  };

  let last: Bill | undefined = plan.standing;
  for (const planned of ratings) {
    open(planned.period);
    try {
      const data = calculate(plan, planned, last, context);
      events.push(AdjustmentCalculated.of(streamOf(contract), data, { effective: data.valuation }));
      if (data.needsApproval) return awaitsApproval(contract, data);
      last = data;
    } catch (error) {
      return {
        contract,
        needs: error instanceof NeedsEndorsement ? 'endorsement' : 'repair',
        period: planned.period.date,
        message: messageOf(error),
      };
    }
  }
  if (blocked) open(blocked);
  return plan.obstacle;
}

function calculate(
  { state }: Plan,
  planned: PlannedRating,
  last: Bill | undefined,
  { reader, settings, past, depositPayers, run }: Context,
): Calculated {
  const { period, inputs, valuation, corrects } = planned;
  const { id, kind, currency } = state.terms;
  const rating = rate(reader.caseOf(inputs, period.number));
  const billing = bill({ ...state, depositPayers: depositPayers.get(id) }, rating, last);
  const amounts = [billing, ...billing.parts].map(({ amount }) => amount);
  // Otherwise a bill that was rejected could go out in slices under the threshold.
  const billsRejected = past.wasRejected(id, period) && !amounts.every(isZero);
  return {
    number: period.number,
    revision: past.takeRevision(id, period),
    instalment: inputs.instalmentsBy
      ? instalmentDays(state.terms).filter((day) => day <= period.date).length
      : undefined,
    period: period.date,
    valuation,
    kind,
    currency,
    ...billing,
    ...rating,
    inputs,
    rules: RULES_VERSION,
    corrects: corrects?.position,
    replaces: corrects?.status === 'awaiting-approval' ? corrects.position : undefined,
    needsApproval: billsRejected || exceeds(settings.approvalThreshold, currency, amounts) || undefined,
    nextPeriod: state.commutation ? undefined : periodsToBill(state, period).next().value?.date,
    run,
  };
}
