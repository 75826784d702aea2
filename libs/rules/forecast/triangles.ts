import { z } from 'zod';
import { groupBy, total } from '#core';
import type { Selection } from './assumptions.js';
import { fitChainLadder, type Fitted } from './chain-ladder.js';
import { fitCredibility, type NamedRow, SHARED_ERROR, type Tuning } from './credibility.js';
import type { Pattern } from './development.js';
import { latestAge, linksOf, phasesOf, type Row } from './links.js';
import type { Dated } from './method.js';
import { endOf, impliedCorrelation, joinedError, oneYearError, runOffError, withinAYear } from './triangle-errors.js';

const number = z.number();
export const triangleSchema = z.object({
  name: z.string(),
  basis: z.string(),
  method: z.string().optional(),
  factors: z.array(
    z.object({
      age: number,
      factor: number.describe('As fitted. Under credibility it is a median'),
      sigma: number,
      contracts: number,
      selected: number.optional().describe('What is used in its place'),
      reason: z.string().optional(),
    }),
  ),
  tail: number.optional(),
  latest: number,
  ultimate: number,
  standardError: number.describe('Of the sum of its ultimates'),
  oneYearError: number.optional().describe("Of the next year's development result"),
  correlation: number.optional().describe('Between its contracts, in the simulation'),
  simulatedError: number.optional().describe('What that correlation makes of the standard error'),
  rows: z.array(z.object({ contract: z.string(), ages: z.array(number), amounts: z.array(number) })).optional(),
});
export type Triangle = z.output<typeof triangleSchema>;

export interface Fitting extends Dated {
  method: 'chain-ladder' | 'credibility';
  everyMonths?: number;
  tail?: number;
  /** Between any two contracts. A triangle's own is never below it. */
  correlation?: number;
  selected?: (triangle: string) => readonly Selection[];
  tuning?: Tuning;
}

export interface Developed extends Omit<Triangle, 'basis' | 'rows'> {
  isTailRough?: boolean;
  /** For a contract whose last valuation is at this age. */
  patternAt: (age: number) => Pattern;
}

/** A selection moves the growth over its own months, in every phase. */
function withSelections(pattern: Pattern, main: Fitted, selections: readonly Selection[]): Pattern {
  const shifts = selections.flatMap(({ age, factor }) => {
    const place = main.factors.findIndex((each) => each.age === age);
    return place < 0
      ? []
      : { age, months: main.pattern.ages[place + 1]! - age, by: Math.log(factor / main.factors[place]!.factor) };
  });
  const shiftAt = (at: number): number =>
    total(shifts, ({ age, months, by }) => by * Math.min(1, Math.max(0, (at - age) / months)));
  return { ...pattern, growth: pattern.growth.map((grown, i) => grown + shiftAt(pattern.ages[i]!)) };
}

function developed(
  name: string,
  rows: readonly Row[],
  fit: (phase: number) => Fitted | undefined,
  fitting: Fitting,
): Developed | undefined {
  const { method, everyMonths: every = 12, tail, methodOne } = fitting;
  const phases = phasesOf(rows, every).slice(0, methodOne ? 1 : undefined);
  const fits = phases.flatMap(([phase]) => {
    const fitted = fit(phase);
    return fitted ? { phase, ...fitted } : [];
  });
  const [main] = fits;
  if (!main) return undefined;
  const selections = fitting.selected?.(name) ?? [];
  const patterns = new Map(fits.map(({ phase, pattern }) => [phase, withSelections(pattern, main, selections)]));
  const patternAt = (age: number): Pattern => {
    const own = patterns.get(age % every);
    return own && own.ages[0]! <= age ? own : patterns.get(main.phase)!;
  };

  const ends = rows
    .filter((row) => latestAge(row) >= patternAt(latestAge(row)).ages[0]!)
    .map((row) => endOf(patternAt(latestAge(row)), latestAge(row), row.amounts.at(-1)!));
  const isMack = method === 'chain-ladder';
  const standardError = isMack ? runOffError(ends) : joinedError(ends, SHARED_ERROR);
  const correlation = Math.max(
    fitting.correlation ?? 0,
    isMack ? impliedCorrelation(ends, standardError) : SHARED_ERROR,
  );
  if (!methodOne) for (const pattern of patterns.values()) pattern.triangle = { name, correlation };
  return {
    name,
    method,
    factors: main.factors.map((factor) => {
      const selection = selections.find(({ age }) => age === factor.age);
      return selection ? { ...factor, selected: selection.factor, reason: selection.reason } : factor;
    }),
    tail,
    latest: total(ends, ({ amount }) => amount),
    ultimate: total(ends, ({ ultimate }) => ultimate),
    standardError,
    oneYearError: isMack ? oneYearError(ends) : joinedError(withinAYear(ends), SHARED_ERROR),
    correlation,
    simulatedError: joinedError(ends, correlation),
    isTailRough: main.isTailRough,
    patternAt,
  };
}

/** The triangles of one group, on one basis. One that cannot be fitted is left out. */
export function fitTriangles(rows: readonly NamedRow[], fitting: Fitting): Developed[] {
  const { method, everyMonths: every = 12, tail = 1 } = fitting;
  const ofGroup = new Map<number, ((triangle: string) => Fitted) | undefined>();
  const borrowing = (name: string, phase: number): Fitted | undefined => {
    if (!ofGroup.has(phase)) {
      const links = linksOf(rows, phase, every);
      ofGroup.set(phase, links.length > 0 ? fitCredibility(links, tail, fitting.tuning) : undefined);
    }
    return ofGroup.get(phase)?.(name);
  };
  const alone = (own: readonly Row[], phase: number): Fitted | undefined => {
    const links = linksOf(own, phase, every, fitting);
    return links.length > 0 ? fitChainLadder(links, own, tail, fitting) : undefined;
  };
  return [...groupBy(rows, ({ triangle }) => triangle)].flatMap(
    ([name, own]) =>
      developed(
        name,
        own,
        (phase) => (method === 'credibility' ? borrowing(name, phase) : alone(own, phase)),
        fitting,
      ) ?? [],
  );
}
