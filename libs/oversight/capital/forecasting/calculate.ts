import { standingAdjustments } from '#book/adjustments';
import { Accounts } from '#book/settings';
import { type Day, daysBetween, plural, Refusal } from '#core';
import { readOpenItems } from '#finance/cash';
import type { View } from '#platform/event-store';
import type { Threads } from '#platform/jobs';
import {
  type Assumptions,
  basisOf,
  type Covered,
  type Exposure,
  type Figures,
  figuresOf,
  METHOD,
  type Options,
  type Projected,
  some,
  type Source,
  type Unpaid,
  unused,
} from '#rules/forecast';
import { collateralHeld } from '../collateral/held.js';
import { Exposures } from './exposures.js';
import { USUAL_LOSS_RATIO } from './priors.js';
import { remarksOn } from './remarks.js';
import { type Scope, scopeOf } from './scope.js';

/** Each takes 33 kB while the portfolio is simulated. */
const MAX_CONTRACTS = 25_000;

/** The documents and the cash that are dated by the day. Method 1 took the documents for periods up to it, and all cash. */
async function unpaidOf(view: View, valuation: Day, scope: Scope, gaps: Set<string>): Promise<Unpaid[]> {
  const query =
    'SELECT i.number FROM invoices i JOIN adjustments a ON a.position = i.adjustment WHERE i.position <= $1 AND a.period > $2';
  const forLater = scope.methodOne ? await view.sql.rows<{ number: number }>(query, [view.position, valuation]) : [];
  const later = new Set(forLater.map(({ number }) => number));
  const items = await readOpenItems(view, scope.methodOne ? '9999-12-31' : valuation);
  return items.flatMap(({ payer, currency, number, contract, due, balance }) => {
    const rate = scope.rateOf(currency);
    if (later.has(number!)) return [];
    if (rate === undefined)
      gaps.add(`There is no exchange rate from ${currency}, so what is unpaid in it is left out.`);
    const amount = Number(balance) * rate!;
    return rate === undefined
      ? []
      : {
          payer,
          balance: amount,
          overdue: due && daysBetween(due, valuation) > 91 ? amount : 0,
          ceded: scope.ceded.has(contract!),
        };
  });
}

/** What is gathered while the contracts are forecast. */
interface Forecasts {
  covered: Covered[];
  remarks: Map<string, number>;
  /** The triangles that some ultimate rests on, as "BASIS NAME". */
  used: Set<string>;
  /** Treaties with a cession column, which can follow only known claims, though new ones are expected. */
  blind: string[];
}

async function forecastAll(
  exposures: Exposures,
  scope: Scope,
  threads: Threads,
  options: Options & { day: Day },
): Promise<Forecasts> {
  const all: Forecasts = { covered: [], remarks: new Map(), used: new Set(), blind: [] };
  const members = new Map(scope.members.map((member) => [member.state.terms.id, member]));
  const note = (exposure: Exposure, projected: Projected): void => {
    const { state, group } = members.get(exposure.agreement.terms.id)!;
    all.covered.push({ exposure: { agreement: state, group }, projected });
    for (const remark of remarksOn(exposure, projected, options.day))
      all.remarks.set(remark, (all.remarks.get(remark) ?? 0) + 1);
    const sources = exposure.sources ?? [exposure];
    for (const source of sources)
      all.used.add(`${basisOf(source)} ${source.known[basisOf(source)]?.pattern?.triangle?.name}`);
    const lacksPassage = ({ known }: Source): boolean =>
      Object.values(known).some(({ curve, passage }) => curve && !passage);
    if (sources.some((source) => lacksPassage(source) && (source.group.model ?? source.prior)))
      all.blind.push(state.terms.id);
  };
  await threads.each(exposures.batches(), async (batch) => {
    const results = await threads.call<(Projected | string)[]>('#rules/forecast', 'projectAll', [batch, options]);
    for (const [i, result] of results.entries()) {
      if (typeof result === 'string') scope.notCovered.push({ contract: batch[i]!.agreement.terms.id, reason: result });
      else note(batch[i]!, result);
    }
  });
  // Threads finish in any order, and a sum of floats depends on its order.
  all.covered.sort((a, b) => (a.projected.forecast.contract < b.projected.forecast.contract ? -1 : 1));
  return all;
}

