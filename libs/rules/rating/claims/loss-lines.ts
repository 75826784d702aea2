import { plural, type Ratio } from '#core';
import { atom, constant, type Expression, ZERO } from '#rules/expressions';
import type { Sheet } from '../sheet.js';
import type { AlaeTreatment, LossBasis } from '../terms/common-terms.js';
import { ALAE_ON, CLAIM_AMOUNTS } from './inputs.js';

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

/** A loss and its expense, for each claim, risk or occurrence. */
export interface Split {
  loss: Expression;
  alae: Expression;
}

export interface Summed extends Split {
  /** Tests for an amount that was below zero, and counts as zero. */
  belowZero: Expression[];
}

/** The losses under a cover. */
export interface Covered {
  cover: Cover;
  /** What each occurrence brings to it. */
  amounts: Summed;
  /** For each occurrence: its loss before any limit, with its ALAE unless that is excluded, and the part that counts. */
  gross: Expression;
  counted: Expression;
  /** The sums of the two. */
  allGross: Expression;
  allCounted: Expression;
}

/** The sum for each risk or occurrence, not below zero. */
export function summed(
  parts: Split,
  per: 'risk' | 'occurrence',
  basis: LossBasis,
  labels = { loss: 'Loss', alae: 'ALAE' },
): Summed {
  const loss = parts.loss.sumBy(per);
  const alae = parts.alae.sumBy(per);
  return {
    loss: loss.atLeast(ZERO).labelled(`${labels.loss}, ${basis}`),
    alae: alae.atLeast(ZERO).labelled(`${labels.alae}, ${basis}`),
    belowZero: [loss.is('<', ZERO), alae.is('<', ZERO)],
  };
}

function netOfRecoveries(basis: LossBasis): Split {
  const loss = CLAIM_AMOUNTS[basis].minus(CLAIM_AMOUNTS.recovered).labelled(`Net ${basis}`);
  return { loss, alae: CLAIM_AMOUNTS[ALAE_ON[basis]] };
}

export const CLAIM = { paid: netOfRecoveries('paid'), incurred: netOfRecoveries('incurred') };
export const OCCURRENCE = {
  paid: summed(CLAIM.paid, 'occurrence', 'paid'),
  incurred: summed(CLAIM.incurred, 'occurrence', 'incurred'),
};

export function withAlae({ loss, alae }: Split, treatment: AlaeTreatment): Expression {
  return treatment === 'excluded' ? loss : loss.plus(alae);
}

export function grossOf({ basis, alae }: Measure): Expression {
  return withAlae(OCCURRENCE[basis], alae);
}

export function through({ retention, limit, disappearsAt }: Cover, loss: Expression): Expression {
  if (!limit || !disappearsAt) return loss.above(retention).atMost(limit);
  // Gillam and Snader (1992): the insured's part falls in a straight line from the deductible to nothing.
  return loss.atMost(limit.times(disappearsAt.above(loss)).over(disappearsAt.minus(limit)));
}

/** What a cover lets through. ALAE that counts inside it is part of `loss`, and no longer apart. */
export function letThrough(
  cover: Cover,
  { loss, alae }: Split,
  treatment: AlaeTreatment,
  minorUnit: Ratio,
): { loss: Expression; alae?: Expression } {
  switch (treatment) {
    case 'excluded':
      return { loss: through(cover, loss) };
    case 'inside':
      return { loss: through(cover, loss.plus(alae)) };
    case 'outside':
      return { loss: through(cover, loss), alae };
    case 'pro-rata': {
      // With no loss the proportion is 0/0, so ALAE follows the first unit of loss.
      const someLoss = loss.atLeast(constant(minorUnit, 'money'));
      return { loss: through(cover, loss), alae: alae.times(through(cover, someLoss)).over(someLoss) };
    }
  }
}

export function covered(
  cover: Cover,
  measure: Measure,
  heading: string,
  sheet: Sheet,
  amounts = OCCURRENCE[measure.basis],
): Covered {
  const gross = withAlae(amounts, measure.alae);
  const passed = letThrough(cover, amounts, measure.alae, sheet.minorUnit);
  const counted = passed.loss.plus(passed.alae).labelled(heading);
  return {
    cover,
    amounts,
    gross,
    counted,
    allGross: sumOfGross(gross, measure),
    allCounted: counted.sumBy('contract'),
  };
}

export function sumOfGross(gross: Expression, { basis, alae }: Measure): Expression {
  return (alae === 'excluded' ? gross : gross.labelled(`With ALAE, ${basis}`)).sumBy('contract');
}

/** The first line of every kind: the losses before any limit. */
export function showLosses({ allGross }: Pick<Covered, 'allGross'>, { basis, alae }: Measure, sheet: Sheet): void {
  const described = allGross.worded(({ evaluation }) =>
    atom(`${plural(evaluation.data.count('occurrence'), 'occurrence')}, ${basis}, ALAE ${alae}`),
  );
  sheet.memo('losses', described);
}
