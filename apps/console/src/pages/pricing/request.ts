import type { Body } from '../../api';
import type { Field, Values } from '../../parts/fields';
import { changesOf, KINDS, PRICE, termsOf } from '../terms/terms';

export const MODEL: Field[] = [
  { name: 'model.frequency.mean', label: 'Claims in a term' },
  { name: 'model.frequency.variance', label: 'Their variance', hint: 'Poisson' },
  { name: 'family', label: 'Severity', options: ['lognormal', 'gamma'] },
  { name: 'model.severity.mean', label: 'Mean claim' },
  { name: 'model.severity.cv', label: 'Its coefficient of variation' },
  { name: 'fit', label: 'Or fit to these contracts', hint: 'WC-1; WC-2' },
  { name: 'expenses', label: 'Expenses and profit' },
];

/** Those with terms of their own. A contract's own lines are priced once it is recorded, or from a file. */
export const PRICED_KINDS = KINDS.filter((kind) => PRICE[kind]!.length > 0);

/** The terms that bear on the price, but for the one that is solved for. */
export const pricedTerms = (kind: string): Field[] => PRICE[kind]!.filter(({ unpriced }) => !unpriced);

export const START: Record<string, Values> = {
  retro: {
    standardPremium: '1500000',
    lossConversionFactor: '1.1',
    taxMultiplier: '1.04',
    minimumPremiumFactor: '0.72',
    maximumPremiumFactor: '1.15',
    accidentLimit: '100000',
    expenses: '280000',
  },
  'large-deductible': { deductible: '100000', aggregateLimit: '1200000', expenses: '150000' },
  treaty: { retention: '100000', limit: '400000', reinstatements: '1; 1', expenses: '20000' },
};
export const START_MODEL: Values = {
  'model.frequency.mean': '100',
  family: 'lognormal',
  'model.severity.mean': '10500',
  'model.severity.cv': '4.7',
};

/** `kept` are the values of the structures that stand beside this one. */
export function requestOf(kind: string, values: Values, kept: readonly Values[]): Body<'price'> {
  const fields = pricedTerms(kind);
  const terms = termsOf(fields, values);
  const premium = terms.swing ? 'swing.basic' : 'premium';
  const mean = values['model.frequency.mean'] ?? '';
  const variance = values['model.frequency.variance'];
  const model = {
    frequency: variance
      ? { family: 'negative-binomial' as const, mean, variance }
      : { family: 'poisson' as const, mean },
    severity: {
      family: values.family as 'lognormal',
      mean: values['model.severity.mean'],
      cv: values['model.severity.cv'],
    },
  };
  return {
    ...(values.fit ? { fit: { contracts: values.fit.split(';').map((id) => id.trim()) } } : { model }),
    contract: { kind, ...terms },
    expenses: values.expenses,
    solve: { for: kind === 'retro' ? 'basicPremium' : premium },
    alternatives: kept.map((other, i) => ({
      name: `Kept ${i + 1}`,
      changes: changesOf(fields, terms, other),
      match: 'expectedUnderwritingLoss',
    })),
    diagrams: true,
    // Few enough to answer while one waits. The errors are shown.
    numerics: { scenarios: 50_000 },
  };
}
