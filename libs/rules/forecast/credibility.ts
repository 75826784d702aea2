import { groupBy, total } from '#core';
import type { Fitted } from './chain-ladder.js';
import type { Calibration } from './development.js';
import type { Link, Row } from './links.js';

export interface Tuning extends Calibration {
  /** How far the triangles' true factors lie apart, against the scatter of a usual link ratio. */
  spread: number;
  /** How many link ratios the group's scatter counts for, beside a triangle's own. */
  groupWeight: number;
}

/** What bench/calibrate.js finds on all four lines of Schedule P. */
export const TUNING: Tuning = { sizePower: 0.25, persistence: 0, scale: 0.89, spread: 2, groupWeight: 8 };
/** Between the normal scores of one triangle's contracts. It gives the rank correlation of 0.25 that those back-tests show. */
export const SHARED_ERROR = 0.26;

const ROUNDS = 3;
/** Losses without noise have no scatter, and a weight must stay finite. */
const LEAST_SCATTER = 1e-9;

export interface NamedRow extends Row {
  triangle: string;
}

interface Ratio {
  triangle: string;
  log: number;
  /** Its scatter, for a triangle and a step whose own are 1. */
  bySize: number;
  /** How far it lies from what the other ratios would have forecast. */
  miss: number;
}

interface Step {
  ratios: Ratio[];
  scatter: number;
  /** What the group says of a triangle's logarithmic factor, and with what precision. */
  prior: { mean: number; weight: number };
  own: Map<string, { weight: number; sum: number; count: number }>;
}

function median(values: number[]): number {
  return values.length === 0 ? 0 : values.sort((a, b) => a - b)[values.length >> 1]!;
}

/** Interpolated rows bend the curve, so they are used only where the others are too few. */
function stepOf({ pairs }: Link<NamedRow>, { sizePower }: Tuning): Step {
  const usable = pairs.filter(({ before, after }) => before > 0 && after > 0);
  const exact = usable.filter((pair) => pair.exact);
  const ratios = (exact.length > 0 ? exact : usable).map(({ row, before, after }) => ({
    triangle: row.triangle,
    log: Math.log(after / before),
    bySize: before ** -sizePower,
    miss: 0,
  }));
  const mean = median(ratios.map(({ log }) => log));
  for (const ratio of ratios) ratio.miss = ratio.log - mean;
  return { ratios, scatter: LEAST_SCATTER, prior: { mean, weight: Infinity }, own: new Map() };
}

/** Mean misses, as squares would follow the few wild ones. A step with few ratios leans on the one before. */
function measureSteps(steps: readonly Step[], unrest: (triangle: string) => number): void {
  for (const [i, step] of steps.entries()) {
    const misses = total(step.ratios, ({ miss, bySize, triangle }) => Math.abs(miss) / bySize / unrest(triangle));
    const seen = Math.max(0, step.ratios.length - 1);
    const leaning = i === 0 ? misses / Math.max(1, seen) : (misses + steps[i - 1]!.scatter / 2) / (seen + 1);
    step.scatter = leaning + LEAST_SCATTER;
  }
}

/** How much more each triangle scatters than its group. */
function measureTriangles(steps: readonly Step[], { groupWeight }: Tuning): (triangle: string) => number {
  const misses = steps.flatMap(({ ratios, scatter }) =>
    ratios.map(({ triangle, miss, bySize }) => ({ triangle, size: Math.abs(miss) / bySize / scatter })),
  );
  const unrest = new Map<string, number>();
  for (const [triangle, own] of groupBy(misses, (each) => each.triangle))
    unrest.set(triangle, (total(own, ({ size }) => size) + groupWeight) / (own.length + groupWeight));
  return (triangle) => unrest.get(triangle) ?? 1;
}

/** Bühlmann and Straub, on logarithms. */
function weigh(step: Step, unrest: (triangle: string) => number, { spread }: Tuning): void {
  if (step.ratios.length === 0) return;
  const scatterOf = ({ triangle, bySize }: Ratio): number => unrest(triangle) * step.scatter * bySize;
  const weight = (spread * median(step.ratios.map(scatterOf))) ** -2;
  for (const [triangle, ratios] of groupBy(step.ratios, (each) => each.triangle)) {
    const sum = total(ratios, (each) => each.log / scatterOf(each) ** 2);
    step.own.set(triangle, { weight: total(ratios, (each) => scatterOf(each) ** -2), sum, count: ratios.length });
  }
  const all = [...step.own.values()];
  const mean =
    total(all, (own) => own.sum / (own.weight + weight)) / total(all, (own) => own.weight / (own.weight + weight));
  step.prior = { mean, weight };
  for (const ratio of step.ratios) {
    const own = step.own.get(ratio.triangle)!;
    const itself = scatterOf(ratio) ** -2;
    ratio.miss = ratio.log - (own.sum - itself * ratio.log + weight * mean) / (own.weight - itself + weight);
  }
}

/** Fits a whole group at once, and gives each triangle factors and a scatter between its own and the group's. */
export function fitCredibility(
  links: readonly Link<NamedRow>[],
  tail: number,
  tuning = TUNING,
): (triangle: string) => Fitted {
  const steps = links.map((link) => stepOf(link, tuning));
  let unrest: (triangle: string) => number = () => 1;
  for (let round = 0; round < ROUNDS; round++) {
    measureSteps(steps, unrest);
    unrest = measureTriangles(steps, tuning);
    for (const step of steps) weigh(step, unrest, tuning);
  }
  const { sizePower, persistence, scale } = tuning;

  return (triangle) => {
    const estimates = steps.map(({ prior, own, scatter }) => {
      const { weight, sum, count } = own.get(triangle) ?? { weight: 0, sum: 0, count: 0 };
      const log = prior.mean + (sum - weight * prior.mean) / (weight + prior.weight);
      return { log, error: (weight + prior.weight) ** -0.5, scatter: scatter * unrest(triangle), count };
    });
    const growth = [0];
    for (const { log } of estimates) growth.push(growth.at(-1)! + log);
    const scatter = {
      process: estimates.map((each) => each.scatter),
      estimation: estimates.map(({ error }) => error),
      calibration: { sizePower, persistence, scale },
    };
    return {
      pattern: { ages: [links[0]!.age, ...links.map(({ to }) => to)], growth, tail, scatter },
      factors: estimates.map((each, i) => ({
        age: links[i]!.age,
        factor: Math.exp(each.log),
        sigma: each.scatter,
        contracts: each.count,
      })),
    };
  };
}
