import { type Agreement, figuresOf, rate, taxOf, type Terms } from '#rules/rating';
import type { Cover } from './cover.js';
import { clamp, type Plan, type Settlement } from './plan.js';

/** premium = clamp((basic + extra + conversion × ratable) × tax, minimum, maximum), for either kind of policy. */
export interface PolicyFactors {
  basic: number;
  /** The excess loss premium and the development premium. */
  extra: number;
  conversion: number;
  tax: number;
  minimum: number;
  maximum: number;
  development: number;
  minimumRatable: number;
  maximumRatable: number;
  coverageLimit: number;
}

type PolicyTerms = Exclude<Terms, { kind: 'treaty' }>;

export function policyFactors(agreement: Agreement<PolicyTerms>, adjustment: number): PolicyFactors {
  const { terms } = agreement;
  const open = {
    basic: 0,
    extra: 0,
    minimum: -Infinity,
    maximum: Infinity,
    development: 1,
    minimumRatable: 0,
    coverageLimit: Infinity,
  };
  const conversion = Number(terms.lossConversionFactor ?? 1);
  if (terms.kind === 'large-deductible') {
    return {
      ...open,
      conversion,
      tax: Number(terms.taxMultiplier ?? 1),
      maximumRatable: Number(terms.aggregateLimit ?? Infinity),
    };
  }
  // The lines that no loss moves are taken from the rating itself, with its schedules, audits and cancellations.
  const lines = figuresOf(rate({ contract: agreement, claims: [], adjustment }).worksheet);
  const { multiplier } = taxOf({ ...agreement, terms });
  return {
    basic: Number(lines.basicPremium),
    extra: Number(lines.excessLossPremium) + Number(lines.developmentPremium),
    conversion,
    tax: Number(multiplier.scaled(18)) / 1e18,
    minimum: Number(lines.shortRateMinimum ?? lines.minimumPremium ?? -Infinity),
    maximum: Number(lines.maximumPremium ?? Infinity),
    development: Number(terms.lossDevelopmentFactors?.[adjustment - 1] ?? 1),
    minimumRatable: Number(terms.minimumRatableLoss ?? 0),
    maximumRatable: Number(terms.maximumRatableLoss ?? Infinity),
    coverageLimit: Number(terms.coverageLimit ?? Infinity),
  };
}

export function policyPlan(cover: Cover, f: PolicyFactors): Plan {
  return {
    cover,
    bearsGross: true,
    settle({ gross, counted }): Settlement {
      const developed = counted * f.development;
      const ratableLoss =
        clamp(developed, f.minimumRatable, f.maximumRatable) + Math.max(developed - f.coverageLimit, 0);
      const premium = clamp((f.basic + f.extra + f.conversion * ratableLoss) * f.tax, f.minimum, f.maximum);
      const tax = premium - premium / f.tax;
      return {
        cededLoss: gross,
        ratableLoss,
        premium,
        reinstatementPremium: 0,
        commission: 0,
        profitCommission: 0,
        brokerage: 0,
        tax,
      };
    },
  };
}
