import { Currency, messageOf, Refusal, total } from '#core';
import { carrierLoss, type Plan, planOf, type Settlement, ULTIMATE } from '#rules/pricing';
import { CannotRate } from '#rules/rating';
import { accountOf, commissionIn, settlementsAt, sideOf, totalsAt } from './billing.js';
import { Borne } from './borne.js';
import type { Exposure, Options } from './exposure.js';
import { deviationOf, meanOf, type Nodes, nodesOf, quantilesOf, scaled, tailOf } from './nodes.js';
import { Outlook } from './outlook.js';
import type { Projected, RiskFigures } from './projected.js';
import { type Future, notCovered } from './source-outlook.js';
import { tableOf } from './table.js';
import { unexpiredAfter } from './term.js';

type Forecast = Projected['forecast'];

function riskOf(nodes: Nodes): RiskFigures {
  const { threshold, mean } = tailOf(nodes, 0.995);
  return { mean: meanOf(nodes), standardDeviation: deviationOf(nodes), var995: threshold, es995: mean };
}

/** Losses are ultimate. Premium and commission stop where the schedule does. */
function finalSettlements(exposure: Exposure, plan: Plan, outlook: Outlook, settled: Settlement[]): Settlement[] {
  const { agreement, next, last, lastBilled } = exposure;
  const final = next ? last?.rated : lastBilled;
  if (final) {
    const { figures } = final;
    const line = (name: string): number => Number(figures[name] ?? 0);
    const premium = Number(figures.premium ?? figures.total ?? 0);
    const ownLines = sideOf(agreement.terms) * (final.total - Number(figures.total ?? premium));
    const fixed = {
      ratableLoss: line('limitedLosses'),
      premium: premium + ownLines,
      ownLines,
      tax: premium - premium / (plan.factors?.tax ?? 1),
      reinstatementPremium: line('reinstatementPremium'),
      commission: line('commission'),
      profitCommission: line('profitCommission'),
      brokerage: line('brokerage'),
    };
    return settled.map((settlement) => ({ ...settlement, ...fixed }));
  }
  if (!last) return settled;
  const struck = settlementsAt(exposure, outlook, last);
  if (!struck)
    throw notCovered(
      plan.own?.bases.has('mixed')
        ? 'One of its sums reads both paid and incurred amounts, which are developed apart. Sum each on its own.'
        : 'Nothing tells how the basis of its last adjustment develops. State factors for both incurred and paid losses.',
    );
  return struck.map((settlement, k) => ({ ...settlement, cededLoss: settled[k]!.cededLoss }));
}

/** One contract's figures, in the reporting currency. */
class Projection {
  private readonly plan: Plan;
  private readonly side: number;
  private readonly outlook: Outlook;
  private readonly future: Future;
  private readonly final: Settlement[];
  private readonly borne: Borne;
  private readonly premium: number;
  /** A large deductible's, which the ledger does not bill. */
  private readonly ownPremium: number;

  constructor(
    private readonly exposure: Exposure,
    private readonly options: Options,
  ) {
    const { agreement, group, rate } = exposure;
    this.plan = planOf(agreement, ULTIMATE, exposure.previous);
    this.side = sideOf(agreement.terms);
    this.outlook = new Outlook(exposure, this.plan, options);
    this.future = this.outlook.at(Infinity);
    const settled = this.future.losses.map((losses) => this.plan.settle(losses));
    this.final = finalSettlements(exposure, this.plan, this.outlook, settled);
    this.borne = new Borne(exposure, this.plan, this.outlook, this.future.losses, settled);
    this.premium = this.mean((settlement) => settlement.premium + settlement.reinstatementPremium);
    this.ownPremium = agreement.terms.kind === 'large-deductible' ? rate * (group.policyPremium ?? 0) : 0;
  }

