import { boxesOf, type Term, termsOfKind, wholeOf } from './catalogue';

/** The terms that belong together in a wording. Any other term is a clause of its own, under its label. */
const TOGETHER: Record<string, string[]> = {
  'Our side and share': ['side', 'share'],
  Premium: ['premium', 'subjectPremium', 'rate'],
  'Basic premium': ['basicPremium', 'basicPremiumFactor'],
  'Loss conversion and tax': ['lossConversionFactor', 'taxMultiplier', 'taxRate'],
  'Least and most premium': ['minimumPremium', 'minimumPremiumFactor', 'maximumPremium', 'maximumPremiumFactor'],
  'Accident limit': ['accidentLimit', 'excessLossPremium', 'excessLossFactor'],
  'Least and most losses': ['minimumRatableLoss', 'maximumRatableLoss', 'coverageLimit'],
  Deductible: ['deductible', 'disappearsAt'],
  'Each risk': ['riskRetention', 'riskLimit', 'risk'],
  'Each occurrence': ['retention', 'limit'],
  Aggregates: ['aggregateDeductible', 'aggregateLimit', 'aggregateDeductibleRatio', 'aggregateLimitRatio'],
  Reinstatements: ['reinstatements', 'unlimitedReinstatements', 'reinstatementTime', 'reinstatementBasis'],
  Broker: ['broker', 'brokerage'],
  Schedule: ['firstValuation', 'valuationEveryMonths', 'adjustments'],
  'Which losses count': ['lossBasis', 'alae', 'incurredFromAdjustment', 'coverBasis'],
};

export interface Clause {
  title: string;
  boxes: Term[];
}

export function clausesOf(kind: string): Clause[] {
  const all = termsOfKind(kind);
  const titleOf = ({ name }: Term): string =>
    Object.keys(TOGETHER).find((title) => TOGETHER[title]!.includes(name)) ??
    all.find((term) => term.name === wholeOf(name))!.label;
  const boxes = boxesOf(all);
  return [...new Set(boxes.map(titleOf))].map((title) => ({
    title,
    boxes: boxes.filter((box) => titleOf(box) === title),
  }));
}

export interface Start {
  label: string;
  kind: string;
  /** Each brings its whole clause. */
  terms: string[];
}

const TREATY = ['side', 'premium', 'match'];
const LAYER = [...TREATY, 'retention', 'reinstatements'];

/** The usual wordings, each with the clauses that it usually has. Any other clause can be added. */
export const STARTS: Record<string, Start> = {
  retro: {
    label: 'Retro policy',
    kind: 'retro',
    terms: ['standardPremium', 'basicPremium', 'taxMultiplier', 'minimumPremium', 'accidentLimit'],
  },
  'large-deductible': {
    label: 'Large deductible',
    kind: 'large-deductible',
    terms: ['deductible', 'aggregateLimit', 'taxMultiplier'],
  },
  'quota-share': { label: 'Quota share', kind: 'treaty', terms: [...TREATY, 'cedingCommission'] },
  'sliding-scale': {
    label: 'Quota share with a sliding scale',
    kind: 'treaty',
    terms: [...TREATY, 'cedingCommission', 'slidingScale'],
  },
  surplus: { label: 'Surplus', kind: 'treaty', terms: [...TREATY, 'cession', 'cedingCommission'] },
  'excess-of-loss': { label: 'Excess of loss, for each occurrence', kind: 'treaty', terms: LAYER },
  'per-risk': { label: 'Excess of loss, for each risk', kind: 'treaty', terms: [...TREATY, 'riskRetention'] },
  swing: { label: 'Swing-rated excess of loss', kind: 'treaty', terms: ['side', 'swing', 'retention', 'match'] },
  'stop-loss': { label: 'Stop loss', kind: 'treaty', terms: [...TREATY, 'aggregateLimit'] },
  custom: { label: 'Lines of its own', kind: 'custom', terms: ['lines', 'values', 'columns', 'facts'] },
};
