import { Refusal } from '#core';
import type { Quote } from './result.js';
import type { Expectations } from './expectations.js';
import type { Approximations } from './numerics.js';

/** Student's t at 99.5%, for ten batches. */
const STUDENT_T = 3.25;
/** Closed forms are good to this part of the amounts involved. */
const ROUNDING = 1e-8;

function flatten(value: unknown, path = '', into = new Map<string, number>()): Map<string, number> {
  if (typeof value === 'number') into.set(path, value);
  else if (value && typeof value === 'object') {
    for (const [name, part] of Object.entries(value)) flatten(part, path ? `${path}.${name}` : name, into);
  }
  return into;
}

/** Works the figures out, and again on a grid of twice the step and on each tenth of the scenarios. */
export function withAccuracy<Figures extends object>(
  approximations: Approximations,
  compute: (expectations: Expectations) => Figures,
): Figures & Pick<Quote, 'accuracy'> {
  const figures = compute(approximations.main);
  let refused = 0;
  const recompute = (expectations: Expectations | undefined): Map<string, number>[] => {
    try {
      return expectations ? [flatten(compute(expectations))] : [];
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      if (++refused < 5) return [];
      throw new Refusal(error.code, `The answer is too close to call at this accuracy. ${error.message}`);
    }
  };
  const [coarse] = recompute(approximations.coarse());
  const batches = approximations.batches().flatMap(recompute);
  const method = approximations.method();
  const errors: Record<string, number> = {};
  for (const [path, value] of flatten(figures)) {
    if (/levels|entryRatio$|costOfCapital/.test(path)) continue;
    const values = batches.flatMap((batch) => batch.get(path) ?? []);
    const centre = values.reduce((sum, each) => sum + each, 0) / values.length;
    const varianceOfMean =
      values.reduce((sum, each) => sum + (each - centre) ** 2, 0) / Math.max(1, values.length * (values.length - 1));
    // A percentile moves in whole steps, so two grids can agree on it by chance.
    const stepError = /var995|scr|allocated|^distributions/.test(path) ? 2 * (method.grid?.step ?? 0) : 0;
    const gridError = Math.abs((coarse?.get(path) ?? value) - value);
    const samplingError = STUDENT_T * Math.sqrt(varianceOfMean);
    const roundingError = (path.startsWith('acceptable') ? 1e-4 : ROUNDING) * Math.abs(value);
    const error = gridError + samplingError + stepError + roundingError;
    // The entries of a list share the largest error among them.
    const name = path.replace(/\.\d+/, '');
    errors[name] = Math.max(errors[name] ?? 0, Number(error.toPrecision(2)));
  }
  return { ...figures, accuracy: { ...method, errors } };
}
