import { z } from 'zod';
import { daySchema, line, parseInput, strict } from '#core';
import { amount, price, priceRequestSchema, real } from '#rules/pricing';
import { DEFAULT_PROBABILITY, reinsurerLoss, type Scr, SEGMENT_NAMES, standardFormula } from '#rules/solvency';

export const segmentSchema = z.enum(SEGMENT_NAMES, `Give one of ${SEGMENT_NAMES.join(', ')}.`);
export const regionSchema = z.union([line(100), z.number().int()], 'Give the name or number of a region.');
export const stepSchema = real(0, 6).refine(Number.isInteger, 'Give a whole step from 0 to 6.');
export const collateralFactorSchema = real(0.5, 1).refine((factor) => factor === 0.5 || factor === 1, 'Give 0.5 or 1.');

const counterparty = strict({
  name: line(300).optional().describe('Rows of one name are one counterparty'),
  creditQualityStep: stepSchema,
  lossGivenDefault: amount.optional().describe('An amount'),
  recoverables: amount.optional(),
  riskMitigation: amount.optional(),
  collateral: amount.optional(),
  collateralFactor: collateralFactorSchema.optional(),
}).refine(
  ({ lossGivenDefault, recoverables, riskMitigation, collateral }) =>
    lossGivenDefault === undefined
      ? recoverables !== undefined
      : (recoverables ?? riskMitigation ?? collateral) === undefined,
  'Give lossGivenDefault, or recoverables with any riskMitigation and collateral.',
);

export const scrRequestSchema = strict({
  date: daySchema.optional(),
  segments: z
    .array(
      strict({
        segment: segmentSchema,
        region: regionSchema.optional(),
        premium: amount.default(0),
        reserve: amount.default(0),
        nonProportionalCover: z
          .boolean()
          .optional()
          .describe('From 30 January 2027, only that lowers the premium risk'),
      }),
    )
    .max(10_000)
    .default([]),
  catastrophe: amount.optional(),
  catastropheModel: priceRequestSchema
    .pick({ model: true, contract: true })
    .optional()
    .describe("In place of catastrophe: the 99.5% VaR of the carrier's loss"),
  market: amount.default(0),
  operational: amount.default(0),
  counterparties: z.array(counterparty).max(100_000).default([]),
  receivables: strict({ overdue: amount.default(0), other: amount.default(0) }).default({ overdue: 0, other: 0 }),
}).refine(
  ({ catastrophe, catastropheModel }) => catastrophe === undefined || !catastropheModel,
  'Give catastrophe or catastropheModel, not both.',
);
export type ScrRequest = z.input<typeof scrRequestSchema>;

/** The Solvency II standard formula. It throws a `Refusal` that names the place and the cure. */
export function scr(request: ScrRequest): Scr {
  const { catastrophe = 0, catastropheModel, counterparties, ...rest } = parseInput(scrRequestSchema, request);
  const modelled = catastropheModel ? price(catastropheModel).distributions : undefined;
  // A single name's probability is that of its exposures, weighted by their loss.
  const names = new Map<string | number, { lossGivenDefault: number; expected: number }>();
  for (const [i, each] of counterparties.entries()) {
    const loss = each.lossGivenDefault ?? reinsurerLoss(each);
    const before = names.get(each.name ?? i);
    names.set(each.name ?? i, {
      lossGivenDefault: (before?.lossGivenDefault ?? 0) + loss,
      expected: (before?.expected ?? 0) + loss * DEFAULT_PROBABILITY[each.creditQualityStep]!,
    });
  }
  return standardFormula({
    ...rest,
    catastrophe: modelled ? (modelled.lines.cededLoss?.[modelled.levels.indexOf(0.995)] ?? 0) : catastrophe,
    counterparties: [...names.values()].map(({ lossGivenDefault, expected }) => ({
      lossGivenDefault,
      probability: Number((expected / lossGivenDefault || 0).toPrecision(9)),
    })),
  });
}
