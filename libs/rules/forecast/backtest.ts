import { z } from 'zod';
import { total } from '#core';
import { planOf, ULTIMATE } from '#rules/pricing';
import { totalsAt } from './billing.js';
import type { Due, Exposure } from './exposure.js';
import { KnownLosses } from './known-losses.js';
import { meanOf, type Nodes, nodesOf, tailOf } from './nodes.js';
import { Outlook } from './outlook.js';
import { orReason } from './project.js';

const number = z.number();
const forecast = z.object({ forecast: number, low: number, high: number, actual: number });
const trialSchema = z.object({ contract: z.string(), loss: forecast, total: forecast.optional() });
export type Trial = z.output<typeof trialSchema>;

const score = z.object({
  contracts: number,
  forecast: number,
  actual: number,
  bias: number.nullable().describe('The sum of the errors over the sum of the outcomes'),
  absoluteError: number.nullable().describe('The same, with no error offsetting another'),
  held: number.nullable().describe('The part of the outcomes within the 90% interval'),
  below: number.nullable(),
  above: number.nullable(),
});
export const backtestSchema = z.object({
  loss: score,
  total: score.describe('Of what the contract had billed by then'),
  trials: z.array(trialSchema),
  notCovered: z.array(z.object({ contract: z.string(), reason: z.string() })),
});
export type Backtest = z.output<typeof backtestSchema>;

/** What came of a contract at a later valuation. */
interface Outcome extends Pick<Exposure, 'known'> {
  due: Due;
  total: number;
}

function trial(exposure: Exposure, outcome: Outcome): Trial {
  const { agreement, rate, previous } = exposure;
  const plan = planOf(agreement, ULTIMATE, previous);
  const outlook = new Outlook(exposure, plan, 1);
  const judge = (nodes: Nodes, actual: number): Trial['loss'] => ({
    forecast: rate * meanOf(nodes),
    low: rate * tailOf(nodes, 0.05).threshold,
    high: rate * tailOf(nodes, 0.95).threshold,
    actual: rate * actual,
  });
  const { losses } = outlook.at(outcome.due.age);
  const totals = totalsAt(exposure, outlook, outcome.due);
  const actual = new KnownLosses(plan, agreement.terms, outcome.known[outlook.basis] ?? { occurrences: [] }).now.gross;
  return {
    contract: agreement.terms.id,
    loss: judge(
      nodesOf((k) => losses[k]!.gross),
      actual,
    ),
    total: totals ? judge(totals, outcome.total) : undefined,
  };
}

export function trials(cases: readonly { exposure: Exposure; outcome: Outcome }[]): (Trial | string)[] {
  return cases.map(({ exposure, outcome }) => orReason(() => trial(exposure, outcome)));
}

function scoreOf(all: readonly Trial['loss'][]): Backtest['loss'] {
  const ratio = (amount: number, whole: number): number | null => (whole > 0 ? amount / whole : null);
  const scale = total(all, ({ actual }) => Math.abs(actual));
  // The ledger rounds and the forecast does not, which must not put an outcome at a bound outside it.
  const below = all.filter(({ actual, low }) => actual < low - 0.05).length;
  const above = all.filter(({ actual, high }) => actual > high + 0.05).length;
  return {
    contracts: all.length,
    forecast: total(all, (each) => each.forecast),
    actual: total(all, (each) => each.actual),
    bias: ratio(
      total(all, (each) => each.forecast - each.actual),
      scale,
    ),
    absoluteError: ratio(
      total(all, (each) => Math.abs(each.forecast - each.actual)),
      scale,
    ),
    held: ratio(all.length - below - above, all.length),
    below: ratio(below, all.length),
    above: ratio(above, all.length),
  };
}

export function backtestOf(all: Trial[], notCovered: Backtest['notCovered']): Backtest {
  return {
    loss: scoreOf(all.map(({ loss }) => loss)),
    total: scoreOf(all.flatMap((each) => each.total ?? [])),
    trials: all,
    notCovered,
  };
}
