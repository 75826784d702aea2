import { rootOf } from '#rules/statistics';
import { cannotPrice } from './model.js';
import { carrierLoss, type Plan, type Settlement } from './plan.js';
import type { Request, Target } from './request.js';
import type { Structure } from './structure.js';
import type { Expectations, UncertainAmount } from './expectations.js';

const TIMED = ['reinstatementPremium', 'profitCommission', 'brokerage'];

/** One plan at one premium, under one approximation of the loss model. */
export class Deal {
  readonly plan: Plan;

  constructor(
    readonly structure: Structure,
    readonly expectations: Expectations,
    readonly request: Request,
    /** Of the open term, where it is not as stated. */
    readonly value?: number,
  ) {
    this.plan = structure.plan(value);
  }

  at(value: number): Deal {
    return new Deal(this.structure, this.expectations, this.request, value);
  }

  with(changes: Partial<Request>): Deal {
    return new Deal(this.structure, this.expectations, { ...this.request, ...changes }, this.value);
  }

  clause(name: keyof Settlement): UncertainAmount {
    const { plan } = this;
    const isOwn =
      name === 'premium' || name === 'ownLines' || (name === 'cededLoss' && plan.own?.cededLoss !== undefined);
    const own = isOwn ? plan.own : undefined;
    return {
      of: (losses) => plan.settle(losses)[name],
      readsGross: plan.bearsGross && name === 'cededLoss',
      timed: own || TIMED.includes(name) ? plan.timing : undefined,
      own,
    };
  }

  get underwritingLoss(): UncertainAmount {
    const { plan } = this;
    const { expenses = 0 } = this.request;
    return {
      of: (losses) => carrierLoss(plan.settle(losses)) + expenses,
      readsGross: plan.bearsGross,
      timed: plan.timing,
      own: plan.own,
    };
  }

  /** What the losses and the contract cost the insured or cedant, less any premium of its own. */
  get counterpartyLoss(): UncertainAmount {
    const { plan, request, structure } = this;
    const subject = structure.terms.kind === 'treaty' ? Number(structure.terms.subjectPremium ?? 0) : 0;
    const fixed = (request.counterparty?.expenses ?? 0) - (request.counterparty?.premium ?? subject);
    return {
      of(losses) {
        const settlement = plan.settle(losses);
        return (
          losses.gross -
          settlement.cededLoss +
          settlement.premium +
          settlement.reinstatementPremium -
          settlement.commission -
          settlement.profitCommission +
          fixed
        );
      },
      readsGross: !plan.bearsGross,
      timed: plan.timing,
      own: plan.own,
    };
  }

  get income(): number {
    return this.expectations.mean(this.clause('premium')) + this.expectations.mean(this.clause('reinstatementPremium'));
  }

  /** Silberbush (2019): the loss at a percentile, or one full limit less the premium that it brings. */
  get capital(): number {
    const { basis, level = 0.995 } = this.request.capital ?? {};
    if (basis !== 'limit-loss') return this.expectations.risk(this.underwritingLoss).quantile(level);
    const { terms } = this.structure;
    if (terms.kind !== 'treaty' || terms.limit === undefined)
      throw cannotPrice('capital.basis: The contract has no limit. Use percentile.');
    const deductible =
      terms.aggregateDeductible ?? Number(terms.aggregateDeductibleRatio ?? 0) * Number(terms.subjectPremium ?? 0);
    const counted = (Number(terms.limit) + Number(deductible)) / this.plan.cession;
    const settlement = this.plan.settle({ gross: counted, counted });
    return settlement.cededLoss - settlement.premium - settlement.reinstatementPremium;
  }

  solve(target: Target, wanted: number): Deal {
    const shortOf = (deal: Deal): number => {
      if (target === 'expectedPremium') return wanted - deal.income;
      if (target === 'lossRatio') return this.expectations.mean(deal.clause('cededLoss')) - wanted * deal.income;
      const mean = this.expectations.mean(deal.underwritingLoss);
      return target === 'returnOnCapital' ? mean + wanted * Math.max(deal.capital, 0) : mean - wanted;
    };
    const value = this.leastWhere(shortOf);
    if (Number.isFinite(value) && target === 'returnOnCapital' && this.at(value).capital <= 0) {
      throw cannotPrice(
        'solve: At that percentile the contract needs no capital, so it has no return on it. Give another capital.basis or level.',
      );
    }
    if (Number.isFinite(value)) return this.at(value);
    const why =
      value > 0
        ? 'The premium cannot get high enough. Raise the maximum'
        : 'Every premium gives more. Lower any minimum';
    throw cannotPrice(`solve: No ${this.structure.open} gives ${target} of ${wanted}. ${why}, or change the target.`);
  }

  /**
   * The value of the open term from which on nothing is short, or an infinity if something always or never is.
   * It looks from above, as a capped treaty is also in balance at no premium at all.
   */
  leastWhere(shortOf: (deal: Deal) => number): number {
    const shortAt = (value: number): number => shortOf(this.at(value));
    const scale = this.expectations.parts.meanLoss + Math.abs(this.request.expenses ?? 0);
    let high = 16 * scale;
    while (shortAt(high) > 0) {
      high *= 16;
      if (high > 1e18) return Infinity;
    }
    let low = high / 2;
    while (low > 1e-12 * scale) {
      if (shortAt(low) > 0) return rootOf(shortAt, low, high);
      high = low;
      // Short steps among likely premiums, and long ones far below them.
      low /= low > scale / 100 ? 1.25 : 8;
    }
    const atNothing = shortAt(0);
    if (atNothing >= 0) return atNothing === 0 ? 0 : rootOf(shortAt, 0, high);
    if (this.structure.open === 'premium' && this.structure.terms.kind === 'treaty') return -Infinity;
    for (let low = -scale; low > -1e4 * scale; low *= 8) if (shortAt(low) > 0) return rootOf(shortAt, low, 0);
    return -Infinity;
  }
}
