import { type Day, plural, total } from '#core';
import { costOfCapitalOn, standardFormula } from '#rules/solvency';
import type { Assumptions } from './assumptions.js';
import { creditOf, type Payers } from './credit.js';
import { valueAt } from './development.js';
import type { Figures } from './figures.js';
import { lacking, weak } from './gaps.js';
import type { Dated } from './method.js';
import { type Executor, type Portfolio, simulatePortfolio } from './portfolio.js';
import { discounted, positionOf, reservesOf, sharesOf, sumOfShares } from './reserves.js';
import type { Triangle } from './triangles.js';
import { type Covered, volumesOf } from './volumes.js';

const HORIZON =
  'VaR and ES are for the run-off of these contracts to their final losses. That is not the one-year figure of Solvency II.';

interface Book extends Pick<Figures, 'notCovered' | 'triangles' | 'gaps' | 'notes' | 'currency'>, Dated {
  valuation: Day;
  assumptions: Assumptions;
  covered: Covered[];
  payers: Payers;
  /** The triangles that some ultimate rests on. */
  used: Triangle[];
  /** The unused assumptions, and what was guessed for want of one, given the counterparties that were met. */
  doubts: (counterparties: string[]) => string[];
}

function deviationsOf(
  { covered, used }: Book,
  risks: Omit<Portfolio, 'allocated' | 'catastrophe'>,
): Figures['deviations'] {
  const apart = (errors: number[]): number => Math.sqrt(total(errors, (error) => error ** 2));
  const ofTriangles = [
    {
      step: "The triangles at 100%, whose contracts share their factors' errors",
      deviation: apart(used.map((each) => each.standardError)),
    },
    {
      step: 'The same, with any higher correlation that is stated',
      deviation: apart(used.map((each) => each.simulatedError!)),
    },
  ];
  const ours = covered.filter(({ projected }) => !projected.isCeded);
  return [
    {
      step: "Our part of each contract's losses, as if unrelated",
      deviation: apart(ours.map(({ projected }) => projected.forecast.guaranteedCost.standardDeviation)),
    },
    ...(used.length > 0 ? ofTriangles : []),
    { step: 'All our gross losses, with every correlation', deviation: risks.grossLossDeviation },
    { step: 'Net of the treaties that we cede', deviation: risks.guaranteedCost.standardDeviation },
    {
      step: 'Less the premium that moves with them: the underwriting loss',
      deviation: risks.underwritingLoss.standardDeviation,
    },
    { step: 'Of that, within a year', deviation: risks.oneYear.standardDeviation },
  ];
}

export async function figuresOf(book: Book, execute: Executor): Promise<Figures> {
  const { valuation, currency, assumptions, covered, notCovered, triangles, methodOne } = book;
  const {
    correlation = 1,
    seed = 1,
    scenarios = 200_000,
    market = 0,
    operational = 0,
    discountCurve = [[0, 0]],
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
  // Method 1 knew only the parameters that hold without a date.
  const volumes = {
    date: methodOne ? undefined : valuation,
    segments: volumesOf(covered, valuation),
    catastrophe,
    operational,
    ...defaults,
  };
  const formula = standardFormula({ ...volumes, market });
  const shares = sharesOf(covered.map(({ projected }) => ({ ...projected, contract: projected.forecast.contract })));
  const whole = sumOfShares([...shares.values()]);
  const contracts = covered.map(({ projected: { forecast, isCeded, borne } }, i) => ({
    ...forecast,
    ...positionOf(shares.get(forecast.contract)!),
    recoveries: isCeded ? reservesOf(borne) : undefined,
    allocatedEs: allocated[i]!,
    riskAdjustedPrice: forecast.expectedPremium + costOfCapital * Math.max(0, forecast.underwritingLoss.var995),
  }));

  const gaps = [
    ...book.gaps,
    ...lacking(assumptions, covered, unrated),
    ...book.doubts(credit.map(({ counterparty }) => counterparty)),
  ];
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
  const sum = (name: 'knownLoss' | 'ultimateLoss' | 'expectedPremium' | 'accrued' | 'accruedEarned'): number =>
    total(contracts, (each) => each[name]!);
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
      knownLoss: methodOne ? sum('knownLoss') : whole.gross.known,
      ultimateLoss: methodOne ? sum('ultimateLoss') : whole.gross.ultimate,
      cededLoss: whole.ceded.ultimate,
      netLoss: whole.gross.ultimate - whole.ceded.ultimate,
      expectedPremium: sum('expectedPremium'),
      accruedAdditional: total(contracts, ({ accrued }) => Math.max(accrued, 0)),
      accruedReturn: total(contracts, ({ accrued }) => Math.max(-accrued, 0)),
      accrued: sum('accrued'),
      accruedEarned: sum('accruedEarned'),
      nextAdjustments: total(contracts, ({ nextAdjustment }) => nextAdjustment?.amount ?? 0),
      exposure: owed('exposure'),
      expectedCreditLoss: owed('expectedCreditLoss'),
      collateralRequired: owed('collateralRequired'),
      collateralHeld: owed('collateralHeld'),
      collateralShortfall: owed('collateralShortfall'),
    },
    reserves: positionOf(whole),
    discounting: discounted(
      covered.map(({ projected: { payout, forecast } }) => ({ payout, shares: shares.get(forecast.contract)! })),
      (years) =>
        valueAt(
          discountCurve.map(([term]) => term),
          discountCurve.map(([, rate]) => rate),
          years,
        ),
      // Whoever took the book over could hedge the market risk.
      costOfCapital * standardFormula({ ...volumes, market: 0 }).scr,
    ),
    underwritingLoss: risks.underwritingLoss,
    grossUnderwritingLoss: risks.grossUnderwritingLoss,
    oneYear: risks.oneYear,
    deviations: deviationsOf(book, risks),
    guaranteedCost: risks.guaranteedCost,
    standardFormula: formula,
    riskAdjusted: { price: sum('expectedPremium') + costOfCapital * formula.scr, scr: formula.scr, costOfCapital },
    gaps: methodOne ? gaps : [...gaps, ...weak(covered, book.used)],
    notes,
    contracts,
    notCovered,
    counterparties: credit,
    triangles,
  };
}