  get projected(): Projected {
    const { exposure, outlook, borne, side, premium, ownPremium } = this;
    const { rate, agreement } = exposure;
    const { secured, ...billing } = this.billing();
    const { table, ...risks } = this.risks();
    const gross = outlook.spread(
      nodesOf((k) => rate * (this.future.losses[k]!.gross + borne.unrated[k]!)),
      'gross',
    );
    const [low99, low, high, high99] = quantilesOf(gross, [0.005, 0.05, 0.95, 0.995]) as [
      number,
      number,
      number,
      number,
    ];
    const carried = scaled(outlook.spread(borne.nodes), rate);
    return {
      forecast: {
        contract: agreement.terms.id,
        group: exposure.groupName,
        counterparty: agreement.terms.counterparty,
        valuation: exposure.valuation,
        knownLoss: rate * (outlook.known()!.gross + borne.unratedOn()),
        ultimateLoss: meanOf(gross),
        ultimateRange: { low, high, low99, high99 },
        standardError: deviationOf(gross),
        expectedPremium: side * premium + ownPremium,
        expectedCommission: side * this.mean((settlement) => settlement.commission + settlement.profitCommission),
        ...billing,
        ...risks,
      },
      ...this.unpaid(),
      premiumVolume: agreement.terms.kind === 'large-deductible' ? ownPremium : side * premium,
      strain: tailOf(carried, 0.995).threshold - meanOf(carried),
      secured,
      isCeded: side < 0,
      borne: borne.amounts,
      sources: borne.sources,
      payout: outlook.parts[0]!.payout,
      table,
    };
  }

  private nodes(of: (settlement: Settlement, k: number) => number, from = this.final): Nodes {
    return nodesOf((k) => this.exposure.rate * of(from[k]!, k));
  }

  private mean(of: (settlement: Settlement, k: number) => number): number {
    return meanOf(this.outlook.spread(this.nodes(of)));
  }

  private risks(): Pick<Forecast, 'underwritingLoss' | 'guaranteedCost'> & Pick<Projected, 'table'> {
    const { exposure, outlook, borne, side, future, plan } = this;
    const { group, rate, next, last } = exposure;
    const expenses = (group.expenses ?? 0) + ((group.expenseRatio ?? 0) * this.premium - this.ownPremium) / rate;
    const lossOf = (settlement: Settlement, k: number): number => {
      const reinsurersBrokerage = side < 0 ? settlement.brokerage : 0;
      return side * (carrierLoss(settlement) - reinsurersBrokerage) + borne.unrated[k]! + expenses;
    };
    let underwriting = this.nodes(lossOf);
    const mean = meanOf(outlook.spread(underwriting));
    if (future.together && next && !last?.rated) {
      // The drawn outcomes give the shape, and the exact ones the mean.
      const drawn = this.nodes(
        lossOf,
        future.together().map((losses) => plan.settle(losses)),
      );
      underwriting = scaled(drawn, 1, mean - meanOf(drawn));
    }
    const carried = scaled(borne.nodes, side * rate);
    const meanCarried = meanOf(outlook.spread(carried));
    const carriedNow = side * rate * borne.soFar()!;
    const exposed = this.exposedToCatastrophe();
    return {
      underwritingLoss: riskOf(outlook.spread(underwriting)),
      guaranteedCost: riskOf(scaled(outlook.spread(carried), 1, mean - meanCarried)),
      table: tableOf(
        outlook,
        scaled(underwriting, 1, -mean),
        scaled(carried, 1, -meanCarried),
        scaled(carried, exposed, -exposed * carriedNow),
      ),
    };
  }

  /** The part of the loss still to come that counts in the catastrophe module. A treaty has that of its sources. */
  private exposedToCatastrophe(): number {
    const { exposure, outlook } = this;
    if (this.options.methodOne) return exposure.group.catastrophe ? 1 : 0;
    const weights = outlook.ultimates('counted').map((nodes) => meanOf(nodes) - nodes[0]! + Number.EPSILON);
    const parts = outlook.parts.map((part, i) =>
      part.source.group.catastrophe ? weights[i]! * part.unexpiredPart(this.day) : 0,
    );
    return total(parts, (part) => part) / total(weights, (weight) => weight);
  }

