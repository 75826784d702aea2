import { z } from 'zod';
import { nearest, quote, Refusal, strict } from '#core';
import {
  capped,
  type Count,
  countOf,
  Discrete,
  type Distribution,
  gamma,
  lognormal,
  lognormalWith,
  lomax,
  mixture,
  pareto,
} from '#rules/statistics';

export const MAX_VALUES = 1_000_000;
const MAX_CLAIMS = 100_000;

/** A number, or the same as text. Pricing works in floats. */
export function real(least: number, most: number): z.ZodType<number, number | string> {
  const message = `Give a number from ${least} to ${most}.`;
  return z
    .union([z.number(), z.string()], { error: ({ input }) => (input === undefined ? undefined : message) })
    .transform((input) => (typeof input === 'number' || /^\s*[-+]?[\d.]+(e[-+]?\d+)?\s*$/i.test(input) ? +input : NaN))
    .pipe(z.number(message).min(least, message).max(most, message));
}

export const amount = real(0, 1e15);
export const signedAmount = real(-1e15, 1e15);
export const positive = real(1e-9, 1e15);
const amounts = z.array(amount).min(1, 'The list is empty. Give at least one value.').max(MAX_VALUES);

function families(...names: string[]): { error: (issue: { input?: unknown }) => string | undefined } {
  return {
    error({ input }) {
      if (input === undefined) return undefined;
      const family: unknown = Reflect.get(Object(input) as object, 'family');
      const hint =
        typeof family === 'string' ? `${quote(family)} is not known. Did you mean "${nearest(family, names)}"? ` : '';
      return `${hint}Give a family: ${names.join(', ')}.`;
    },
  };
}

function oneSetOf(...sets: string[][]): [(input: object) => boolean, string] {
  const all = [...new Set(sets.flat())];
  const stated = (input: object): string[] =>
    all.filter((name) => (input as Record<string, unknown>)[name] !== undefined);
  return [
    (input) =>
      sets.some((set) => set.length === stated(input).length && stated(input).every((name) => set.includes(name))),
    `Give ${sets.map((set) => set.join(' with ')).join(', or ')}.`,
  ];
}

const limit = positive.optional().describe('Larger amounts count as this');
const mean = positive.optional();
const cv = real(0.001, 100).optional();
const shape = real(0.01, 1e6);
const SIMPLE = [
  strict({
    family: z.literal('lognormal'),
    mean,
    cv,
    mu: real(-20, 35).optional(),
    sigma: real(0.001, 4).optional(),
    limit,
  }).refine(...oneSetOf(['mean', 'cv'], ['mu', 'sigma'])),
  strict({ family: z.literal('gamma'), mean, cv, shape: shape.optional(), scale: positive.optional(), limit }).refine(
    ...oneSetOf(['mean', 'cv'], ['shape', 'scale']),
  ),
  strict({ family: z.literal('pareto'), shape, threshold: positive, limit }),
  strict({ family: z.literal('lomax'), shape, scale: positive, limit }),
  strict({
    family: z.literal('empirical'),
    values: amounts,
    weights: z.array(positive).max(MAX_VALUES).optional(),
    limit,
  }).refine(
    ({ values, weights = values }) => weights.length === values.length,
    'Give one weight for each value, or none.',
  ),
] as const;
const NAMES = ['lognormal', 'gamma', 'pareto', 'lomax', 'empirical'];

const component = strict({
  weight: real(0, 1),
  distribution: z.discriminatedUnion('family', SIMPLE, families(...NAMES)),
});
export const distributionSchema = z.discriminatedUnion(
  'family',
  [
    ...SIMPLE,
    strict({ family: z.literal('mixture'), components: z.array(component).min(1).max(20), limit }).refine(
      ({ components }) => Math.abs(components.reduce((sum, { weight }) => sum + weight, 0) - 1) < 1e-6,
      'The weights do not add up to 1. Correct them.',
    ),
  ],
  families(...NAMES, 'mixture'),
);

const claims = real(1e-6, MAX_CLAIMS);
const frequencySchema = z.discriminatedUnion(
  'family',
  [
    strict({ family: z.literal('poisson'), mean: claims }),
    strict({
      family: z.literal('negative-binomial'),
      mean: claims,
      variance: positive.optional(),
      size: real(0.01, 1e9).optional(),
    })
      .refine(...oneSetOf(['variance'], ['size']))
      .refine(
        ({ mean, variance = mean }) => variance >= mean,
        'The variance is below the mean. Raise it, or use poisson.',
      )
      .refine(
        ({ mean, variance = mean }) => variance <= mean + 100 * mean ** 2,
        'The variance is above mean + 100 × mean². Lower it.',
      ),
    strict({ family: z.literal('fixed'), count: z.number().int().min(1).max(MAX_CLAIMS) }),
  ],
  families('poisson', 'negative-binomial', 'fixed'),
);

export const modelSchema = strict({
  frequency: frequencySchema.optional(),
  severity: distributionSchema.optional().describe('Of one occurrence'),
  aggregate: distributionSchema.optional().describe("Of the term's total"),
  observed: amounts.optional().describe('Totals, each as likely as the next'),
  observedLimited: amounts.optional().describe('The same totals under the accident limit or deductible'),
})
  .refine(...oneSetOf(['frequency', 'severity'], ['aggregate'], ['observed'], ['observed', 'observedLimited']))
  .refine(
    ({ observed, observedLimited: limited }) =>
      !limited || (limited.length === observed?.length && limited.every((value, i) => value <= observed[i]!)),
    'observedLimited must have one total for each observed one, in the same order and no larger. Correct it.',
  );

export type Model = z.output<typeof modelSchema>;
export type DistributionSpec = z.output<typeof distributionSchema>;

function unlimited(spec: DistributionSpec): Distribution {
  switch (spec.family) {
    case 'lognormal':
      return spec.mean === undefined ? lognormal(spec.mu!, spec.sigma!) : lognormalWith(spec.mean, spec.cv!);
    case 'gamma':
      return spec.mean === undefined
        ? gamma(spec.shape!, spec.scale!)
        : gamma(spec.cv! ** -2, spec.mean * spec.cv! ** 2);
    case 'pareto':
      return pareto(spec.shape, spec.threshold);
    case 'lomax':
      return lomax(spec.shape, spec.scale);
    case 'empirical':
      return Discrete.of(spec.values, spec.weights);
    case 'mixture':
      return mixture(
        spec.components.map(({ weight, distribution }) => ({
          weight,
          of: capped(unlimited(distribution), distribution.limit),
        })),
      );
  }
}

export function cannotPrice(message: string): Refusal {
  return new Refusal('cannot-price', message);
}

export function distributionOf(spec: DistributionSpec, place: string): Distribution {
  const distribution = capped(unlimited(spec), spec.limit);
  const { mean } = distribution;
  if (mean === 0) throw cannotPrice(`${place}: Every amount is 0. Give a loss above 0.`);
  if (Number.isFinite(mean)) return distribution;
  throw cannotPrice(`${place}: Its mean is infinite, as the shape is not above 1. Give a larger shape, or a "limit".`);
}

export function frequencyOf(spec: NonNullable<Model['frequency']>): Count {
  if (spec.family === 'fixed') return countOf(spec.count, 0);
  return countOf(
    spec.mean,
    spec.family === 'poisson' ? spec.mean : (spec.variance ?? spec.mean + spec.mean ** 2 / spec.size!),
  );
}
