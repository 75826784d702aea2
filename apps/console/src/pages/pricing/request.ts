import { answerOf, api, type Body, refusal } from '../../api';
import { TERMS } from '../../declared';
import { numberOf } from '../../format';
import type { Field, Values } from '../../parts/fields';
import type { Terms } from '../terms/catalogue';
import { type Clause, clausesOf } from '../terms/clauses';
import { changesOf, type Drafts, termsOf } from '../terms/drafts';

/** What the page prices: the losses, the plan on the screen, and then those that are kept beside it. */
export interface Pricing {
  model: Values;
  plans: [Drafts, ...Drafts[]];
}

export const MODEL: Field[] = [
  { name: 'model.frequency.mean', label: 'Claims in a term' },
  { name: 'model.frequency.variance', label: 'Their variance', hint: 'As their mean' },
  { name: 'family', label: 'Severity', options: ['lognormal', 'gamma'] },
  { name: 'model.severity.mean', label: 'Mean claim' },
  { name: 'model.severity.cv', label: 'Its coefficient of variation' },
  { name: 'expenses', label: 'Expenses and profit' },
];

/** The clauses of a kind that bear on the price, but for the term that is solved for. */
export function pricedClauses(kind: string): Clause[] {
  const priced = TERMS.kinds[kind]!.filter(({ unpriced }) => !unpriced);
  return clausesOf(kind)
    .map(({ title, boxes }) => ({ title, boxes: boxes.filter((box) => priced.includes(box)) }))
    .filter(({ boxes }) => boxes.length > 0);
}

const LOSSES: Values = {
  'model.frequency.mean': '100',
  family: 'lognormal',
  'model.severity.mean': '10,500',
  'model.severity.cv': '4.7',
};

/** By kind. A contract's own lines are priced once it is recorded, or from a file. */
export const START: Record<string, Pricing> = {
  retro: {
    model: { ...LOSSES, expenses: '280,000' },
    plans: [
      {
        standardPremium: '1,500,000',
        lossConversionFactor: '1.1',
        taxMultiplier: '1.04',
        minimumPremiumFactor: '72%',
        maximumPremiumFactor: '115%',
        accidentLimit: '100,000',
      },
    ],
  },
  'large-deductible': {
    model: { ...LOSSES, expenses: '150,000' },
    plans: [{ deductible: '100,000', aggregateLimit: '1,200,000' }],
  },
  treaty: {
    model: { ...LOSSES, expenses: '20,000' },
    plans: [{ retention: '100,000', limit: '400,000', reinstatements: [['100%'], ['100%']] }],
  },
};

/** Has the server read what was typed. What a whole contract would lack is no fault here. */
async function readTerms(kind: string, drafts: Drafts): Promise<Terms> {
  const typed = termsOf(
    pricedClauses(kind).flatMap(({ boxes }) => boxes),
    drafts,
  );
  const { terms, unread } = await answerOf(api.POST('/v1/trial', { body: { terms: { kind, ...typed }, losses: [] } }));
  if (unread.length > 0) throw refusal('The terms cannot be read.', unread);
  return terms;
}

export async function requestOf(kind: string, { model: values, plans }: Pricing): Promise<Body<'price'>> {
  const [contract, ...kept] = (await Promise.all(plans.map((drafts) => readTerms(kind, drafts)))) as [
    Terms,
    ...Terms[],
  ];
  const premium = contract.swing ? 'swing.basic' : 'premium';
  const mean = numberOf(values['model.frequency.mean']) ?? '';
  const variance = numberOf(values['model.frequency.variance']);
  const model = {
    frequency: variance
      ? { family: 'negative-binomial' as const, mean, variance }
      : { family: 'poisson' as const, mean },
    severity: {
      family: values.family as 'lognormal',
      mean: numberOf(values['model.severity.mean']),
      cv: numberOf(values['model.severity.cv']),
    },
  };
  return {
    ...(values.fit ? { fit: { contracts: values.fit.split('\n') } } : { model }),
    contract,
    expenses: numberOf(values.expenses),
    solve: { for: kind === 'retro' ? 'basicPremium' : premium },
    alternatives: kept.map((other, i) => ({
      name: `Kept ${i + 1}`,
      changes: changesOf(contract, other),
      match: 'expectedUnderwritingLoss',
    })),
    diagrams: true,
    // Few enough to answer while one waits. The errors are shown.
    numerics: { scenarios: 50_000 },
  };
}
