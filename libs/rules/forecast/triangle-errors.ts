import { groupBy, total } from '#core';
import { rootOf } from '#rules/statistics';
import { develop, estimationOf, factorOf, oneYearPart, type Pattern } from './development.js';

/** A row's last cell, and what it develops to. */
export interface End {
  pattern: Pattern;
  age: number;
  amount: number;
  ultimate: number;
  cv: number;
}

export function endOf(pattern: Pattern, age: number, amount: number): End {
  const { factor, cv } = develop(pattern, amount, age, Infinity);
  return { pattern, age, amount, ultimate: amount * factor, cv };
}

/** Mack's. Two rows share the error of the factors that both still need: those of the older. */
export function runOffError(ends: readonly End[]): number {
  const rows = ends.map((end) => ({ ...end, shared: estimationOf(end.pattern, end.age, Infinity) }));
  let younger = 0;
  let variance = 0;
  for (const { ultimate, cv, shared } of rows.sort((a, b) => a.age - b.age)) {
    variance += (ultimate * cv) ** 2 + 2 * ultimate * younger * shared;
    younger += ultimate;
  }
  return Math.sqrt(variance);
}

/**
 * Merz and Wüthrich (2008), step by step. The rows that take a step next year move by all of its surprise, and the younger
 * ones by as much as that moves its factor.
 */
function oneYearVariance(pattern: Pattern, ends: readonly End[]): number {
  const { ages, growth, process, estimation, revision, tailErrors } = pattern;
  const steps = ages.slice(1).map((to, i) => {
    const rise = (sums: readonly number[]): number => sums[i + 1]! - sums[i]!;
    return {
      from: ages[i]!,
      to,
      grown: growth[i]!,
      process: rise(process!),
      estimation: rise(estimation!),
      revision: rise(revision!),
    };
  });
  if (tailErrors) steps.push({ from: ages.at(-1)!, to: Infinity, grown: growth.at(-1)!, ...tailErrors, revision: 0 });
  return total(steps, (step) => {
    const taking = ends.filter(({ age, amount }) => amount > 0 && age < step.to && age + 12 > step.from);
    const younger = total(ends, ({ age, ultimate }) => (age + 12 <= step.from ? ultimate : 0));
    const volume = total(taking, ({ age, amount }) => amount * factorOf(pattern, age, step.from));
    if (volume === 0) return 0;
    const weight = step.estimation > 0 ? step.revision / step.estimation : 0;
    const moved = total(taking, ({ ultimate }) => ultimate) + weight * younger;
    return moved ** 2 * ((step.process * Math.exp(step.grown)) / volume + step.estimation);
  });
}

export function oneYearError(ends: readonly End[]): number {
  return Math.sqrt(
    total([...groupBy(ends, ({ pattern }) => pattern)], ([pattern, own]) => oneYearVariance(pattern, own)),
  );
}

const TERMS = 8;

/** The deviation of a sum of lognormals whose normal scores have one correlation. It is a series in that. */
export function joinedError(ends: readonly Pick<End, 'ultimate' | 'cv'>[], correlation: number): number {
  let variance = total(ends, ({ ultimate, cv }) => (ultimate * cv) ** 2);
  let coefficient = 1;
  for (let power = 1; power <= TERMS; power++) {
    coefficient *= correlation / power;
    const terms = ends.map(({ ultimate, cv }) => ultimate * Math.log1p(cv ** 2) ** (power / 2));
    variance += coefficient * (total(terms, (term) => term) ** 2 - total(terms, (term) => term ** 2));
  }
  return Math.sqrt(Math.max(0, variance));
}

/** The correlation at which the rows together have this error. */
export function impliedCorrelation(ends: readonly End[], error: number): number {
  const excess = (correlation: number): number => joinedError(ends, correlation) - error;
  if (excess(0) >= 0) return 0;
  return excess(1) <= 0 ? 1 : rootOf(excess, 0, 1);
}

export function withinAYear(ends: readonly End[]): End[] {
  return ends.map((end) => ({ ...end, cv: end.cv * oneYearPart(end.pattern, end.amount, end.age) }));
}
