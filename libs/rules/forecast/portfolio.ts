import { groupBy, total } from '#core';
import { Discrete, shortfall } from '#rules/statistics';
import { CATASTROPHE, COLUMNS, GUARANTEED, ONE_YEAR, UNDERWRITING, type Unit } from './adder.js';
import type { Copula, Draw } from './draws.js';
import { NODES } from './nodes.js';
import type { Projected, RiskFigures } from './projected.js';
import { type Book, GROSS_LOSS, GROSS_UNDERWRITING, SUMS } from './scenarios.js';
import type { Table } from './table.js';

const BATCHES = 10;
/** Student's t at 99.5%, for ten batches. */
const T = 3.25;

/** Calls one of this library's functions, wherever it likes. */
export type Executor = <Result>(
  name: 'scenarioSums' | 'allocate' | 'withErrors',
  ...args: unknown[]
) => Promise<Result>;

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

const keyOf = (draw: Draw): string => JSON.stringify(draw);
const withSpills = (table: Table): Table[] => [table, ...table.spills.flatMap(withSpills)];

/** Lays the tables of the uncertain contracts out in shared memory. */
function bookOf(contracts: readonly Projected[], copula: Copula): Book {
  const all = contracts.flatMap(({ table }) => (table ? withSpills(table) : []));
  const tables = new Float32Array(new SharedArrayBuffer(total(all, ({ values }) => values.byteLength)));
  const shared = [
    ...groupBy(
      all.flatMap(({ draws }) => draws),
      keyOf,
    ),
  ].filter(([, alike]) => alike.length > 1);
  const slots = new Map(shared.map(([key], slot) => [key, slot]));
  let end = 0;
  const unitOf = ({ values, draws, spills }: Table, isCeded: boolean): Unit => {
    const at = end;
    tables.set(values, at);
    end += values.length;
    return {
      at,
      draws: draws.map((draw) => ({ ...draw, slot: slots.get(keyOf(draw)) })),
      spills: spills.map((spill) => unitOf(spill, isCeded)),
      isCeded,
      hasCatastrophe: values
        .subarray(0, COLUMNS * NODES)
        .some((value, i) => i % COLUMNS === CATASTROPHE && value !== 0),
    };
  };
  const units = contracts.flatMap(({ table, isCeded }) => (table ? unitOf(table, isCeded) : []));
  return { ...copula, tables, units, slots: slots.size };
}

function deviationOf(values: Float64Array): number {
  let sum = 0;
  let squares = 0;
  for (const value of values) {
    sum += value;
    squares += value * value;
  }
  return Math.sqrt(Math.max(0, squares / values.length - (sum / values.length) ** 2));
}

function figuresOf(values: Float64Array, mean: number): RiskFigures {
  const outcomes = Discrete.of(values);
  return {
    mean,
    standardDeviation: deviationOf(values),
    var995: mean + outcomes.quantile(0.995),
    es995: mean + shortfall(outcomes, 0.995),
  };
}

export function withErrors(values: Float64Array, mean: number): Portfolio['underwritingLoss'] {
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
  const book = bookOf(contracts, { correlation, seed });

  const size = scenarios / BATCHES;
  const parts = await Promise.all(
    Array.from({ length: BATCHES }, (_, i) => execute<Float64Array>('scenarioSums', book, i * size, (i + 1) * size)),
  );
  const sum = (which: number): Float64Array => {
    const values = new Float64Array(scenarios);
    for (const [i, part] of parts.entries())
      for (let j = 0; j < size; j++) values[i * size + j] = part[SUMS * j + which]!;
    return values;
  };
  const underwriting = sum(UNDERWRITING);
  const threshold = Discrete.of(underwriting).quantile(0.995);
  const worst = Uint32Array.from(underwriting.keys())
    .filter((j) => underwriting[j]! >= threshold)
    .sort((a, b) => underwriting[b]! - underwriting[a]! || a - b)
    .slice(0, scenarios / 200);
  const meanOf = (some: readonly Projected[]): number => total(some, ({ forecast }) => forecast.underwritingLoss.mean);
  const riskOf = (values: Float64Array, mean: number): Promise<Portfolio['underwritingLoss']> =>
    execute('withErrors', values, mean);
  const [beyond, underwritingLoss, guaranteedCost, grossUnderwritingLoss, oneYear] = await Promise.all([
    execute<Float64Array>('allocate', book, worst),
    riskOf(underwriting, meanOf(contracts)),
    riskOf(sum(GUARANTEED), meanOf(contracts)),
    riskOf(sum(GROSS_UNDERWRITING), meanOf(contracts.filter(({ isCeded }) => !isCeded))),
    riskOf(sum(ONE_YEAR), 0),
  ]);
  let next = 0;
  return {
    underwritingLoss,
    guaranteedCost,
    grossUnderwritingLoss,
    oneYear,
    grossLossDeviation: deviationOf(sum(GROSS_LOSS)),
    catastrophe: Math.max(0, Discrete.of(sum(CATASTROPHE)).quantile(0.995)),
    allocated: contracts.map(({ forecast, table }) => forecast.underwritingLoss.mean + (table ? beyond[next++]! : 0)),
  };
}
