import { z } from 'zod';
import { strict } from '#core';
import { Discrete, type Distribution, MAX_POINTS } from '#rules/statistics';
import { chooseGrid, type Grids } from './choose-grid.js';
import { Cover } from './cover.js';
import { cannotPrice, distributionOf, frequencyOf, type Model, positive } from './model.js';
import type { Losses, Plan } from './plan.js';
import { simulate } from './simulate.js';
import { Expectations, type LossModelParts } from './expectations.js';

const BATCHES = 10;
const MAX_DRAWS = 500_000_000;
/** The places of the two grids in `Grids`. */
const FINE = 0;
const COARSE = 1;

export const numericsSchema = strict({
  method: z.enum(['auto', 'simulation']).optional().describe('auto simulates only what no closed form or FFT gives'),
  scenarios: z.number().int().min(5000).max(2_000_000).optional(),
  seed: z
    .number()
    .int()
    .min(0)
    .max(2 ** 31 - 1)
    .optional(),
  step: positive.optional(),
  points: z
    .number()
    .refine(
      (n) => n >= 256 && n <= MAX_POINTS && Number.isInteger(Math.log2(n)),
      `Give a power of two from 256 to ${MAX_POINTS}.`,
    )
    .optional(),
});
export type Numerics = z.output<typeof numericsSchema>;

export interface Method {
  method: 'closed-form' | 'observed' | 'fft' | 'simulation';
  grid?: { step: number; points: number; beyond: number };
  scenarios?: number;
  seed?: number;
  hits?: number;
}

/** The approximation that the answers come from, and rougher ones that tell how far off they may be. */
export interface Approximations {
  main: Expectations;
  /** Call these three after working out the answers: they cover only the grids and scenarios that `main` has used. */
  coarse: () => Expectations | undefined;
  batches: () => Expectations[];
  method: () => Method;
}

function once<T>(make: () => T): (() => T) & { made?: T } {
  const get: (() => T) & { made?: T } = () => (get.made ??= make());
  return get;
}

function sampledFrom(
  losses: Losses[],
  whole: boolean,
): Pick<LossModelParts, 'meanLoss' | 'gross' | 'counted' | 'scenarios'> {
  const gross = once(() => Discrete.of(losses.map((each) => each.gross)));
  const counted = whole ? gross : once(() => Discrete.of(losses.map((each) => each.counted)));
  return { meanLoss: gross().mean, gross, counted, scenarios: () => losses };
}

function observedApproximations({ observed, observedLimited: limited }: Model, plan: Plan | undefined): Approximations {
  const whole = !limited;
  if (limited && plan && !plan.bearsGross)
    throw cannotPrice('model: observedLimited is for a policy. For a treaty, give its layer totals as observed.');
  if (plan && !plan.cover.isWhole && !limited) throw perOccurrence(plan);
  const parts = sampledFrom(
    observed!.map((gross, i) => ({ gross, counted: limited?.[i] ?? gross })),
    whole,
  );
  if (parts.meanLoss === 0) throw cannotPrice('model.observed: Every total is 0. Give a loss above 0.');
  const main = new Expectations({ ...parts, whole, onlyScenarios: true });
  return { main, coarse: () => undefined, batches: () => [], method: () => ({ method: 'observed' }) };
}

function perOccurrence({ bearsGross }: Plan): Error {
  const other = bearsGross ? 'observed with observedLimited' : 'the terms aggregateDeductible and aggregateLimit';
  return cannotPrice(
    `model: The contract cuts each occurrence, and a model of totals has none. Give frequency and severity, or ${other}.`,
  );
}

/** `wanted` is the highest total, limited or not, at which an answer bends. */
export function approximationsOf(
  model: Model,
  plan: Plan | undefined,
  numerics: Numerics,
  wanted: (meanLoss: number) => number,
): Approximations {
  if (plan?.own?.readsEach && !model.frequency) {
    throw cannotPrice(
      `model: Line ${plan.own.readsEach} reads single losses, and a model of totals has none. Give frequency and severity.`,
    );
  }
  if (model.observed) return observedApproximations(model, plan);
  const cover = plan?.cover ?? Cover.WHOLE;
  if (model.aggregate && !cover.isWhole) throw perOccurrence(plan!);
  const count = frequencyOf(model.frequency ?? { family: 'fixed', count: 1 });
  const severity = model.aggregate
    ? distributionOf(model.aggregate, 'model.aggregate')
    : distributionOf(model.severity!, 'model.severity');
  const meanLoss = count.mean * severity.mean;
  const defaultBatchSize = Math.round(Math.min(20_000, Math.max(500, 2e6 / count.mean)));
  const { seed = 1, scenarios: size = BATCHES * defaultBatchSize } = numerics;
  const scenarios = once(() => {
    if (size * count.mean > MAX_DRAWS)
      throw cannotPrice(`numerics.scenarios: That would draw more than ${MAX_DRAWS} claims. Give fewer.`);
    return simulate(count, severity, plan ?? { cover }, size, seed);
  });
  const gridsUnder = (each: Cover): Grids =>
    chooseGrid(count, each.applyTo(severity), { wanted: wanted(meanLoss), limit: each.limit }, numerics);
  const countedGrids = once(() => gridsUnder(cover));
  const grossGrids = cover.isWhole ? countedGrids : once(() => gridsUnder(Cover.WHOLE));

  const onlyScenarios = numerics.method === 'simulation';
  const tail = {
    heavy: severity.heavy,
    infiniteVariance: severity.variance === Infinity,
    uncapped: cover.limit === Infinity,
  };
  const expectationsOn = (grid: typeof FINE | typeof COARSE, losses: () => Losses[]): Expectations => {
    const from = (grids: () => Grids) => (): Distribution => (model.aggregate ? severity : grids()[grid].total);
    const parts = onlyScenarios
      ? sampledFrom(losses(), cover.isWhole)
      : { meanLoss, gross: from(grossGrids), counted: from(countedGrids), scenarios: losses };
    return new Expectations({ ...parts, whole: cover.isWhole, onlyScenarios, tail });
  };
  const usedGrids = (): Grids | undefined => countedGrids.made ?? grossGrids.made;
  const batch = (i: number): Expectations => {
    const losses = once(() => scenarios().slice((i * size) / BATCHES, ((i + 1) * size) / BATCHES));
    return expectationsOn(FINE, losses);
  };
  const exactMethod = model.aggregate ? 'closed-form' : 'fft';
  return {
    main: expectationsOn(FINE, scenarios),
    coarse: () => (usedGrids() ? expectationsOn(COARSE, scenarios) : undefined),
    batches: () => Array.from({ length: scenarios.made ? BATCHES : 0 }, (_, i) => batch(i)),
    method() {
      const fine = usedGrids()?.[FINE];
      return {
        method: onlyScenarios ? 'simulation' : exactMethod,
        grid: fine ? { step: fine.step, points: fine.points, beyond: fine.beyond } : undefined,
        ...(scenarios.made && {
          scenarios: size,
          seed,
          hits: scenarios.made.filter(({ counted }) => counted > 0).length,
        }),
      };
    },
  };
}
