import type { Day } from '#core';
import { Evaluation, type Expression, floatOf } from '#rules/expressions';
import { alaeOf } from '../contract.js';
import type { RatingCase } from '../rating-case.js';
import type { LossBasis } from '../terms/common-terms.js';
import { Experience } from './experience.js';
import { ALAE_ON, CLAIM_AMOUNTS } from './inputs.js';
import { grossOf, OCCURRENCE } from './loss-lines.js';
import type { Claim } from './occurrences.js';

export interface MeasuredClaim {
  loss: number;
  alae: number;
  recovered: number;
}

/** An occurrence before any limit, in floats, for fitting and forecasting. */
export interface Measured {
  loss: number;
  /** 0 where the contract excludes it. */
  alae: number;
  gross: number;
  lossDate?: Day;
  /** Where the contract excludes it. */
  unratedAlae: number;
  members: Claim[];
  /** Given for a contract with lines of its own, which may read each claim. */
  claims?: MeasuredClaim[];
}

export function measuredOccurrences(subject: RatingCase, basis: LossBasis): Measured[] {
  const { terms } = subject.contract;
  const experience = new Experience(subject);
  experience.require(basis);
  const evaluation = new Evaluation(experience);
  const floatAt = (amount: Expression, row: number): number => floatOf(evaluation.numberAt(amount, row));
  const alae = alaeOf(terms);
  const gross = grossOf({ basis, alae });
  const { lossDates, rowOf } = experience.occurrences;
  const measured = lossDates.map((lossDate, row): Measured => ({
    loss: floatAt(OCCURRENCE[basis].loss, row),
    alae: alae === 'excluded' ? 0 : floatAt(OCCURRENCE[basis].alae, row),
    gross: floatAt(gross, row),
    lossDate,
    unratedAlae: alae === 'excluded' ? floatAt(OCCURRENCE[basis].alae, row) : 0,
    members: [],
  }));
  rowOf.forEach((row, claim) => measured[row]!.members.push(experience.claims[claim]!));
  if (!terms.lines) return measured;
  rowOf.forEach((row, claim) => {
    (measured[row]!.claims ??= []).push({
      loss: floatAt(CLAIM_AMOUNTS[basis], claim),
      alae: floatAt(CLAIM_AMOUNTS[ALAE_ON[basis]], claim),
      recovered: floatAt(CLAIM_AMOUNTS.recovered, claim),
    });
  });
  return measured;
}
