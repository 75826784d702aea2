import { z } from 'zod';
import { amount, modelSchema, positive, real } from '#rules/pricing';
import { currencySchema, identifier, KIND_NAMES, type Terms } from '#rules/rating';
import { line, reasonSchema, strict } from '#core';
import { collateralFactorSchema, regionSchema, segmentSchema, stepSchema } from './scr.js';

const factors = z
  .array(z.tuple([real(1, 1200), real(0.1, 1000)], 'Give [age in months, factor to ultimate].'))
  .min(1)
  .max(1200)
  .refine(
    (rows) => rows.every(([age], i) => i === 0 || age > rows[i - 1]![0]),
    'List the ages from low to high, once each.',
  );
const basis = z
  .enum(['incurred', 'paid'])
  .optional()
  .describe('What the ultimate is developed from. The default is incurred, where there is one');

const development = z.discriminatedUnion(
  'method',
  [
    strict({
      method: z.enum(['chain-ladder', 'credibility']),
      basis,
      everyMonths: z.number().int().min(1).max(12).optional().describe("The months between a triangle's ages"),
      tail: real(0.5, 10).optional().describe('The factor from the last age to ultimate'),
      by: z
        .enum(['group', 'counterparty'])
        .optional()
        .describe('One triangle for the group, or one for each counterparty, which is the default under credibility'),
    }),
    strict({
      method: z.literal('factors'),
      basis,
      incurred: factors.optional(),
      paid: factors.optional(),
      cv: real(0, 10).optional().describe('Of what is still to develop'),
    }).refine(({ incurred, paid }) => incurred ?? paid, 'Give incurred or paid factors.'),
  ],
  'Give the method: chain-ladder, credibility or factors.',
);

const group = strict({
  contracts: z.array(identifier).min(1).max(100_000).describe('Ids, in which * stands for any text'),
  kind: z.enum(KIND_NAMES).optional().describe('Of those, only this kind'),
  segment: segmentSchema,
  region: regionSchema.optional(),
  development: development.optional(),
  model: modelSchema.optional().describe('Of a whole term of each contract, in its own currency'),
  modelPremium: positive
    .optional()
    .describe('The standard or subject premium that the model is for. It is scaled to each contract'),
  expectedLossRatio: real(0, 10)
    .optional()
    .describe('To standard or subject premium, for a contract with no losses yet'),
  nonProportionalCover: z
    .boolean()
    .optional()
    .describe('For the standard formula. The default is whether an excess layer is ceded'),
  expenseRatio: real(0, 2).optional().describe('To the expected premium'),
  expenses: amount.optional().describe('Of each contract, in its own currency'),
  policyPremium: amount
    .optional()
    .describe("A large deductible's own premium, net of tax, which the ledger does not bill"),
  catastrophe: z.boolean().optional().describe('Whether its losses count in the catastrophe module'),
})
  .refine(({ development, model }) => development ?? model, 'Give development, a model, or both.')
  .refine(
    ({ development, model }) => model ?? (development?.method !== 'factors' || development.cv !== undefined),
    'Stated factors tell nothing of the risk. Give development.cv, or a model.',
  );
export type Group = z.output<typeof group>;

const counterparty = strict({
  creditQualityStep: stepSchema.describe('From 0, the best, to 6'),
  lossGivenDefault: real(0, 1).describe('The part of the exposure that a default would lose'),
  collateral: amount.optional().describe('Held, in the reporting currency. The register of collateral goes before it'),
  collateralFactor: collateralFactorSchema
    .optional()
    .describe('The part of collateral that the standard formula counts: 0.5 or 1'),
  intermediary: z.boolean().optional(),
});

export const selection = strict({
  basis: z.enum(['incurred', 'paid']),
  age: z.number().int().min(1).max(1200).describe('In months, at the start of the step'),
  factor: real(0.1, 1000),
  reason: reasonSchema,
});
export type Selection = z.output<typeof selection>;
const selections = z.array(selection).min(1).max(2400);

