import { isDeepStrictEqual } from 'node:util';
import type { Day } from '#calendar';
import type { ContractState } from '#contracts';
import { Currency } from '#money';
import { type Period, periodsAfter } from '#rating';
import { type Inputs, nameOf } from './adjustment-events.js';
import type { Adjustment } from './adjustment-records.js';
import type { InputFinder } from './input-finder.js';

/** Why a contract was not brought up to date. */
export interface Obstacle {
  contract: string;
  needs: 'losses' | 'endorsement' | 'approval' | 'release' | 'repair';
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
  ratings: PlannedRating[];
  /** A period that is due, and cannot be rated yet. */
  blocked?: Period;
  obstacle?: Obstacle;
}

export interface History {
  latest?: Adjustment;
  /** The last adjustment that is billed, which is the latest unless that awaits approval or was rejected. */
  standing?: Adjustment;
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
 * corrected: whatever changed in an earlier one is either in its inputs too, or no longer matters.
 */
export function planAdjustments(
  state: ContractState,
  { latest, standing }: History,
  finder: InputFinder,
  until: Day,
): Plan {
  const contract = state.terms.id;
  const plan: Plan = { state, standing, ratings: [] };
  if (state.closed) return plan;
  if (state.commutation) return planCommutation(plan, latest, until);

  if (latest && latest.period <= until) {
    const found = finder.find(contract, latest.period);
    if ('lacking' in found)
      return { ...plan, obstacle: { contract, needs: 'losses', period: latest.period, message: found.lacking } };
    if (!isDeepStrictEqual(found.inputs, latest.inputs)) {
      plan.ratings.push({ ...found, period: { number: latest.number, date: latest.period }, corrects: latest });
    } else if (latest.status === 'awaiting-approval') return { ...plan, obstacle: awaitsApproval(contract, latest) };
  }
  for (const period of periodsAfter(state, latest && { number: latest.number, date: latest.period })) {
    if (period.date > until) break;
    const found = finder.find(contract, period.date);
    if ('lacking' in found)
      return {
        ...plan,
        blocked: period,
        obstacle: { contract, needs: 'losses', period: period.date, message: found.lacking },
      };
    plan.ratings.push({ ...found, period });
  }
  return plan;
}

function planCommutation(plan: Plan, latest: Adjustment | undefined, until: Day): Plan {
  const { state, standing } = plan;
  const { date } = state.commutation!;
  if (date > until) return plan;
  const corrects = latest?.inputs.settled === undefined ? undefined : latest;
  const currency = Currency.of(state.terms.currency);
  const billed =
    currency.parse(state.deposit) + (standing ? currency.parse(standing.total) - currency.parse(standing.deposit) : 0n);
  const inputs = {
    contract: state.terms.id,
    terms: state.termsPosition,
    settled: corrects?.inputs.settled ?? currency.format(billed),
  };
  if (isDeepStrictEqual(inputs, latest?.inputs)) {
    return latest?.status === 'awaiting-approval'
      ? { ...plan, obstacle: awaitsApproval(inputs.contract, latest) }
      : plan;
  }
  const period = { number: corrects?.number ?? (latest?.number ?? 0) + 1, date };
  return { ...plan, ratings: [{ period, inputs, valuation: date, claims: 0, corrects }] };
}
