import { z } from 'zod';
import { type Day, groupBy, total } from '#core';
import { type SingleName, typeOneCharge } from './default-risk.js';
import {
  correlationOf,
  diversifiesByRegion,
  isHealth,
  parametersOn,
  premiumSigma,
  type Segment,
  SIGMAS,
} from './parameters.js';

export interface Volume {
  segment: Segment;
  region?: string | number;
  premium: number;
  reserve: number;
  nonProportionalCover?: boolean;
}

export interface Volumes {
  date?: Day;
  segments: Volume[];
  catastrophe: number;
  market: number;
  operational: number;
  counterparties: SingleName[];
  /** `overdue` are those from intermediaries that are more than three months due. */
  receivables: { overdue: number; other: number };
}

const number = z.number();
export const scrSchema = z.object({
  parametersFrom: z.string(),
  segments: z.array(z.object({ segment: z.string(), premium: number, reserve: number, volume: number, sigma: number })),
  nonLifePremiumReserve: number,
  healthPremiumReserve: number,
  catastrophe: number,
  nonLife: number,
  defaultType1: number,
  defaultType2: number,
  default: number,
  market: number,
  bscr: number,
  operational: number,
  scr: number,
});
export type Scr = z.output<typeof scrSchema>;

function join<Part>(
  parts: readonly Part[],
  size: (part: Part) => number,
  correlation: (a: Part, b: Part) => number,
): number {
  return Math.sqrt(total(parts, (a) => total(parts, (b) => (a === b ? 1 : correlation(a, b)) * size(a) * size(b))));
}

function joinTwo(a: number, b: number, correlation: number): number {
  return Math.sqrt(a ** 2 + 2 * correlation * a * b + b ** 2);
}

const CORRELATION_WITH_NON_LIFE: Record<string, number> = { market: 0.25, default: 0.5, health: 0 };

function correlationOfModules(a: string, b: string): number {
  if (a === 'nonLife') return CORRELATION_WITH_NON_LIFE[b]!;
  if (b === 'nonLife') return CORRELATION_WITH_NON_LIFE[a]!;
  return 0.25;
}

export function standardFormula(input: Volumes): Scr {
  const { from, needsCover } = parametersOn(input.date);
  const segments = [...groupBy(input.segments, ({ segment }) => segment)].map(([segment, rows]) => {
    const premium = total(rows, (row) => row.premium);
    const reserve = total(rows, (row) => row.reserve);
    const whole = premium + reserve;
    if (whole === 0) return { segment, premium, reserve, volume: 0, sigma: 0 };
    const regions = [...groupBy(rows, ({ region = 1 }) => String(region)).values()];
    const spread = diversifiesByRegion(segment)
      ? total(regions, (each) => (total(each, (row) => row.premium + row.reserve) / whole) ** 2)
      : 1;
    const ofPremium = total(
      rows,
      (row) => row.premium * premiumSigma(segment, !needsCover || row.nonProportionalCover === true),
    );
    const sigma = joinTwo(ofPremium, SIGMAS[segment][1] * reserve, 0.5) / (100 * whole);
    return { segment, premium, reserve, volume: whole * (0.75 + 0.25 * spread), sigma };
  });
  const premiumReserve = (health: boolean): number =>
    3 *
    join(
      segments.filter(({ segment }) => isHealth(segment) === health),
      ({ sigma, volume }) => sigma * volume,
      (a, b) => correlationOf(a.segment, b.segment),
    );

  const { catastrophe, market, operational, receivables } = input;
  const nonLifePremiumReserve = premiumReserve(false);
  const health = premiumReserve(true);
  const defaultType1 = typeOneCharge(input.counterparties);
  const defaultType2 = 0.9 * receivables.overdue + 0.15 * receivables.other;
  const modules = {
    market,
    default: joinTwo(defaultType1, defaultType2, 0.75),
    health,
    nonLife: joinTwo(nonLifePremiumReserve, catastrophe, 0.25),
  };
  const bscr = join(
    Object.entries(modules),
    ([, size]) => size,
    ([a], [b]) => correlationOfModules(a, b),
  );
  return {
    parametersFrom: from,
    segments,
    nonLifePremiumReserve,
    healthPremiumReserve: health,
    catastrophe,
    nonLife: modules.nonLife,
    defaultType1,
    defaultType2,
    default: modules.default,
    market,
    bscr,
    operational,
    scr: bscr + operational,
  };
}
