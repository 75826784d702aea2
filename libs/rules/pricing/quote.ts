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

export type Figures = Omit<Quote, 'accuracy' | 'contract'>;

export function finiteOrNull(value: number): number | null {
  return Number.isFinite(value) ? value : null;
}

export function figuresOf(deal: Deal): Figures {
  const { world, request, structure } = deal;
  const clauses = deal.plan.own ? [...CLAUSES, 'ownLines' as const] : CLAUSES;
  const means = Object.fromEntries(
    clauses.map((name) => [name, world.mean(deal.clause(name))]),
  ) as unknown as Settlement;
  const [risk, mean] = [world.risk(deal.underwritingLoss), world.mean(deal.underwritingLoss)];
  const income = means.premium + means.reinstatementPremium;
  const [allocated, var995] = [deal.capital, risk.quantile(0.995)];
  const [scr, costOfCapital] = [
    Math.max(var995, 0),
    request.costOfCapital ?? costOfCapitalOn(structure.terms.effective),
  ];
  const risks = [
    ...clauses.filter((name) => means[name] !== 0).map((name) => [name, world.risk(deal.clause(name))] as const),
    ['underwritingLoss', risk] as const,
    ['counterpartyLoss', world.risk(deal.counterpartyLoss)] as const,
  ];
  return {
    solved: deal.value,
    expected: { loss: world.parts.meanLoss, ...means, counterpartyLoss: world.mean(deal.counterpartyLoss) },
    underwritingLoss: {
      mean,
      standardDeviation: finiteOrNull(Math.sqrt(world.variance(deal.underwritingLoss))),
      var995,
      es995: world.shortfall(deal.underwritingLoss, risk, 0.995),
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
