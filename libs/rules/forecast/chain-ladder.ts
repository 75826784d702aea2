import { total } from '#core';
import type { Pattern } from './development.js';
import { latestAge, type Link, type Pair, type Row } from './links.js';
import type { Dated } from './method.js';

/** The step from one age to the next. */
export interface Factor {
  age: number;
  factor: number;
  sigma: number;
  contracts: number;
}

/** What a method makes of the links of one phase. */
export interface Fitted {
  pattern: Pattern;
  factors: Factor[];
  /** Set where the tail could not be placed on a line, and has the errors of the last step. */
  isTailRough?: boolean;
}

interface Step extends Factor {
  /** The losses that the factor was estimated from. */
  volume: number;
}

const volumeOf = (pairs: readonly Pair[]): number => total(pairs, ({ before }) => before);

function ratioOf(pairs: readonly Pair[]): number {
  return volumeOf(pairs) > 0 ? Math.max(total(pairs, ({ after }) => after) / volumeOf(pairs), 1e-6) : 1;
}

/** How far the rows' own growth scatters around their factor. One row shows nothing. */
function observedSigma(pairs: readonly Pair[]): number | undefined {
  const factor = ratioOf(pairs);
  const withLosses = pairs.filter(({ before }) => before > 0);
  if (withLosses.length < 2) return undefined;
  const squares = total(withLosses, ({ before, after }) => before * (after / before - factor) ** 2);
  return Math.sqrt(squares / (withLosses.length - 1));
}

/** Mack lets sigma go on falling as it did over the two ages before. */
function extrapolatedSigma(steps: readonly Step[]): number {
  const last = steps.at(-1)?.sigma ?? 0;
  const earlier = steps.at(-2)?.sigma ?? last;
  const continued = earlier === 0 ? 0 : last ** 2 / earlier;
  return Math.min(last, earlier, continued);
}

/**
 * Interpolated rows add volume, and bend the curve. Where those that were valued at both ages differ from them by more than
 * chance, the factor moves towards theirs.
 */
function stepOf({ age, pairs }: Link, earlier: readonly Step[], { methodOne }: Dated): Step {
  const sigma = observedSigma(pairs) ?? extrapolatedSigma(earlier);
  const all = { age, factor: ratioOf(pairs), sigma, contracts: pairs.length, volume: volumeOf(pairs) };
  const exact = pairs.filter((pair) => pair.exact);
  if (methodOne || exact.length === pairs.length || volumeOf(exact) <= 0) return all;
  const exactSigma = observedSigma(exact) ?? Math.min(sigma, earlier.at(-1)?.sigma ?? sigma);
  const gap = ratioOf(exact) - all.factor;
  const trust = gap === 0 ? 0 : Math.max(0, 1 - exactSigma ** 2 / volumeOf(exact) / gap ** 2);
  return {
    ...all,
    factor: all.factor + trust * gap,
    sigma: sigma + trust * (exactSigma - sigma),
    volume: all.volume + trust * (volumeOf(exact) - all.volume),
  };
}

/** The least-squares line through the logarithms of the values that are above zero. */
function logLine(values: readonly number[]): { start: number; slope: number } | undefined {
  const points = values.flatMap((value, x) => (value > 0 && value < Infinity ? { x, y: Math.log(value) } : []));
  if (points.length < 2) return undefined;
  const meanX = total(points, ({ x }) => x) / points.length;
  const meanY = total(points, ({ y }) => y) / points.length;
  const slope = total(points, ({ x, y }) => (x - meanX) * (y - meanY)) / total(points, ({ x }) => (x - meanX) ** 2);
  return { start: meanY - slope * meanX, slope };
}

const errorOf = ({ sigma, volume }: Step): number => (volume > 0 ? sigma / Math.sqrt(volume) : 0);

/** Mack (1999): the tail is as uncertain as a step of its size would be. */
function tailErrorsOf(steps: readonly Step[], tail: number): { sigma: number; error: number } | undefined {
  const sizes = logLine(steps.map(({ factor }) => Math.sign(tail - 1) * (factor - 1)));
  const sigmas = logLine(steps.map(({ sigma }) => sigma));
  const errors = logLine(steps.map(errorOf));
  if (!sizes || sizes.slope >= 0 || !sigmas || !errors) return undefined;
  const place = Math.max(0, (Math.log(Math.abs(tail - 1)) - sizes.start) / sizes.slope);
  const bounded = (line: typeof sigmas, most: number): number =>
    Math.min(most, Math.exp(line.start + line.slope * place));
  return {
    sigma: bounded(sigmas, Math.max(...steps.map(({ sigma }) => sigma))),
    error: bounded(errors, Math.max(...steps.map(errorOf))),
  };
}

/** Mack (1993), with one row for each contract. */
export function fitChainLadder(links: readonly Link[], rows: readonly Row[], tail: number, dated: Dated): Fitted {
  const steps: Step[] = [];
  const pattern = { ages: [links[0]!.age], growth: [0], process: [0], estimation: [0], revision: [0], tail };
  for (const link of links) {
    const step = stepOf(link, steps, dated);
    steps.push(step);
    const relativeVariance = (step.sigma / step.factor) ** 2;
    const estimation = step.volume === 0 ? 0 : relativeVariance / step.volume;
    const taking = rows.filter((row) => latestAge(row) <= link.age && latestAge(row) + 12 > link.age);
    const coming = total(taking, ({ amounts }) => Math.max(0, amounts.at(-1)!));
    const grown = pattern.growth.at(-1)!;
    pattern.ages.push(link.to);
    pattern.process.push(pattern.process.at(-1)! + relativeVariance / Math.exp(grown));
    pattern.estimation.push(pattern.estimation.at(-1)! + estimation);
    pattern.revision.push(
      pattern.revision.at(-1)! + (step.volume > 0 ? (estimation * coming) / (coming + step.volume) : 0),
    );
    pattern.growth.push(grown + Math.log(step.factor));
  }
  const factors = steps.map(({ volume, ...factor }) => factor);
  if (tail === 1 || dated.methodOne) return { pattern, factors };

  const placed = tailErrorsOf(steps, tail);
  const { sigma, error } = placed ?? { sigma: steps.at(-1)!.sigma, error: errorOf(steps.at(-1)!) };
  const tailErrors = {
    process: (sigma / tail) ** 2 / Math.exp(pattern.growth.at(-1)!),
    estimation: (error / tail) ** 2,
  };
  return { pattern: { ...pattern, tailErrors }, factors, isTailRough: !placed };
}