function roughlyForecast({ priors: { given }, patterns, roughProgrammes }: Exposures, { blind }: Forecasts): string[] {
  const bare = 'there are no losses yet';
  const lists: [string[], string][] = [
    [given.peers, `${bare}, so what is to come is taken from the rest of the group`],
    [
      given.usual,
      `${bare} and nothing to go by, so a loss ratio of ${100 * USUAL_LOSS_RATIO}% is taken. State an expectedLossRatio or a model`,
    ],
    [given.none, `${bare} and nothing to go by, so none are forecast. State a model`],
    [blind, 'new losses are taken to be like the known claims, as they have no column for the cession'],
    [roughProgrammes, 'the aggregate terms of the treaties below are met as if all policies were equally lucky'],
    [patterns.roughTails, 'the factors do not fall along a line, so the tail has the errors of the last step'],
  ];
  return lists
    .filter(([names]) => names.length > 0)
    .map(([names, words]) => `For ${some(names.toSorted())}, ${words}.`);
}

/** A function of the log up to a position, the day, the assumptions and the method alone, so it can be done again. */
export async function calculate(
  view: View,
  threads: Threads,
  valuation: Day,
  assumptions: Assumptions,
  method = METHOD,
): Promise<Figures> {
  const methodOne = method === 1;
  const scope = await scopeOf(view, valuation, assumptions, { methodOne });
  if (scope.members.length > MAX_CONTRACTS)
    throw new Refusal(
      'too-large',
      `A snapshot covers at most ${plural(MAX_CONTRACTS, 'contract')}. Narrow the groups.`,
    );
  const exposures = await Exposures.load(view, valuation, scope, assumptions);
  const { seed = 1, collateralLevel, correlation } = assumptions;
  const forecasts = await forecastAll(exposures, scope, threads, {
    seed,
    collateralLevel,
    correlation,
    day: valuation,
    methodOne,
  });
  const { covered } = forecasts;

  const gaps = new Set<string>();
  const commuted = scope.members.filter(({ state }) => state.commutation).map(({ state }) => state.terms.id);
  const billed = await standingAdjustments(view, commuted);
  for (const id of commuted.filter((each) => billed.get(each)?.inputs.settled === undefined))
    gaps.add(`The commutation of ${id} is not billed yet, so it is left out. Start a run.`);
  const unpaid = await unpaidOf(view, valuation, scope, gaps);
  const accounts = await Accounts.read(view);
  const collateral = await collateralHeld(view, valuation, scope);
  const { triangles } = exposures.patterns;
  const used = triangles.filter(({ basis, name }) => forecasts.used.has(`${basis} ${name}`));
  const namesOf = (payers: Iterable<string>): Set<string> =>
    new Set([...payers].flatMap((name) => accounts.namesOf(name)));
  const doubts = (counterparties: string[]): string[] => [
    ...unused(assumptions, {
      ...scope,
      counterparties: namesOf(counterparties),
      registered: namesOf(collateral.held.keys()),
      triangles,
    }),
    ...roughlyForecast(exposures, forecasts),
  ];
  const remarks = [...forecasts.remarks].map(([remark, count]) => `For ${plural(count, 'contract')}, ${remark}.`);
  const book = {
    valuation,
    currency: scope.currency,
    assumptions,
    methodOne,
    covered,
    notCovered: scope.notCovered.sort((a, b) => (a.contract < b.contract ? -1 : 1)),
    payers: { unpaid, collateral: collateral.held, accountOf: (name: string) => accounts.of(name) },
    triangles,
    used,
    gaps: [...new Set([...gaps, ...collateral.gaps])],
    doubts: methodOne ? () => [] : doubts,
    notes: [...remarks.sort(), ...collateral.notes],
  };
  return figuresOf(book, (name, ...args) => threads.call('#rules/forecast', name, args));
}
