import { addDays, daysBetween, monthsBegun } from '#core';
import type { Agreement, Figures, Terms } from '#rules/rating';
import { Cover } from './cover.js';
import { clamp, type Plan, type Settlement } from './plan.js';

type TreatyTerms = Extract<Terms, { kind: 'treaty' }>;

function interpolate(points: readonly number[][], x: number): number {
  const next = points.findIndex((point) => x <= point[0]!);
  if (next <= 0) return points.at(next)![1]!;
  const [from, to] = [points[next - 1]!, points[next]!];
  return from[1]! + ((to[1]! - from[1]!) * (x - from[0]!)) / (to[0]! - from[0]!);
}

/** The part of the term that is left, by the day on which a loss falls. */
function timeLeft({ effective, expiry, reinstatementTime }: TreatyTerms): (elapsed: number) => number {
  const between = reinstatementTime === 'days' ? daysBetween : monthsBegun;
  const days = daysBetween(effective, expiry);
  const left: number[] = [];
  return (elapsed) => {
    const day = Math.floor(elapsed * days);
    return (left[day] ??= between(addDays(effective, day), expiry) / between(effective, expiry));
  };
}

/** The premium for 100%, by the aggregate loss. `solved` replaces the premium, or the basic part of a swing. */
function premiumOf({ terms, audit }: Agreement<TreatyTerms>, solved?: number): (aggregate: number) => number {
  if (terms.swing) {
    const { basic = 0, loading, minimum = 0, maximum = Infinity } = terms.swing;
    const [start, slope, least, most] = [solved ?? +basic, +loading, +minimum, +maximum];
    return (aggregate) => clamp(start + slope * aggregate, least, most);
  }
  const rated = Math.max(
    Number(audit?.premium ?? terms.subjectPremium) * Number(terms.rate ?? 1),
    Number(terms.minimumPremium ?? 0),
  );
  const premium = solved ?? Number(terms.premium ?? rated);
  return () => premium;
}

/** `previous` are the figures of the treaty that this one carries forward from. */
export function treatyPlan(agreement: Agreement<TreatyTerms>, solved?: number, previous: Figures = {}): Plan {
  const { terms } = agreement;
  const cover = Cover.of(terms);
  const [share, deductible] = [Number(terms.share ?? 1), Number(terms.aggregateDeductible ?? 0)];
  const rates = terms.reinstatements?.map(Number);
  const limits = rates && !terms.unlimitedReinstatements ? (rates.length + 1) * cover.limit : Infinity;
  const capacity = Math.min(limits, Number(terms.aggregateLimit ?? Infinity));
  const [from, to] = [Number(terms.corridor?.from ?? 0), Number(terms.corridor?.to ?? 0)];
  const [kept, cap] = [Number(terms.corridor?.share ?? 1), terms.lossRatioCap && Number(terms.lossRatioCap)];
  const scale = terms.slidingScale?.map((point) => point.map(Number));
  const [flat, broker] = [Number(terms.cedingCommission ?? 0), Number(terms.brokerage ?? 0)];
  const [profitShare, margin] = [
    Number(terms.profitCommission?.share ?? 0),
    Number(terms.profitCommission?.margin ?? 0),
  ];
  const [lossIn, deficitIn] = [Number(previous.lossCarriedOut ?? 0), Number(previous.deficitCarriedOut ?? 0)];
  const whole = premiumOf(agreement, solved);

  const aggregateOf = (counted: number): number => clamp(counted - deductible, 0, capacity);
  const reinstated = (counted: number): number => {
    const used = aggregateOf(counted) / cover.limit;
    let charge = 0;
    for (let k = 0; rates && k < rates.length && k < used; k++) {
      charge += rates[k]! * Math.min(used - k, terms.unlimitedReinstatements && k === rates.length - 1 ? Infinity : 1);
    }
    return charge;
  };
  return {
    cover,
    bearsGross: false,
    timing: terms.reinstatementTime && { reinstated, left: timeLeft(terms) },
    settle(losses): Settlement {
      const ratableLoss = aggregateOf(losses.counted);
      const premium = share * whole(ratableLoss);
      const ours = share * ratableLoss;
      const net = ours - kept * clamp(ours - from * premium, 0, (to - from) * premium);
      const cededLoss = cap ? Math.min(net, cap * premium) : net;
      const reinstatementPremium = premium * (losses.reinstated ?? reinstated(losses.counted));
      const commission = premium && premium * (scale ? interpolate(scale, (cededLoss + lossIn) / premium) : flat);
      const income = premium + reinstatementPremium;
      const profitCommission = profitShare * Math.max(income * (1 - margin) - cededLoss - commission - deficitIn, 0);
      return {
        cededLoss,
        ratableLoss,
        premium,
        reinstatementPremium,
        commission,
        profitCommission,
        brokerage: broker * income,
        tax: 0,
      };
    },
  };
}
