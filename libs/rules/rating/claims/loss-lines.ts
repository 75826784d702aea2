import { plural, type Ratio } from '#core';
import { atom, constant, type Expression, ZERO } from '#rules/expressions';
import type { Sheet } from '../sheet.js';
import type { AlaeTreatment, LossBasis } from '../terms/common-terms.js';
import { CLAIM_AMOUNTS } from './inputs.js';

export interface Measure {
  basis: LossBasis;
  alae: AlaeTreatment;
}

/** What lets part of an occurrence through: a layer, which may fall away again and be gone at some point. */
export interface Cover {
  retention?: Expression;
  limit?: Expression;
  disappearsAt?: Expression;
}

/** The losses under a cover. */
export interface Covered {
  cover: Cover;
  /** For each occurrence: its loss before any limit, with its ALAE unless that is excluded, and the part that counts. */
  gross: Expression;
  counted: Expression;
  /** The sums of the two. */
  allGross: Expression;
  allCounted: Expression;
}

interface OccurrenceAmounts {
  loss: Expression;
  alae: Expression;
  /** Tests for an amount that was below zero, and counts as zero. */
  belowZero: Expression[];
}

function occurrenceAmounts(basis: LossBasis): OccurrenceAmounts {
  const net = CLAIM_AMOUNTS[basis].minus(CLAIM_AMOUNTS.recovered).labelled(`Net ${basis}`).sumBy('occurrence');
  const expense = CLAIM_AMOUNTS[basis === 'paid' ? 'alaePaid' : 'alaeIncurred'].sumBy('occurrence');
  return {
    loss: net.atLeast(ZERO).labelled(`Loss, ${basis}`),
    alae: expense.atLeast(ZERO).labelled(`ALAE, ${basis}`),
    belowZero: [net.is('<', ZERO), expense.is('<', ZERO)],
  };
}

export const OCCURRENCE = { paid: occurrenceAmounts('paid'), incurred: occurrenceAmounts('incurred') };

export function grossOf({ basis, alae: treatment }: Measure): Expression {
  const { loss, alae } = OCCURRENCE[basis];
  return treatment === 'excluded' ? loss : loss.plus(alae);
}

export function through({ retention, limit, disappearsAt }: Cover, loss: Expression): Expression {
  if (!limit || !disappearsAt) return loss.above(retention).atMost(limit);
  // Gillam and Snader (1992): the insured's part falls in a straight line from the deductible to nothing.
  return loss.atMost(limit.times(disappearsAt.above(loss)).over(disappearsAt.minus(limit)));
}

function countedOf(cover: Cover, { basis, alae: treatment }: Measure, minorUnit: Ratio): Expression {
  const { loss, alae } = OCCURRENCE[basis];
  switch (treatment) {
    case 'excluded':
      return through(cover, loss);
    case 'inside':
      return through(cover, loss.plus(alae));
    case 'outside':
      return through(cover, loss).plus(alae);
    case 'pro-rata': {
      // With no loss the proportion is 0/0, so ALAE follows the first unit of loss.
      const someLoss = loss.atLeast(constant(minorUnit, 'money'));
      return through(cover, loss).plus(alae.times(through(cover, someLoss)).over(someLoss));
    }
  }
}

export function covered(cover: Cover, measure: Measure, heading: string, sheet: Sheet): Covered {
  const gross = grossOf(measure);
  const counted = countedOf(cover, measure, sheet.minorUnit).labelled(heading);
  const allGross = (measure.alae === 'excluded' ? gross : gross.labelled(`With ALAE, ${measure.basis}`)).sumBy(
    'contract',
  );
  return { cover, gross, counted, allGross, allCounted: counted.sumBy('contract') };
}

/** The first line of every kind: the losses before any limit. */
export function showLosses({ allGross }: Covered, { basis, alae }: Measure, sheet: Sheet): void {
  const described = allGross.worded(({ evaluation }) =>
    atom(`${plural(evaluation.data.count('occurrence'), 'occurrence')}, ${basis}, ALAE ${alae}`),
  );
  sheet.memo('losses', described);
}
