import { z } from 'zod';
import { parseInput, strict } from '#core';
import { Cover } from './cover.js';
import { cannotPrice, distributionOf, distributionSchema, positive, real } from './model.js';

const ratio = real(0, 1);
const elimination = {
  lossEliminationRatio: ratio.optional().describe('k, if it is known. Otherwise give severity and retention'),
  severity: distributionSchema.optional().describe('For a study of claims, the family empirical'),
  retention: positive.optional(),
  disappearsAt: positive.optional(),
  safetyFactor: ratio.default(1).describe('f'),
};
const premiumParts = {
  expectedLossRatio: real(0.001, 1).describe('E'),
  acquisition: ratio.describe('A'),
  taxes: ratio.describe('T'),
};
const profit = real(-1, 1).describe('p');

export const discountRequestSchema = z.discriminatedUnion(
  'coverage',
  [
    strict({ coverage: z.literal('loss-elimination'), ...elimination }),
    strict({
      coverage: z.literal('deductible'),
      ...elimination,
      ...premiumParts,
      profit,
      alae: ratio.default(0).describe('a, which is part of E'),
    }),
    strict({
      coverage: z.literal('excess'),
      ...elimination,
      ...premiumParts,
      profit,
      expensesVaryWith: z.enum(['premium', 'losses']).describe('Case I or case II: what the next three are ratios to'),
      inspection: ratio.default(0).describe('i'),
      ulae: ratio.default(0).describe('u'),
      administration: ratio.default(0).describe('h'),
      variableAdministration: ratio.default(0).describe('g, the part of h that varies'),
    }),
    strict({
      coverage: z.literal('ex-medical'),
      ...premiumParts,
      medicalShare: ratio.describe('The medical part of the pure premium'),
      eliminated: ratio.describe('k, the part of that which is eliminated'),
      lossConversionFactor: real(1, 10).optional(),
    }),
  ],
  'Give the coverage: loss-elimination, deductible, excess or ex-medical.',
);
export type DiscountRequest = z.input<typeof discountRequestSchema>;
type Checked = z.output<typeof discountRequestSchema>;

export const discountSchema = z.object({
  lossEliminationRatio: z.number(),
  temperedLossEliminationRatio: z.number().optional(),
  discount: z.number().optional().describe('As a part of the full-coverage premium'),
  lossConversionFactor: z.number().optional().describe('Adjusted for ex-medical cover'),
});
export type Discount = z.output<typeof discountSchema>;

function eliminated({
  lossEliminationRatio: stated,
  severity,
  retention,
  disappearsAt,
}: Exclude<Checked, { coverage: 'ex-medical' }>): number {
  if (stated !== undefined && !severity && !retention && !disappearsAt) return stated;
  if (stated !== undefined || !severity || !retention)
    throw cannotPrice('Give lossEliminationRatio, or severity with retention.');
  if (disappearsAt !== undefined && disappearsAt <= retention)
    throw cannotPrice('disappearsAt: It is not above the retention. Correct one of them.');
  const claims = distributionOf(severity, 'severity');
  return new Cover(0, retention, disappearsAt).excessUnder(claims)(0) / claims.mean;
}

/** `left` is what remains of the premium after all that varies with it. It must cover the losses. */
function discountFor(saved: number, losses: number, left: number): number {
  if (left >= losses - 1e-12) return saved / left;
  throw cannotPrice('The losses and the expenses add up to more than the premium. Give each as a ratio, such as 0.15.');
}

/** Gillam and Snader (1992), part III. */
export function discount(request: DiscountRequest): Discount {
  const terms = parseInput(discountRequestSchema, request);
  if (terms.coverage === 'ex-medical') {
    const eliminationRatio = terms.eliminated * terms.medicalShare;
    if (eliminationRatio === 1) throw cannotPrice('eliminated: No loss would be left. Give a smaller part.');
    // Formulas 19 and 20, with 1 − A − T − e written as the loss ratio that it equals.
    const statedFactor = terms.lossConversionFactor;
    const lossConversionFactor =
      statedFactor === undefined ? undefined : 1 + (statedFactor - 1) / (1 - eliminationRatio);
    return {
      lossEliminationRatio: eliminationRatio,
      discount: discountFor(
        eliminationRatio * terms.expectedLossRatio,
        terms.expectedLossRatio,
        1 - terms.acquisition - terms.taxes,
      ),
      lossConversionFactor,
    };
  }
  const eliminationRatio = eliminated(terms);
  const tempered = terms.safetyFactor * eliminationRatio;
  const ratios = { lossEliminationRatio: eliminationRatio, temperedLossEliminationRatio: tempered };
  if (terms.coverage === 'loss-elimination') return ratios;
  const losses = terms.expectedLossRatio;
  const left = 1 - terms.acquisition - terms.taxes - terms.profit;
  if (terms.coverage === 'deductible') {
    if (terms.alae > losses)
      throw cannotPrice('alae: It is above expectedLossRatio, which includes it. Correct one of them.');
    return { ...ratios, discount: discountFor(tempered * (losses - terms.alae), losses, left) };
  }
  const varying = terms.inspection + terms.ulae + terms.variableAdministration * terms.administration;
  if (terms.expensesVaryWith === 'premium')
    return { ...ratios, discount: discountFor(tempered * losses, losses, left - varying) };
  return { ...ratios, discount: discountFor(tempered * losses * (1 + varying), losses * (1 + varying), left) };
}
