import { Currency, Ratio, Refusal } from '#core';
import { type Agreement, CannotRate, checkTerms, hasRisks, type PolicyFactors, type Terms } from '#rules/rating';
import { cannotPrice } from './model.js';
import type { Plan } from './plan.js';
import { planOf } from './plan-of.js';

export const SOLVABLE = ['premium', 'swing.basic', 'basicPremium'] as const;
export type Solvable = (typeof SOLVABLE)[number];
export type Stated = Record<string, unknown>;

// Pricing needs none of these. The currency is one with four decimals, so that small amounts keep theirs.
const STAND_INS = {
  id: 'priced',
  counterparty: 'priced',
  currency: 'CLF',
  effective: '2001-01-01',
  expiry: '2002-01-01',
};
const MAX_RATE_DECIMALS = 15;
const BASIC = ['basicPremium', 'basicPremiumFactor', 'basicPremiumSchedule'];
const ON_STANDARD = [
  'basicPremiumFactor',
  'basicPremiumSchedule',
  'minimumPremiumFactor',
  'maximumPremiumFactor',
  'excessLossFactor',
];

function without(stated: Stated, names: readonly string[]): Stated {
  return Object.fromEntries(Object.entries(stated).filter(([name, value]) => value !== null && !names.includes(name)));
}

/** The terms with one of them set, and those that it replaces removed. */
function withTerm(stated: Stated, term: Solvable, value: string): Stated {
  if (term === 'basicPremium') return { ...without(stated, BASIC), basicPremium: value };
  if (term === 'swing.basic') return { ...stated, swing: { ...(stated.swing as object), basic: value } };
  if (stated.kind !== 'treaty') return stated;
  // Aggregate terms that are ratios still need the subject premium.
  const hasRatios = stated.aggregateDeductibleRatio ?? stated.aggregateLimitRatio;
  return {
    ...without(stated, ['rate', 'minimumPremium', ...(hasRatios === undefined ? ['subjectPremium'] : [])]),
    premium: value,
  };
}

function openTermOf({ kind, swing }: Stated): Solvable {
  if (kind === 'retro') return 'basicPremium';
  return swing === undefined ? 'premium' : 'swing.basic';
}

function ownLineWarnings({ kind }: Terms, { own, bearsGross }: Plan): string[] {
  const warnings: string[] = [];
  if (own?.readsAlae) warnings.push('The model has no ALAE or recoveries of its own, so the lines read them as 0.');
  if (kind === 'custom' && bearsGross) {
    warnings.push('We are taken to bear every loss, as under a policy. If not, say what we bear in a line cededLoss.');
  }
  return warnings;
}

/** A contract as it is priced: the ledger's terms, of which the names, the dates and one premium may be left open. */
export class Structure {
  readonly terms: Terms;
  /** The term that a premium is found for. */
  readonly open: Solvable;
  readonly factors?: PolicyFactors<number>;
  readonly warnings: string[] = [];
  /** Whether the open term was given a value. */
  readonly isPriced: boolean;
  private readonly stated: Stated;
  private readonly asStated: Plan;

  constructor(given: Stated, place: string, solveFor?: Solvable, history: Omit<Agreement<Terms>, 'terms'> = {}) {
    const stated = (this.stated = without(given, []));
    const has = (...names: string[]): boolean => names.some((name) => stated[name] !== undefined);
    this.open = openTermOf(stated);
    const hasPremium = has('premium', 'subjectPremium', 'swing') || [stated.facts].flat().includes('subjectPremium');
    this.isPriced = stated.kind === 'retro' ? has(...BASIC) : stated.kind !== 'treaty' || hasPremium;
    const filled = { ...STAND_INS, ...(this.isPriced ? stated : withTerm(stated, this.open, '0')) };
    const needsNoStandard = stated.kind === 'retro' && !has('standardPremium', 'states', ...ON_STANDARD);
    const checked = checkTerms(needsNoStandard ? { ...filled, standardPremium: '1' } : filled);
    if ('faults' in checked) {
      const faults = checked.faults.map(({ term, message }) => ({
        message: `${place}${term ? `.${term}` : ''}: ${message}`,
      }));
      throw new Refusal('invalid-input', 'The request is not valid.', faults);
    }
    const terms = (this.terms = checked.value);
    if (solveFor && solveFor !== this.open)
      throw cannotPrice(`solve.for: These terms have no ${solveFor}. Solve for ${this.open}.`);
    try {
      this.asStated = planOf({ ...history, terms });
    } catch (error) {
      throw error instanceof CannotRate ? cannotPrice(`${place}: ${error.message}`) : error;
    }
    this.factors = this.asStated.factors;
    if (!this.isPriced && !solveFor)
      this.warnings.push(`The ${place} has no ${this.open}, so it is taken as 0. Give it, or solve for it.`);
    if (terms.alae === 'outside' || terms.alae === 'pro-rata')
      this.warnings.push(`The model has no ALAE of its own, so ALAE that counts ${terms.alae} is not priced.`);
    if (hasRisks(terms)) this.warnings.push('Each loss of the model is taken as one risk in an occurrence of its own.');
    if (has('carryForwardFrom')) this.warnings.push('Nothing is taken as carried forward from the previous treaty.');
    this.warnings.push(...ownLineWarnings(terms, this.asStated));
  }

  /** With the open term as stated, or at a value. */
  plan(value?: number): Plan {
    return value === undefined ? this.asStated : this.asStated.at(value);
  }

  /** The terms as they can be recorded, once they have a name, a counterparty, a currency and dates. */
  termsAt(value: number | undefined): Stated {
    if (value === undefined) return this.stated;
    const { digits } = Currency.of(this.terms.currency);
    const base = this.ratedOn;
    if (base === undefined) return withTerm(this.stated, this.open, value.toFixed(digits));
    // Enough decimals for the rate to give the premium to the cent.
    const rate = (value / base).toFixed(Math.min(MAX_RATE_DECIMALS, digits + 1 + Math.ceil(Math.log10(base + 1))));
    return { ...this.stated, rate: Ratio.of(rate).toString() };
  }

  /** The subject premium, if the premium is a rate on that. An adjustment of it then still moves the bill. */
  get ratedOn(): number | undefined {
    const { terms, open } = this;
    if (terms.kind !== 'treaty' || open !== 'premium' || this.stated.premium !== undefined) return undefined;
    return Number(terms.subjectPremium ?? 0) || undefined;
  }
}
