import { z } from 'zod';
import { type Day, plural, total } from '#core';
import { costOfCapitalOn, scrSchema, standardFormula } from '#rules/solvency';
import type { Assumptions } from './assumptions.js';
import { creditOf, creditSchema, type Payers } from './credit.js';
import type { Exposure } from './exposure.js';
import { type Executor, simulatePortfolio } from './portfolio.js';
import { forecastSchema, type Projected, riskSchema } from './project.js';
import { volumesOf } from './volumes.js';

const HORIZON =
  'VaR and ES are for the run-off of these contracts to their final losses. That is not the one-year figure of Solvency II.';

const number = z.number();
const simulated = riskSchema.extend({ errors: riskSchema.omit({ mean: true }).describe('Of the simulation, at 99%') });

export const summarySchema = z.object({
  valuation: z.string(),
  currency: z.string().optional(),
  seed: number,
  scenarios: number,
  complete: z.boolean().describe('Whether every contract is covered and no assumption is lacking'),
  covered: number,
  horizon: z.string(),
  totals: z.object({
    knownLoss: number,
    ultimateLoss: number,
    expectedPremium: number,
    accruedAdditional: number,
    accruedReturn: number,
    nextAdjustments: number,
    exposure: number,
    expectedCreditLoss: number,
    collateralRequired: number,
    collateralHeld: number,
    collateralShortfall: number,
  }),
  underwritingLoss: simulated,
  guaranteedCost: simulated,
  standardFormula: scrSchema,
  riskAdjusted: z.object({ price: number, scr: number, costOfCapital: number }),
  gaps: z.array(z.string()).describe('Assumptions that are lacking, and what was done without them'),
  notes: z.array(z.string()),
});
export type Summary = z.output<typeof summarySchema>;

export const figuresSchema = summarySchema.extend({
  contracts: z.array(forecastSchema.extend({ allocatedEs: number, riskAdjustedPrice: number })),
  notCovered: z.array(z.object({ contract: z.string(), reason: z.string() })),
  counterparties: z.array(creditSchema),
  triangles: z.array(
    z.object({
      name: z.string(),
      basis: z.string(),
      factors: z.array(z.object({ age: number, factor: number, sigma: number, contracts: number })),
      latest: number,
      ultimate: number,
      standardError: number,
    }),
  ),
});
export type Figures = z.output<typeof figuresSchema>;

interface Book extends Pick<Figures, 'notCovered' | 'triangles' | 'gaps' | 'notes' | 'currency'> {
  valuation: Day;
  assumptions: Assumptions;
  covered: { exposure: Pick<Exposure, 'agreement' | 'group'>; projected: Projected }[];
  payers: Payers;
}

function some(names: readonly string[]): string {
  return names.slice(0, 5).join(', ') + (names.length > 5 ? ` and ${names.length - 5} more` : '');
}

function lacking({ assumptions, covered }: Book, unrated: string[]): string[] {
  const groups = [
    ...new Set(
      covered
        .filter(({ exposure: { group } }) => (group.expenses ?? group.expenseRatio) === undefined)
        .map(({ projected }) => projected.forecast.group),
    ),
  ];
  const gaps: [boolean, string][] = [
    [
      assumptions.correlation === undefined && covered.length > 1,
      'No correlation is stated, so the contracts are taken to move as one.',
    ],
    [assumptions.market === undefined, 'No market risk is stated, so it is left out.'],
    [assumptions.operational === undefined, 'No operational risk is stated, so it is left out.'],
    [groups.length > 0, `No expenses are stated for ${some(groups)}, so they are left out.`],
    [unrated.length > 0, `No credit quality is stated for ${some(unrated)}, so they have no expected credit loss.`],
  ];
  return gaps.filter(([holds]) => holds).map(([, gap]) => gap);
}

export async function figuresOf(book: Book, execute: Executor): Promise<Figures> {
  const { valuation, currency, assumptions, covered, notCovered, triangles } = book;
  const {
    correlation = 1,
    seed = 1,
    scenarios = 200_000,
    market = 0,
    operational = 0,
    costOfCapital = costOfCapitalOn(valuation),
  } = assumptions;
  const { allocated, catastrophe, ...risks } = await simulatePortfolio(
    covered.map(({ projected }) => projected),
    { correlation, seed, scenarios },
    execute,
  );
  const { credit, unrated, ...defaults } = creditOf(
    covered.map(({ exposure, projected }) => ({ terms: exposure.agreement.terms, projected })),
    book.payers,
    assumptions,
  );
  const formula = standardFormula({
    date: valuation,
    segments: volumesOf(covered, valuation),
    catastrophe,
    market,
    operational,
    ...defaults,
  });
  const contracts = covered.map(({ projected: { forecast } }, i) => ({
    ...forecast,
    allocatedEs: allocated[i]!,
    riskAdjustedPrice: forecast.expectedPremium + costOfCapital * Math.max(0, forecast.underwritingLoss.var995),
  }));

  const gaps = [...book.gaps, ...lacking(book, unrated)];
  const barren = contracts.filter(({ ultimateLoss }) => ultimateLoss === 0).length;
  const notes = [
    ...book.notes,
    ...(barren > 0
      ? [`For ${plural(barren, 'contract')}, there are no losses to develop and no model, so no risk shows.`]
      : []),
    ...(valuation < formula.parametersFrom
      ? [`The standard formula has the parameters of ${formula.parametersFrom}, as none earlier are held.`]
      : []),
  ];
  const sum = (name: 'knownLoss' | 'ultimateLoss' | 'expectedPremium'): number =>
    total(contracts, (each) => each[name]);
  const owed = (name: keyof Omit<(typeof credit)[number], 'counterparty'>): number =>
    total(credit, (each) => each[name] ?? 0);
  return {
    valuation,
    currency,
    seed,
    scenarios,
    complete: notCovered.length === 0 && gaps.length === 0,
    covered: contracts.length,
    horizon: HORIZON,
    totals: {
      knownLoss: sum('knownLoss'),
      ultimateLoss: sum('ultimateLoss'),
      expectedPremium: sum('expectedPremium'),
      accruedAdditional: total(contracts, ({ accrued }) => Math.max(accrued, 0)),
      accruedReturn: total(contracts, ({ accrued }) => Math.max(-accrued, 0)),
      nextAdjustments: total(contracts, ({ nextAdjustment }) => nextAdjustment?.amount ?? 0),
      exposure: owed('exposure'),
      expectedCreditLoss: owed('expectedCreditLoss'),
      collateralRequired: owed('collateralRequired'),
      collateralHeld: owed('collateralHeld'),
      collateralShortfall: owed('collateralShortfall'),
    },
    ...risks,
    standardFormula: formula,
    riskAdjusted: { price: sum('expectedPremium') + costOfCapital * formula.scr, scr: formula.scr, costOfCapital },
    gaps,
    notes,
    contracts,
    notCovered,
    counterparties: credit,
    triangles,
  };
}
