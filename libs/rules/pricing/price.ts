import { type Agreement, CannotRate, type Terms } from '#rules/rating';
import { parseInput } from '#core';
import { acceptableRange } from './acceptance.js';
import { withAccuracy } from './accuracy.js';
import { balanceOf, overlapOf } from './balance.js';
import { Deal } from './deal.js';
import { leeDiagram } from './lee-diagram.js';
import { cannotPrice } from './model.js';
import { lastBend } from './plan.js';
import { type QuoteFigures, quoteFiguresOf } from './quote.js';
import { type PriceRequest, priceRequestSchema, type Request, type Target, TARGETS } from './request.js';
import type { Price } from './result.js';
import { Structure } from './structure.js';
import { ChargeTable } from './tables.js';
import type { Expectations } from './expectations.js';
import { type Approximations, approximationsOf } from './numerics.js';

const ENTRY_RATIOS = [0.25, 0.5, 0.75, 1, 1.25, 1.5, 2, 3];
/** With no contract, the carrier takes every loss for no premium. */
const BARE = { kind: 'treaty', premium: 0 };

type History = Omit<Agreement<Terms>, 'terms'>;

/** Prices a contract under a loss model. It throws a `Refusal` that names the place and the cure. */
export function price(request: PriceRequest): Price {
  return priceChecked(parseInput(priceRequestSchema, request));
}

/** `history` is what has happened to a recorded contract: its audit or cancellation. */
export function priceChecked(request: Request, history?: History): Price {
  try {
    return priceOf(request, history);
  } catch (error) {
    // One of the contract's own lines has no value for some outcome.
    throw error instanceof CannotRate ? cannotPrice(`contract: ${error.message}`) : error;
  }
}

function priceOf(request: Request, history?: History): Price {
  const { model, solve, contract, entryRatios = ENTRY_RATIOS } = request;
  const needing = (['solve', 'acceptance', 'alternatives'] as const).find((name) => request[name] && !contract);
  if (needing) throw cannotPrice(`${needing}: It needs a contract. Give one.`);
  const structure = new Structure(contract ?? BARE, 'contract', solve?.for, history);
  const { terms, factors } = structure;
  const approximations = approximationsFor(structure, request, Math.max(0, ...entryRatios));
  const limited = model.observedLimited !== undefined || (terms.kind === 'retro' && terms.accidentLimit !== undefined);
  const tablesOf = ({ parts }: Expectations): [tableM: () => ChargeTable, used: ChargeTable] => {
    const tableM = (): ChargeTable => new ChargeTable(parts.gross(), parts.meanLoss, false);
    return [tableM, limited ? new ChargeTable(parts.counted(), parts.meanLoss, true) : tableM()];
  };

  const result = withAccuracy(approximations, (expectations) => {
    const stated = new Deal(structure, expectations, request);
    const target = TARGETS.find((name) => solve?.[name] !== undefined) ?? 'expectedUnderwritingLoss';
    const deal = solve ? stated.solve(target, solve[target] ?? 0) : stated;
    const [tableM, table] = tablesOf(expectations);
    const isRetro = terms.kind === 'retro';
    return {
      ...quoteFiguresOf(deal),
      lossEliminationRatio:
        factors || limited ? Math.max(0, 1 - expectations.parts.counted().mean / expectations.parts.meanLoss) : 0,
      charges: entryRatios.map((entryRatio) => ({
        entryRatio,
        charge: table.charge(entryRatio),
        savings: table.savings(entryRatio),
      })),
      balance: isRetro ? balanceOf(stated, table) : undefined,
      overlap: isRetro && limited ? overlapOf(factors!, request.expenses ?? 0, tableM(), table) : undefined,
      acceptable: request.acceptance ? acceptableRange(deal, request.acceptance) : undefined,
    };
  });
  const [tableM, table] = tablesOf(approximations.main);
  return {
    ...result,
    table: limited ? 'L' : 'M',
    contract: contract ? structure.termsAt(result.solved) : undefined,
    alternatives: request.alternatives?.map((each, i) => priceAlternative(request, each, `alternatives.${i}`, result)),
    diagrams: request.diagrams ? diagramsOf(result, limited ? tableM() : table, table) : undefined,
    warnings: [...structure.warnings, ...warningsOf(structure, request, result)],
  };
}

