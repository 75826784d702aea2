import { costOfCapitalOn } from '#rules/solvency';
import type { Deal } from './deal.js';
import type { Settlement } from './plan.js';
import type { Quote } from './result.js';

const LEVELS = [
  0.01, 0.05, 0.1, 0.2, 0.25, 0.3, 0.4, 0.5, 0.6, 0.7, 0.75, 0.8, 0.9, 0.95, 0.98, 0.99, 0.995, 0.996, 0.998, 0.999,
];
const CLAUSES: (keyof Settlement)[] = [
  'cededLoss',
  'ratableLoss',
  'premium',
  'reinstatementPremium',
  'commission',
  'profitCommission',
  'brokerage',
  'tax',
];

export type QuoteFigures = Omit<Quote, 'accuracy' | 'contract'>;

export function finiteOrNull(value: number): number | null {
  return Number.isFinite(value) ? value : null;
}

export function quoteFiguresOf(deal: Deal): QuoteFigures {
  const { expectations, request, structure } = deal;
  const clauses = deal.plan.own ? [...CLAUSES, 'ownLines' as const] : CLAUSES;
  const means = Object.fromEntries(
    clauses.map((name) => [name, expectations.mean(deal.clause(name))]),
  ) as unknown as Settlement;
  const risk = expectations.risk(deal.underwritingLoss);
  const mean = expectations.mean(deal.underwritingLoss);
  const income = means.premium + means.reinstatementPremium;
  const allocated = deal.capital;
  const var995 = risk.quantile(0.995);
  const scr = Math.max(var995, 0);
  const costOfCapital = request.costOfCapital ?? costOfCapitalOn(structure.terms.effective);
  const risks = [
    ...clauses.filter((name) => means[name] !== 0).map((name) => [name, expectations.risk(deal.clause(name))] as const),
    ['underwritingLoss', risk] as const,
    ['counterpartyLoss', expectations.risk(deal.counterpartyLoss)] as const,
  ];
  return {
    solved: deal.value,
    expected: {
      loss: expectations.parts.meanLoss,
      ...means,
      counterpartyLoss: expectations.mean(deal.counterpartyLoss),
    },
    underwritingLoss: {
      mean,
      standardDeviation: finiteOrNull(Math.sqrt(expectations.variance(deal.underwritingLoss))),
      var995,
      es995: expectations.shortfall(deal.underwritingLoss, risk, 0.995),
    },
    lossRatio: finiteOrNull(means.cededLoss / income),
    capital: {
      basis: request.capital?.basis ?? 'percentile',
      allocated,
      expectedProfit: -mean,
      returnOnCapital: allocated > 0 ? -mean / allocated : null,
    },
    riskAdjusted: { price: income + costOfCapital * scr, scr, costOfCapital },
    distributions: {
      levels: LEVELS,
      lines: Object.fromEntries(risks.map(([name, each]) => [name, LEVELS.map((level) => each.quantile(level))])),
    },
  };
}
