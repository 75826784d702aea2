import { isDeepStrictEqual } from 'node:util';
import { Currency, type Day } from '#core';
import type { ContractState } from '#book/contracts';
import { type Period, periodsAfter, billedBefore } from '#rules/rating';
import { type Inputs, nameOf } from './adjustment-events.js';
import type { Adjustment } from './adjustment-records.js';
import type { InputFinder } from './input-finder.js';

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
  ratings: PlannedRating[];
  /** A period that is due, and cannot be rated yet. */
  blocked?: Period;
  obstacle?: Obstacle;
  /** Which adjustment no longer follows from the ledger, if any. */
  outdated?: 'latest' | 'standing';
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
    const found = finder.forRating(contract, latest.period);
    if ('lacking' in found)
      return {
        ...plan,
        outdated: 'latest',
        obstacle: { contract, needs: found.needs ?? 'losses', period: latest.period, message: found.lacking },
      };
    if (!isDeepStrictEqual(found.inputs, latest.inputs)) {
      plan.outdated = 'latest';
      plan.ratings.push({ ...found, period: { number: latest.number, date: latest.period }, corrects: latest });
    } else if (latest.status === 'awaiting-approval') return { ...plan, obstacle: awaitsApproval(contract, latest) };
    else if (
      latest.status === 'rejected' &&
      standing &&
      standing.number < latest.number &&
      isOutdated(standing, finder)
    ) {
      const message = `The inputs of adjustment ${standing.number} have changed, and ${latest.number}, which would settle that, was rejected. Approve or correct it.`;
      plan.outdated = 'standing';
      plan.obstacle = { contract, needs: 'approval', period: latest.period, message };
    }
  }
  for (const period of periodsAfter(state, latest && { number: latest.number, date: latest.period })) {
    if (period.date > until) break;
    const found = finder.forRating(contract, period.date);
    if ('lacking' in found)
      return {
        ...plan,
        blocked: period,
        obstacle: { contract, needs: found.needs ?? 'losses', period: period.date, message: found.lacking },
      };
    plan.ratings.push({ ...found, period });
    plan.obstacle = undefined;
  }
  return plan;
}

/** Only its own losses and facts matter: any other change has reached the rejected period too, and was judged with it. */
function isOutdated({ contract, period, inputs }: Adjustment, finder: InputFinder): boolean {
  const found = finder.forRating(contract, period);
  return (
    'inputs' in found &&
    !isDeepStrictEqual(
      [found.inputs.losses, found.inputs.subjects, found.inputs.facts],
      [inputs.losses, inputs.subjects, inputs.facts],
    )
  );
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
  const period = { number: corrects?.number ?? (latest?.number ?? 0) + 1, date };
  return { ...plan, outdated: 'latest', ratings: [{ period, inputs, valuation: date, claims: 0, corrects }] };
}