const single = {
  currency: currencySchema.describe('The reporting currency'),
  correlation: real(0, 1).describe('Between the normal scores of the losses of any two contracts'),
  market: amount.describe('The capital for market risk, as worked out elsewhere'),
  operational: amount.describe('The capital for operational risk, as worked out elsewhere'),
  costOfCapital: real(0, 1).describe('The yearly rate that capital must earn'),
  collateralLevel: real(0.5, 0.999).describe(
    'The percentile of accrued premium that collateral must cover. The default is its mean',
  ),
  discountCurve: z
    .array(z.tuple([real(0, 150), real(-0.1, 1)], 'Give [years, yearly spot rate].'))
    .min(1)
    .max(200)
    .refine(
      (rows) => rows.every(([years], i) => i === 0 || years > rows[i - 1]![0]),
      'List the years from low to high, once each.',
    )
    .describe('Spot rates by term in years, for every currency'),
  scenarios: z.number().int().min(10_000).max(2_000_000).multipleOf(1000),
  seed: z
    .number()
    .int()
    .min(0)
    .max(2 ** 31 - 1),
};
const KEYED = ['exchangeRates', 'groups', 'counterparties', 'selections'] as const;

export const assumptionsSchema = z
  .object(single)
  .partial()
  .extend({
    exchangeRates: z.record(z.string(), z.number()),
    groups: z.record(z.string(), group),
    counterparties: z.record(z.string(), counterparty),
    selections: z.record(z.string(), selections).optional(),
  });
export type Assumptions = z.output<typeof assumptionsSchema>;

/** What is named is replaced, and null removes it. */
export const assumptionChanges = strict({
  ...(Object.fromEntries(Object.entries(single).map(([name, schema]) => [name, schema.nullish()])) as {
    [Name in keyof typeof single]: z.ZodOptional<z.ZodNullable<(typeof single)[Name]>>;
  }),
  exchangeRates: z
    .record(currencySchema, positive.nullable())
    .optional()
    .describe('The reporting currency for one unit of each other'),
  groups: z.record(line(200), group.nullable()).optional(),
  counterparties: z
    .record(line(300), counterparty.nullable())
    .optional()
    .describe('By name. * stands for all that are not named'),
  selections: z
    .record(line(600), selections.nullable())
    .optional()
    .describe('By the name of a triangle: factors in place of the fitted ones'),
});
export type AssumptionChanges = z.output<typeof assumptionChanges>;

export function withChanges(before: Assumptions | undefined, changes: AssumptionChanges): Assumptions {
  const merge = (old: object | undefined, news: object | undefined): object =>
    Object.fromEntries(
      Object.entries<unknown>({ ...old, ...news }).filter(([, value]) => value !== null && value !== undefined),
    );
  // Rates into another currency would be silently wrong.
  const old =
    before && changes.currency !== undefined && changes.currency !== before.currency
      ? { ...before, exchangeRates: {} }
      : before;
  const [exchangeRates, groups, counterparties, selected] = KEYED.map((name) => merge(old?.[name], changes[name]));
  const keyed = {
    exchangeRates,
    groups,
    counterparties,
    selections: Object.keys(selected!).length > 0 ? selected : null,
  };
  return merge(merge(old, changes), keyed) as Assumptions;
}

function fits(pattern: string, id: string): boolean {
  const [first, ...rest] = pattern.split('*') as [string, ...string[]];
  const last = rest.pop()!;
  let at = id.startsWith(first) ? first.length : -1;
  for (const piece of rest) at = at < 0 || !id.includes(piece, at) ? -1 : id.indexOf(piece, at) + piece.length;
  return at >= 0 && at <= id.length - last.length && id.endsWith(last);
}

/** The groups that claim a contract most closely: by its id, or else by the longest pattern. More than one is a doubt. */
export function groupFinder({ groups }: Assumptions): (terms: Terms) => string[] {
  const all = Object.entries(groups).map(([name, { contracts, kind }]) => ({
    name,
    kind,
    ids: new Set(contracts),
    patterns: contracts.filter((id) => id.includes('*')),
  }));
  return ({ id, kind }) => {
    const claims = all.flatMap((each) => {
      const lengths = each.ids.has(id)
        ? [1000]
        : each.patterns.filter((pattern) => fits(pattern, id)).map(({ length }) => length);
      return lengths.length > 0 && (each.kind ?? kind) === kind
        ? { name: each.name, closeness: Math.max(...lengths) + (each.kind ? 0.5 : 0) }
        : [];
    });
    return claims
      .filter(({ closeness }) => claims.every((other) => other.closeness <= closeness))
      .map(({ name }) => name);
  };
}
