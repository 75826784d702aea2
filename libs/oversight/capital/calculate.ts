import { standingAdjustments } from '#book/adjustments';
import { Accounts } from '#book/settings';
import { type Day, daysBetween, plural, Refusal } from '#core';
import { readOpenItems } from '#finance/cash';
import type { View } from '#platform/event-store';
import { type Assumptions, type Exposure, type Figures, figuresOf, type Projected, type Unpaid } from '#rules/forecast';
import type { Threads } from '#platform/jobs';
import { collateralHeld } from './collateral/held.js';
import { Exposures } from './exposures.js';
import { type Scope, scopeOf } from './scope.js';

/** Each takes 24 kB while the portfolio is simulated. */
const MAX_CONTRACTS = 25_000;
const STALE_DAYS = 366;

/** The documents for periods up to the day, less all cash that is known. */
async function unpaidOf(view: View, valuation: Day, scope: Scope, gaps: Set<string>): Promise<Unpaid[]> {
  const query =
    'SELECT i.number FROM invoices i JOIN adjustments a ON a.position = i.adjustment WHERE i.position <= $1 AND a.period > $2';
  const later = new Set(
    (await view.sql.rows<{ number: number }>(query, [view.position, valuation])).map(({ number }) => number),
  );
  return (await readOpenItems(view, '9999-12-31')).flatMap(({ payer, currency, number, contract, due, balance }) => {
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

/** A function of the log up to a position, the day and the assumptions alone, so it can be done again. */
export async function calculate(
  view: View,
  threads: Threads,
  valuation: Day,
  assumptions: Assumptions,
): Promise<Figures> {
  const scope = await scopeOf(view, valuation, assumptions);
  if (scope.members.length > MAX_CONTRACTS)
    throw new Refusal(
      'too-large',
      `A snapshot covers at most ${plural(MAX_CONTRACTS, 'contract')}. Narrow the groups.`,
    );
  const exposures = await Exposures.load(view, valuation, scope);
  const options = { seed: assumptions.seed ?? 1, collateralLevel: assumptions.collateralLevel };
  const covered: { exposure: Pick<Exposure, 'agreement' | 'group'>; projected: Projected }[] = [];
  const remarks = new Map<string, number>();
  const project = async (batch: Exposure[]): Promise<void> => {
    for (const [i, projected] of (
      await threads.call<(Projected | string)[]>('#rules/forecast', 'projectAll', [batch, options])
    ).entries()) {
      const { agreement, group } = batch[i]!;
      if (typeof projected === 'string') scope.notCovered.push({ contract: agreement.terms.id, reason: projected });
      else covered.push({ exposure: { agreement, group }, projected });
      for (const remark of typeof projected === 'string' ? [] : remarksOn(batch[i]!, projected, valuation))
        remarks.set(remark, (remarks.get(remark) ?? 0) + 1);
    }
  };
  await threads.each(exposures.batches(), project);

  const gaps = new Set<string>();
  const commuted = scope.members.filter(({ state }) => state.commutation).map(({ state }) => state.terms.id);
  const billed = await standingAdjustments(view, commuted);
  for (const id of commuted.filter((each) => billed.get(each)?.inputs.settled === undefined))
    gaps.add(`The commutation of ${id} is not billed yet, so it is left out. Start a run.`);
  const unpaid = await unpaidOf(view, valuation, scope, gaps);
  const accounts = await Accounts.read(view);
  const collateral = await collateralHeld(view, valuation, scope);
  const book = {
    valuation,
    currency: scope.currency,
    assumptions,
    // Threads finish in any order, and a sum of floats depends on its order.
    covered: covered.sort((a, b) => (a.projected.forecast.contract < b.projected.forecast.contract ? -1 : 1)),
    notCovered: scope.notCovered.sort((a, b) => (a.contract < b.contract ? -1 : 1)),
    payers: { unpaid, collateral: collateral.held, accountOf: (name: string) => accounts.of(name) },
    triangles: exposures.patterns.triangles,
    gaps: [...new Set([...gaps, ...collateral.gaps])],
    notes: [...remarks]
      .map(([remark, count]) => `For ${plural(count, 'contract')}, ${remark}.`)
      .sort()
      .concat(collateral.notes),
  };
  return figuresOf(book, (name, ...args) => threads.call('#rules/forecast', name, args));
}

function remarksOn(
  { agreement, valuation, known, group: { development, policyPremium }, next }: Exposure,
  { forecast }: Projected,
  day: Day,
): string[] {
  const remarks: [unknown, string][] = [
    [!valuation, 'no loss run is known, so the whole term is modelled'],
    [valuation && daysBetween(valuation, day) > STALE_DAYS, 'the last loss run is more than a year old'],
    [valuation && !development, 'no development is stated, so the known claims are taken as final'],
    [
      development?.method === 'chain-ladder' && !development.tail,
      'no tail is stated, so losses stop developing at the oldest age seen',
    ],
    [
      agreement.terms.kind === 'large-deductible' && policyPremium === undefined,
      'no policyPremium is stated, so the underwriting loss is before that premium',
    ],
    [!known.paid, 'the loss run has no paid amounts, so all is taken as outstanding'],
    [
      next && !forecast.nextAdjustment,
      'the next adjustment is on a basis whose development is not known, so it is not forecast',
    ],
  ];
  return remarks.filter(([holds]) => holds).map(([, remark]) => remark);
}
