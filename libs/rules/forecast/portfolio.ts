import { total } from '#core';
import { Discrete, shortfall } from '#rules/statistics';
import type { Projected, RiskFigures } from './projected.js';
import {
  type Book,
  CATASTROPHE,
  GROSS_LOSS,
  GROSS_UNDERWRITING,
  GUARANTEED,
  ONE_YEAR,
  SUMS,
  UNDERWRITING,
} from './scenarios.js';

const BATCHES = 10;
/** Student's t at 99.5%, for ten batches. */
const T = 3.25;

/** Calls one of this library's functions, wherever it likes. */
export type Executor = <Result>(name: 'scenarioSums' | 'allocate', ...args: unknown[]) => Promise<Result>;

export interface Portfolio {
  underwritingLoss: RiskFigures & { errors: Omit<RiskFigures, 'mean'> };
  guaranteedCost: Portfolio['underwritingLoss'];
  grossUnderwritingLoss: Portfolio['underwritingLoss'];
  /** By how much the expected underwriting loss will have risen in a year. */
  oneYear: Portfolio['underwritingLoss'];
  grossLossDeviation: number;
  catastrophe: number;
  /** Each contract's mean in the worst 0.5% of scenarios. They add up to the ES. */
  allocated: number[];
}

function figuresOf(values: Float64Array, mean: number): RiskFigures {
  const outcomes = Discrete.of(values);
  return {
    mean,
    standardDeviation: Math.sqrt(outcomes.variance),
    var995: mean + outcomes.quantile(0.995),
    es995: mean + shortfall(outcomes, 0.995),
  };
}

function withErrors(values: Float64Array, mean: number): Portfolio['underwritingLoss'] {
  const size = values.length / BATCHES;
  const batches = Array.from({ length: BATCHES }, (_, i) => figuresOf(values.subarray(i * size, (i + 1) * size), 0));
  const error = (name: keyof RiskFigures): number =>
    T * Math.sqrt(Discrete.of(batches.map((batch) => batch[name])).variance / (BATCHES - 1));
  return {
    ...figuresOf(values, mean),
    errors: { standardDeviation: error('standardDeviation'), var995: error('var995'), es995: error('es995') },
  };
}

/** The result does not depend on how the work is shared out. The mean is exact, and only the rest is simulated. */
export async function simulatePortfolio(
  contracts: readonly Projected[],
  { correlation, seed, scenarios }: { correlation: number; seed: number; scenarios: number },
  execute: Executor,
): Promise<Portfolio> {
  const uncertain = contracts.filter(({ table }) => table);
  const tables = new Float32Array(new SharedArrayBuffer(total(uncertain, ({ table }) => table!.byteLength)));
  const book: Book = { tables, units: [], correlation, seed };
  let at = 0;
  for (const { table, draws, isCeded } of uncertain) {
    tables.set(table!, at);
    book.units.push({ at, draws, isCeded });
    at += table!.length;
  }

  const size = scenarios / BATCHES;
  const parts = await Promise.all(
    Array.from({ length: BATCHES }, (_, i) => execute<Float64Array>('scenarioSums', book, i * size, (i + 1) * size)),
  );
  const sum = (which: number): Float64Array =>
    new Float64Array(scenarios).map((_, j) => parts[Math.floor(j / size)]![SUMS * (j % size) + which]!);
  const underwriting = sum(UNDERWRITING);
  const threshold = Discrete.of(underwriting).quantile(0.995);
  const worst = Uint32Array.from(underwriting.keys())
    .filter((j) => underwriting[j]! >= threshold)
    .sort((a, b) => underwriting[b]! - underwriting[a]! || a - b)
    .slice(0, scenarios / 200);
  const beyond = await execute<Float64Array>('allocate', book, worst);

  const mean = total(contracts, ({ forecast }) => forecast.underwritingLoss.mean);
  let next = 0;
  return {
    underwritingLoss: withErrors(underwriting, mean),
    guaranteedCost: withErrors(sum(GUARANTEED), mean),
    grossUnderwritingLoss: withErrors(
      sum(GROSS_UNDERWRITING),
      total(contracts, ({ forecast, isCeded }) => (isCeded ? 0 : forecast.underwritingLoss.mean)),
    ),
    oneYear: withErrors(sum(ONE_YEAR), 0),
    grossLossDeviation: Math.sqrt(Discrete.of(sum(GROSS_LOSS)).variance),
    catastrophe: Math.max(0, Discrete.of(sum(CATASTROPHE)).quantile(0.995)),
    allocated: contracts.map(({ forecast, table }) => forecast.underwritingLoss.mean + (table ? beyond[next++]! : 0)),
  };
}
