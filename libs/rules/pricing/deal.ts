import { rootOf } from '#rules/statistics';
import { cannotPrice } from './model.js';
import { carrierLoss, type Plan, type Settlement } from './plan.js';
import type { Request, Target } from './request.js';
import type { Structure } from './structure.js';
import type { Line, World } from './expectations.js';

const TIMED = ['reinstatementPremium', 'profitCommission', 'brokerage'];

/** One plan at one premium, in one world. */
export class Deal {
  readonly plan: Plan;

  constructor(
    readonly structure: Structure,
    readonly world: World,
    readonly request: Request,
    /** Of the open term, where it is not as stated. */
    readonly value?: number,
  ) {
    this.plan = structure.plan(value);
  }

  at(value: number): Deal {
    return new Deal(this.structure, this.world, this.request, value);
  }

  with(changes: Partial<Request>): Deal {
    return new Deal(this.structure, this.world, { ...this.request, ...changes }, this.value);
  }

  clause(name: keyof Settlement): Line {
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

  get underwritingLoss(): Line {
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
  get counterpartyLoss(): Line {
    const { plan, request, structure } = this;
    const subject = structure.terms.kind === 'treaty' ? Number(structure.terms.subjectPremium ?? 0) : 0;
    const fixed = (request.counterparty?.expenses ?? 0) - (request.counterparty?.premium ?? subject);
    return {
      of(losses) {
        const s = plan.settle(losses);
        return (
          losses.gross - s.cededLoss + s.premium + s.reinstatementPremium - s.commission - s.profitCommission + fixed
        );
      },
      readsGross: !plan.bearsGross,
      timed: plan.timing,
      own: plan.own,
    };
  }

  get income(): number {
    return this.world.mean(this.clause('premium')) + this.world.mean(this.clause('reinstatementPremium'));
  }

  /** Silberbush (2019): the loss at a percentile, or one full limit less the premium that it brings. */
  get capital(): number {
    const { basis, level = 0.995 } = this.request.capital ?? {};
    if (basis !== 'limit-loss') return this.world.risk(this.underwritingLoss).quantile(level);
    const { terms } = this.structure;
    if (terms.kind !== 'treaty' || terms.limit === undefined)
      throw cannotPrice('capital.basis: The contract has no limit. Use percentile.');
    const counted = Number(terms.limit) + Number(terms.aggregateDeductible ?? 0);
    const s = this.plan.settle({ gross: counted, counted });
    return s.cededLoss - s.premium - s.reinstatementPremium;
  }

  solve(target: Target, wanted: number): Deal {
    const shortOf = (deal: Deal): number => {
      if (target === 'expectedPremium') return wanted - deal.income;
      if (target === 'lossRatio') return this.world.mean(deal.clause('cededLoss')) - wanted * deal.income;
      const mean = this.world.mean(deal.underwritingLoss);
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
    const f = (value: number): number => shortOf(this.at(value));
    const scale = this.world.parts.meanLoss + Math.abs(this.request.expenses ?? 0);
    let high = 16 * scale;
    while (f(high) > 0) if ((high *= 16) > 1e18) return Infinity;
    for (let low = high / 2; low > 1e-12 * scale; high = low, low /= low > scale / 100 ? 1.25 : 8)
      if (f(low) > 0) return rootOf(f, low, high);
    const atNothing = f(0);
    if (atNothing >= 0) return atNothing === 0 ? 0 : rootOf(f, 0, high);
    if (this.structure.open === 'premium' && this.structure.terms.kind === 'treaty') return -Infinity;
    for (let low = -scale; low > -1e4 * scale; low *= 8) if (f(low) > 0) return rootOf(f, low, 0);
    return -Infinity;
  }
}