  private get day(): string {
    return this.options.day ?? this.exposure.valuation ?? this.exposure.agreement.terms.effective;
  }

  private billing(): Pick<Forecast, 'billed' | 'accrued' | 'accruedEarned' | 'commissionEarned' | 'nextAdjustment'> & {
    secured: number;
  } {
    const { exposure, outlook, side } = this;
    const { agreement, rate, next, deposit = exposure.billed, billedCommission = 0 } = exposure;
    const { terms } = agreement;
    const { collateralLevel } = this.options;
    const billed = rate * (exposure.billed + side * Number(exposure.lastBilled?.figures.paidLoss ?? 0));
    const accrual = outlook.spread(this.nodes((settlement) => accountOf(terms, settlement) - billed / rate));
    // The ledger rounds each line and the forecast does not, so a difference of a few roundings counts as nothing.
    const noise = 3 * rate * Number(terms.rounding ?? 10 ** -Currency.of(terms.currency).digits);
    const withoutNoise = (amount: number): number => (Math.abs(amount) <= noise ? 0 : amount);
    const accrued = withoutNoise(meanOf(accrual));

    const earned = 1 - unexpiredAfter(agreement, this.day);
    // Instalments that are still to come count only as far as the cover has run ahead of those billed.
    const toCome = rate * (deposit - exposure.billed);
    const behind = toCome === 0 ? 0 : side * Math.max(0, side * rate * (earned * deposit - exposure.billed));
    const commission = (): number =>
      side * (rate * billedCommission - this.mean((settlement) => commissionIn(terms, settlement)));
    const totals = next ? totalsAt(exposure, outlook, next) : undefined;
    const amount = totals && withoutNoise(rate * (meanOf(outlook.spread(totals)) - exposure.billed));
    return {
      billed,
      accrued,
      accruedEarned: earned * (accrued - toCome) + behind,
      commissionEarned: terms.kind === 'treaty' ? earned * withoutNoise(commission()) : undefined,
      nextAdjustment: next && amount !== undefined ? { number: next.number, date: next.date, amount } : undefined,
      secured: withoutNoise(collateralLevel ? tailOf(accrual, collateralLevel).threshold : meanOf(accrual)),
    };
  }

  private unpaid(): Pick<Projected, 'outstanding' | 'reported' | 'unsettled'> {
    const { exposure, outlook, borne, plan } = this;
    const { rate, agreement, lastBilled } = exposure;
    const { terms } = agreement;
    const paid = plan.settle(outlook.known('paid') ?? { gross: 0, counted: 0 });
    // Under a deductible the insured's part is a receivable, not a reserve.
    const unpaid = ({ cededLoss, ratableLoss }: Settlement, unrated: number): number =>
      cededLoss +
      unrated -
      paid.cededLoss -
      borne.unratedOn('paid') -
      (terms.kind === 'large-deductible' ? Math.max(0, ratableLoss - paid.ratableLoss) : 0);
    const settles = terms.kind === 'treaty' && terms.settleLosses;
    return {
      outstanding: Math.max(
        0,
        this.mean((settlement, k) => unpaid(settlement, borne.unrated[k]!)),
      ),
      reported: Math.max(0, rate * unpaid(plan.settle(outlook.known()!), borne.unratedOn())),
      unsettled: settles ? rate * (paid.cededLoss - Number(lastBilled?.figures.paidLoss ?? 0)) : 0,
    };
  }
}

/** A contract that cannot be forecast gives its reason, and the rest go on. */
export function orReason<Result>(work: () => Result): Result | string {
  try {
    return work();
  } catch (error) {
    if (error instanceof Refusal || error instanceof CannotRate) return messageOf(error);
    throw error;
  }
}

export function projectAll(exposures: readonly Exposure[], options: Options): (Projected | string)[] {
  return exposures.map((exposure) => orReason(() => new Projection(exposure, options).projected));
}
