import { z } from 'zod';
import { logGamma, maximise } from '#rules/statistics';
import { cannotPrice, distributionOf, type DistributionSpec, type Model, modelSchema } from './model.js';

export const FITTED = ['lognormal', 'gamma', 'pareto', 'lomax'] as const;
const LEAST_CLAIMS = 10;

export const fitSchema = z.object({
  model: modelSchema,
  periods: z.number(),
  claims: z.number(),
  observedMean: z.number(),
  candidates: z.array(
    z.object({
      family: z.string(),
      mean: z.number().nullable().describe('null when infinite'),
      logLikelihood: z.number(),
      distance: z.number().describe('Kolmogorov–Smirnov'),
    }),
  ),
  warnings: z.array(z.string()),
});
export type Fit = z.output<typeof fitSchema>;

/** The maximum-likelihood fit of each family. All have two parameters, so their likelihoods compare directly. */
function fitAll(amounts: Float64Array): { spec: DistributionSpec; logLikelihood: number }[] {
  const n = amounts.length;
  const average = (f: (x: number) => number): number => amounts.reduce((sum, x) => sum + f(x), 0) / n;
  const mean = average((x) => x);
  const mu = average(Math.log);
  const threshold = amounts[0]!;
  const sigma = Math.sqrt(average((x) => (Math.log(x) - mu) ** 2));
  const gammaFit = (shape: number): number =>
    (shape - 1) * mu - shape - shape * Math.log(mean / shape) - logGamma(shape);
  const shape = Math.exp(maximise((log) => gammaFit(Math.exp(log)), -4.6, 13));
  const alpha = 1 / (mu - Math.log(threshold));
  const lomaxShape = (scale: number): number => 1 / average((x) => Math.log1p(x / scale));
  const lomaxFit = (scale: number, a = lomaxShape(scale)): number => Math.log(a / scale) - 1 - 1 / a;
  const scale = Math.exp(maximise((log) => lomaxFit(Math.exp(log)), mu - 10, Math.log(mean) + 7));
  return [
    {
      spec: { family: 'lognormal', mu, sigma },
      logLikelihood: -n * (mu + Math.log(sigma * Math.sqrt(2 * Math.PI)) + 0.5),
    },
    { spec: { family: 'gamma', shape, scale: mean / shape }, logLikelihood: n * gammaFit(shape) },
    { spec: { family: 'pareto', shape: alpha, threshold }, logLikelihood: n * (Math.log(alpha) - 1 - mu) },
    { spec: { family: 'lomax', shape: lomaxShape(scale), scale }, logLikelihood: n * lomaxFit(scale) },
  ];
}

function hasInfiniteMean(spec: DistributionSpec): boolean {
  return 'shape' in spec && spec.family !== 'gamma' && spec.shape <= 1;
}

function distanceOf(spec: DistributionSpec, amounts: Float64Array): number {
  const fitted = distributionOf({ ...spec, limit: 2 * amounts.at(-1)! }, 'fit');
  return amounts.reduce((most, x, i) => {
    const below = 1 - fitted.survival(x);
    return Math.max(most, below - i / amounts.length, (i + 1) / amounts.length - below);
  }, 0);
}

/** `periods` hold the occurrences of one term each. Those at zero count neither as claims nor as amounts. */
export function fit(periods: readonly (readonly number[])[], family?: (typeof FITTED)[number] | 'empirical'): Fit {
  const counts = periods.map((period) => period.filter((loss) => loss > 0).length);
  const amounts = Float64Array.from(periods.flat().filter((loss) => loss > 0)).sort();
  if (amounts.length < LEAST_CLAIMS || amounts[0] === amounts.at(-1)) {
    throw cannotPrice(
      `A fit needs ${LEAST_CLAIMS} occurrences above zero that are not all alike, and there are ${amounts.length}. Name more contracts.`,
    );
  }
  const mean = amounts.length / periods.length;
  const variance = counts.reduce((sum, count) => sum + (count - mean) ** 2, 0) / Math.max(1, periods.length - 1);
  const frequency: Model['frequency'] =
    variance > mean ? { family: 'negative-binomial', mean, variance } : { family: 'poisson', mean };

  const fits = fitAll(amounts)
    .map((each) => ({
      ...each,
      mean: hasInfiniteMean(each.spec) ? null : distributionOf(each.spec, 'fit').mean,
    }))
    .sort((a, b) => b.logLikelihood - a.logLikelihood);
  const chosen = fits.find(({ spec, mean }) => (family ? spec.family === family : mean !== null));
  const candidates = fits.map(({ spec, mean, logLikelihood }) => ({
    family: spec.family,
    mean,
    logLikelihood,
    distance: distanceOf(spec, amounts),
  }));
  const observedMean = amounts.reduce((sum, x) => sum + x, 0) / amounts.length;
  const warnings = [];
  if (chosen && Math.abs((chosen.mean ?? Infinity) / observedMean - 1) > 0.1) {
    warnings.push(
      `The fitted mean is ${chosen.mean?.toFixed(0) ?? 'infinite'} and the observed one ${observedMean.toFixed(0)}. Consider the family empirical.`,
    );
  }
  const severity = chosen?.spec ?? { family: 'empirical', values: [...amounts] };
  return {
    model: { frequency, severity },
    periods: periods.length,
    claims: amounts.length,
    observedMean,
    candidates,
    warnings,
  };
}
