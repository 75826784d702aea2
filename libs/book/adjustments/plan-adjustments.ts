import { isDeepStrictEqual } from 'node:util';
import { Currency, type Day } from '#core';
import type { ContractState } from '#book/contracts';
import { billedBefore, INSTALMENT, instalmentDays, type Period, periodsToBill } from '#rules/rating';
import { type Inputs, nameOf } from './adjustment-events.js';
import type { Adjustment } from './adjustment-records.js';
import { positionsOf } from './case-reader.js';
import type { InputFinder } from './input-finder.js';
import type { TakeBack } from './take-back.js';

/** Why a contract was not brought up to date. */
export interface Obstacle {
  contract: string;
  needs: 'losses' | 'facts' | 'endorsement' | 'approval' | 'release' | 'repair';
  period?: Day;
  message: string;
}

export interface PlannedRating {
  period: Period;
  inputs: Inputs;
  valuation: Day;
  claims: number;
  /** The adjustment whose inputs have changed. */
  corrects?: Adjustment;
}

export interface Plan {
  state: ContractState;
  standing?: Adjustment;
  /** What is withdrawn before anything is rated. */
  takeBack?: TakeBack;
  ratings: PlannedRating[];
  /** A period that is due, and cannot be rated yet. */
  blocked?: Period;
  obstacle?: Obstacle;
  /** Whether an adjustment no longer follows from the ledger. */
  outdated?: boolean;
}

export interface History {
  latest?: Adjustment;
  /** The last adjustment that is billed, which is the latest unless that awaits approval or was rejected. */
  standing?: Adjustment;
  /** The last revision of that one's period, which may have been rejected. */
  standingPeriod?: Adjustment;
}

export function awaitsApproval(
  contract: string,
  adjustment: { number: number; revision: number; period: Day },
): Obstacle {
  return {
    contract,
    needs: 'approval',
    period: adjustment.period,
    message: `Adjustment ${nameOf(adjustment)} awaits approval.`,
  };
}

/**
 * What must be rated to bring a contract up to a day. Totals are cumulative, so only the latest period is ever
 * corrected: whatever changed in an earlier one is either in its inputs too, or no longer matters. A rejected period
 * settles nothing, so behind one the period that was billed is corrected, and the rejected one is put up again.
 */
export function planAdjustments(
  state: ContractState,
  { latest, standing, standingPeriod }: History,
  finder: InputFinder,
  until: Day,
): Plan {
  const contract = state.terms.id;
  const plan: Plan = { state, standing, ratings: [] };
  if (state.closed) return plan;
  if (state.commutation) return planCommutation(plan, latest, until);

  let last = latest;
  const restated = latest?.status === 'rejected' ? restatementOf(standingPeriod, latest, finder) : undefined;
  if (restated && restated.period.date <= until) {
    plan.outdated = true;
    plan.ratings.push(restated);
    last = standingPeriod;
  } else if (latest && latest.period <= until) {
    const found =
      latest.number === INSTALMENT ? instalmentsBy(state, latest.period) : finder.forRating(contract, latest.period);
    if ('lacking' in found)
      return {
        ...plan,
        outdated: true,
        obstacle: { contract, needs: found.needs ?? 'losses', period: latest.period, message: found.lacking },
      };
    if (!isDeepStrictEqual(found.inputs, latest.inputs)) {
      plan.outdated = true;
      plan.ratings.push({ ...found, period: periodOf(latest), corrects: latest });
    } else if (latest.status === 'awaiting-approval') return { ...plan, obstacle: awaitsApproval(contract, latest) };
  }
  const periods: PlannedRating[] = [];
  for (const period of periodsToBill(state, last ? periodOf(last) : undefined)) {
    if (period.date > until) break;
    const found = finder.forRating(contract, period.date);
    if ('lacking' in found) {
      plan.blocked = period;
      plan.obstacle = { contract, needs: found.needs ?? 'losses', period: period.date, message: found.lacking };
      break;
    }
    periods.push({ ...found, period });
  }
  plan.ratings.push(...instalmentsDue(state, last, periods[0]?.period.date ?? until), ...periods);
  return plan;
}

function instalmentsBy({ terms, termsPosition }: ContractState, day: Day): Omit<PlannedRating, 'period'> {
  return { inputs: { contract: terms.id, terms: termsPosition, instalmentsBy: day }, valuation: day, claims: 0 };
}

/** The first adjustment bills all that is owed, so no instalment is billed after it. */
function instalmentsDue(state: ContractState, last: Adjustment | undefined, until: Day): PlannedRating[] {
  if (last && last.number !== INSTALMENT) return [];
  return instalmentDays(state.terms)
    .filter((date) => date > (last?.period ?? '') && date <= until)
    .map((date) => ({ ...instalmentsBy(state, date), period: { number: INSTALMENT, date } }));
}

function periodOf({ number, period }: Adjustment): Period {
  return { number, date: period };
}

/** Only losses and facts matter: any other change has reached the rejected period too, and was judged with it. */
function restatementOf(
  billed: Adjustment | undefined,
  rejected: Adjustment,
  finder: InputFinder,
): PlannedRating | undefined {
  if (!billed || billed.number === INSTALMENT || billed.number >= rejected.number) return undefined;
  const found = finder.forRating(billed.contract, billed.period);
  if ('lacking' in found || isDeepStrictEqual(figuresIn(found.inputs), figuresIn(billed.inputs))) return undefined;
  return { ...found, period: periodOf(billed), corrects: billed };
}

/** The positions of the losses and facts among some inputs. */
function figuresIn(inputs: Inputs): number[] {
  const bare = (each: Inputs): Inputs => ({
    ...each,
    terms: 0,
    exclusions: undefined,
    previous: each.previous ? bare(each.previous) : undefined,
    below: each.below?.map(bare),
    linked: each.linked?.map(bare),
  });
  return positionsOf(bare(inputs));
}

function planCommutation(plan: Plan, latest: Adjustment | undefined, until: Day): Plan {
  const { state, standing } = plan;
  const { date } = state.commutation!;
  if (date > until) return plan;
  const corrects = latest?.inputs.settled === undefined ? undefined : latest;
  const currency = Currency.of(state.terms.currency);
  const inputs = {
    contract: state.terms.id,
    terms: state.termsPosition,
    settled: corrects?.inputs.settled ?? currency.format(billedBefore(state, standing)),
  };
  if (isDeepStrictEqual(inputs, latest?.inputs)) {
    return latest?.status === 'awaiting-approval'
      ? { ...plan, obstacle: awaitsApproval(inputs.contract, latest) }
      : plan;
  }
  const period = { number: corrects?.number ?? (latest?.number ?? state.terms.opening?.adjustment ?? 0) + 1, date };
  return { ...plan, outdated: true, ratings: [{ period, inputs, valuation: date, claims: 0, corrects }] };
}
