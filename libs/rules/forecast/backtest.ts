import { z } from 'zod';
import { total } from '#core';
import { planOf, ULTIMATE } from '#rules/pricing';
import { sideOf, totalsAt } from './billing.js';
import { Borne } from './borne.js';
import type { Due, Exposure, Options } from './exposure.js';
import { KnownLosses } from './known-losses.js';
import { meanOf, type Nodes, nodesOf, quantilesOf } from './nodes.js';
import { Outlook } from './outlook.js';
import { orReason } from './project.js';

const number = z.number();
const forecast = z.object({
  forecast: number,
  low: number,
  high: number,
  low99: number,
  high99: number,
  actual: number,
});
const trialSchema = z.object({
  contract: z.string(),
  loss: forecast.describe('For a treaty, the losses that it reads, at 100%'),
  gross: z
    .object({ forecast: number, actual: number })
    .optional()
    .describe('What it adds to our gross losses. Absent where another contract has them'),
  total: forecast.optional(),
});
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
  held99: number.nullable(),
  intervalScore: number
    .nullable()
    .describe('Of the 90% interval, on logarithms, where all is above zero. Less is better'),
});
export const backtestSchema = z.object({
  loss: score.describe('Its sums are gross: each loss once, and of an assumed treaty only our part'),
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

function trial(exposure: Exposure, outcome: Outcome, options: Options): Trial {
  const { agreement, rate, previous, sources = [exposure] } = exposure;
  const { terms } = agreement;
  const plan = planOf(agreement, ULTIMATE, previous);
  const outlook = new Outlook(exposure, plan, options);
  const judge = (nodes: Nodes, actual: number): Trial['loss'] => {
    const [low99, low, high, high99] = quantilesOf(nodes, [0.005, 0.05, 0.95, 0.995]).map((each) => rate * each) as [
      number,
      number,
      number,
      number,
    ];
    return { forecast: rate * meanOf(nodes), low, high, low99, high99, actual: rate * actual };
  };
  const { losses } = outlook.at(outcome.due.age);
  const borne = new Borne(exposure, plan, outlook, losses);
  const totals = totalsAt(exposure, outlook, outcome.due);
  const later = outcome.known[outlook.basis] ?? { occurrences: [] };
  const actual = new KnownLosses(plan, terms, later).now;
  const unrated = plan.bearsGross ? (later.unratedAlae ?? 0) : 0;
  const loss = judge(
    outlook.spread(
      nodesOf((k) => losses[k]!.gross + borne.unrated[k]!),
      'gross',
    ),
    actual.gross + unrated,
  );

  const ours = {
    forecast: rate * meanOf(outlook.spread(borne.nodes)),
    actual: rate * (plan.settle(actual).cededLoss + unrated),
  };
  const isAlone = sources.every((source) => source.agreement.terms.id === terms.id);
  const ofCeded = isAlone ? { forecast: loss.forecast, actual: loss.actual } : undefined;
  return {
    contract: terms.id,
    loss,
    gross: sideOf(terms) > 0 ? ours : ofCeded,
    total: totals ? judge(outlook.spread(totals), outcome.total) : undefined,
  };
}

export function trials(
  cases: readonly { exposure: Exposure; outcome: Outcome }[],
  options: Options,
): (Trial | string)[] {
  return cases.map(({ exposure, outcome }) => orReason(() => trial(exposure, outcome, options)));
}

/** The ledger rounds and the forecast does not, which must not put an outcome at a bound outside it. */
const ROUNDING = 0.05;

/** Gneiting and Raftery (2007): the width, and twenty times the miss. */
function intervalScoreOf({ low, high, actual }: Trial['loss']): number {
  return Math.log(high / low) + 20 * Math.max(0, Math.log(low / actual), Math.log(actual / high));
}

function scoreOf(all: readonly Trial['loss'][], sums: readonly NonNullable<Trial['gross']>[] = all): Backtest['loss'] {
  const ratio = (amount: number, whole: number): number | null => (whole > 0 ? amount / whole : null);
  const partThat = (test: (each: Trial['loss']) => boolean): number | null =>
    ratio(all.filter(test).length, all.length);
  const scale = total(sums, ({ actual }) => Math.abs(actual));
  const positive = all.filter(({ low, actual }) => low > 0 && actual > 0);
  return {
    contracts: all.length,
    forecast: total(sums, (each) => each.forecast),
    actual: total(sums, (each) => each.actual),
    bias: ratio(
      total(sums, (each) => each.forecast - each.actual),
      scale,
    ),
    absoluteError: ratio(
      total(sums, (each) => Math.abs(each.forecast - each.actual)),
      scale,
    ),
    held: partThat(({ actual, low, high }) => actual >= low - ROUNDING && actual <= high + ROUNDING),
    below: partThat(({ actual, low }) => actual < low - ROUNDING),
    above: partThat(({ actual, high }) => actual > high + ROUNDING),
    held99: partThat(({ actual, low99, high99 }) => actual >= low99 - ROUNDING && actual <= high99 + ROUNDING),
    intervalScore: ratio(total(positive, intervalScoreOf), positive.length),
  };
}

export function backtestOf(all: Trial[], notCovered: Backtest['notCovered']): Backtest {
  const counted = all.filter(({ gross }) => gross);
  return {
    loss: scoreOf(
      counted.map(({ loss }) => loss),
      counted.map(({ gross }) => gross!),
    ),
    total: scoreOf(all.flatMap((each) => each.total ?? [])),
    trials: all,
    notCovered,
  };
}