function approximationsFor(structure: Structure, request: Request, entryRatio: number): Approximations {
  const plan = structure.plan();
  const wanted = (meanLoss: number): number => Math.max(entryRatio * meanLoss, lastBend(plan, meanLoss));
  return approximationsOf(request.model, request.contract ? plan : undefined, request.numerics ?? {}, wanted);
}

function priceAlternative(
  request: Request,
  { name, changes, match }: NonNullable<Request['alternatives']>[number],
  place: string,
  base: QuoteFigures,
): NonNullable<Price['alternatives']>[number] {
  const stated = new Structure(request.contract!, 'contract', request.solve?.for).termsAt(base.solved);
  const structure = new Structure({ ...stated, ...changes }, `${place}.changes`);
  const targets: Record<Target, number | null> = {
    expectedUnderwritingLoss: base.underwritingLoss.mean,
    expectedPremium: base.expected.premium + base.expected.reinstatementPremium,
    lossRatio: base.lossRatio,
    returnOnCapital: base.capital.returnOnCapital,
  };
  if (match && targets[match] === null)
    throw cannotPrice(`${place}.match: The contract has no ${match}. Match something else.`);
  const quote = withAccuracy(approximationsFor(structure, request, 0), (expectations) => {
    // Solving for a flat premium removes subjectPremium, which is still the cedant's own.
    const premium = Number(changes.subjectPremium ?? request.contract!.subjectPremium ?? 0);
    const deal = new Deal(structure, expectations, { ...request, counterparty: { premium, ...request.counterparty } });
    return quoteFiguresOf(match ? deal.solve(match, targets[match]!) : deal);
  });
  return { name, ...quote, contract: structure.termsAt(quote.solved) };
}

function diagramsOf({ balance, overlap }: Partial<Price>, tableM: ChargeTable, table: ChargeTable): Price['diagrams'] {
  const lines = (at: Price['balance'] | Price['overlap']): [number, number] =>
    at ? [at.maximumEntryRatio ?? Infinity, at.minimumEntryRatio] : [1, 1];
  if (tableM === table) return { 'table-m': leeDiagram('table-m', tableM, tableM, lines(balance)) };
  const [high, low] = lines(overlap);
  // Mahler's letters take the four lines in this order.
  const four = [high, high - table.k, low, Math.max(low - table.k, 0)];
  return {
    'table-l': leeDiagram('table-l', tableM, table, lines(balance)),
    ...(overlap && high - table.k >= low && { overlap: leeDiagram('overlap', tableM, table, four) }),
  };
}

function warningsOf(
  { terms, open, ratedOn = Infinity }: Structure,
  request: Request,
  result: QuoteFigures & Partial<Price>,
): string[] {
  const isRetro = terms.kind === 'retro';
  const warnings: [boolean, string][] = [
    [(result.solved ?? 0) < 0, `The ${open} is below zero, so the contract cannot be recorded with it.`],
    [
      (result.solved ?? 0) > ratedOn,
      'The rate is above 1, so the contract cannot be recorded with it. Check the subjectPremium.',
    ],
    [
      ratedOn < Infinity && terms.kind === 'treaty' && (result.solved ?? Infinity) < Number(terms.minimumPremium ?? 0),
      'The rate gives less than the minimumPremium, which is what will be billed. Lower that, or leave it out.',
    ],
    [isRetro && !result.balance, 'No basic premium balances the plan between its minimum and maximum.'],
    [isRetro && request.expenses === undefined, 'No expenses are given, so the plan is balanced to its losses alone.'],
    [
      isRetro && !terms.accidentLimit && !!request.model.observedLimited,
      'The plan is priced on the limited totals. State its accidentLimit before it is recorded.',
    ],
    [
      (terms.kind === 'large-deductible' || terms.kind === 'custom') && !!request.solve,
      "The premium is the policy's own, which the ledger does not bill. It is not among the terms.",
    ],
    [
      result.underwritingLoss.standardDeviation === null && !!result.accuracy?.scenarios,
      'The variance is infinite, so a simulated mean or ES may be further off than its stated error.',
    ],
    [
      result.accuracy?.method === 'simulation' && result.accuracy.hits! < 200,
      `Only ${result.accuracy?.hits} scenarios reach the contract, which is too few for the figures or their errors. Give more, or the method auto.`,
    ],
  ];
  return warnings.filter(([holds]) => holds).map(([, warning]) => warning);
}
