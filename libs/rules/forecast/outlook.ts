import { daysBetween, Refusal, total } from '#core';
import { approximationsOf, type Losses, type Model, type Plan } from '#rules/pricing';
import type { LossBasis } from '#rules/rating';
import { develop, type Pattern } from './development.js';
import type { Exposure } from './exposure.js';
import { KnownLosses } from './known-losses.js';
import { atNodes, lognormalNodes, NODES, nodesFrom } from './nodes.js';

/** The losses at some later age, at each node. */
export interface Future {
  losses: Losses[];
  /** The same with the limited and the unlimited total drawn together, where `losses` only has each by its own rank. */
  together?: () => Losses[];
}

export function notCovered(reason: string): Refusal {
  return new Refusal('not-covered', reason);
}

/** The part of the ultimate that has emerged by an age. Before the first age it rises evenly from nothing. */
function emerged(pattern: Pattern, age: number): number {
  return age === Infinity ? 1 : Math.min(1, age / pattern.ages[0]!) / develop(pattern, 1, age, Infinity).factor;
}

/** Fewer claims of the same kind, or else smaller totals. */
function partOf(model: Model, part: number): { model: Model; scale: number } {
  const { frequency } = model;
  if (!frequency || frequency.family === 'fixed') return { model, scale: part };
  const size =
    frequency.family === 'poisson'
      ? Infinity
      : (frequency.size ?? frequency.mean ** 2 / (frequency.variance! - frequency.mean));
  return {
    model: { ...model, frequency: { family: 'negative-binomial', mean: part * frequency.mean, size } },
    scale: 1,
  };
}

/** At each node, the sums of a contract's own lines, each by its own rank. One that falls with the losses runs backwards. */
function sumsByRank(scenarios: readonly Losses[], scale: number): number[][] {
  const meanLoss = total(scenarios, ({ gross }) => gross) / scenarios.length;
  const columns = scenarios[0]!.sums!.map((_, i) => {
    const direction = total(scenarios, ({ gross, sums }) => (gross - meanLoss) * sums![i]!) < 0 ? -1 : 1;
    return atNodes(scenarios.map(({ sums }) => scale * sums![i]!).sort((a, b) => direction * (a - b)));
  });
  return Array.from({ length: NODES }, (_, k) => columns.map((column) => column[k]!));
}

/** Paid losses stop at the ultimate, unless more than that has been paid already. */
function cappedAtUltimate(paid: Losses, ultimate: Losses, paidSoFar: Losses): Losses {
  if (paid.counted <= ultimate.counted) return paid;
  return paidSoFar.counted > ultimate.counted ? paidSoFar : ultimate;
}

/** What one contract's losses may come to, given those known. */
export class Outlook {
  /** What the ultimate is developed from. */
  readonly basis: LossBasis;

  constructor(
    private readonly exposure: Exposure,
    private readonly plan: Plan,
    private readonly seed: number,
  ) {
    const { known, group } = exposure;
    this.basis =
      group.development?.basis ??
      (known.incurred && (known.incurred.pattern ?? !known.paid?.pattern) ? 'incurred' : 'paid');
  }

  /** The same losses under the plan of another adjustment, whose own lines may add them up differently. */
  under(plan: Plan): Outlook {
    return plan.own ? new Outlook(this.exposure, plan, this.seed) : this;
  }

  known(basis: LossBasis): KnownLosses | undefined {
    const known = this.exposure.known[basis];
    return known ? new KnownLosses(this.plan, this.exposure.agreement.terms, known) : undefined;
  }

  /** Whether the assumptions say how losses on this basis grow. */
  sees(basis: LossBasis): boolean {
    return basis === this.basis || this.exposure.known[basis]?.pattern !== undefined;
  }

  at(toAge: number, basis = this.basis): Future {
    const future = this.develop(toAge, basis);
    if (basis === this.basis || basis !== 'paid') return future;
    // The two bases develop apart, but no more is paid than the ultimate.
    const ultimate = this.develop(Infinity, this.basis).losses;
    const paidSoFar = this.known(basis)!.now;
    return { losses: future.losses.map((paid, k) => cappedAtUltimate(paid, ultimate[k]!, paidSoFar)) };
  }

  private develop(toAge: number, basis: LossBasis): Future {
    const { group, age, valuation } = this.exposure;
    const known = this.known(basis);
    const pattern = this.exposure.known[basis]?.pattern;
    if (!known)
      throw notCovered(`Its loss run has no ${basis} amounts. Import one that has, or develop the other basis.`);
    if (group.development && !pattern) {
      throw notCovered(
        `Nothing tells how its ${basis} losses develop. A triangle needs two contracts with losses at two ages. State ${basis} factors.`,
      );
    }
    if (group.model) {
      const toEmerge = pattern
        ? this.inForce * (emerged(pattern, toAge) - emerged(pattern, age))
        : this.earned(toAge) - this.earned(age);
      return this.modelled(known, toEmerge);
    }
    if (!valuation)
      throw notCovered('No loss run values it, so there is nothing to develop. Import one, or give its group a model.');
    if (age < pattern!.ages[0]!)
      throw notCovered(
        `It is ${age} months old, and the development starts at ${pattern!.ages[0]}. State factors from an earlier age, or a model.`,
      );
    const { factor, cv } = develop(pattern!, known.now.gross, age, toAge);
    return { losses: Array.from(lognormalNodes(factor, cv), (each) => known.grown(each)) };
  }

  /** The part of the term that a cancellation leaves. */
  private get inForce(): number {
    const { terms, cancellation } = this.exposure.agreement;
    return (
      daysBetween(terms.effective, cancellation?.date ?? terms.expiry) / daysBetween(terms.effective, terms.expiry)
    );
  }

  private earned(age: number): number {
    const { effective, expiry } = this.exposure.agreement.terms;
    return Math.min(this.inForce, age / Math.max(1, Math.round(daysBetween(effective, expiry) / 30.4375)));
  }

  /** Bornhuetter and Ferguson: what is known, and the model's part that has yet to emerge. */
  private modelled(known: KnownLosses, part: number): Future {
    const { plan, exposure } = this;
    if (part < 1e-9) return { losses: atNodes([known.now]) };
    const { model, scale } = partOf(exposure.group.model!, part * this.size());
    const numerics = { seed: this.seed, scenarios: 10_000, points: 2 ** 14 };
    const { parts } = approximationsOf(model, plan, numerics, () => 0).main;
    const counted = nodesFrom(parts.counted());
    const gross = parts.whole ? counted : nodesFrom(parts.gross());
    const sums = plan.own?.readsEach ? sumsByRank(parts.scenarios(), scale) : [];
    const together = (): Losses[] =>
      atNodes(parts.scenarios().toSorted((a, b) => a.gross - b.gross)).map((drawn, k) => {
        const drawnSums = drawn.sums?.map((sum) => scale * sum);
        return known.plus(scale * gross[k]!, scale * Math.min(drawn.counted, gross[k]!), drawnSums);
      });
    return {
      losses: Array.from(counted, (each, k) => known.plus(scale * gross[k]!, scale * each, sums[k])),
      together: plan.bearsGross && (!parts.whole || sums.length > 0) ? together : undefined,
    };
  }

  private size(): number {
    const { group, agreement } = this.exposure;
    if (group.modelPremium === undefined) return 1;
    const { terms, audit } = agreement;
    const written =
      terms.kind === 'retro'
        ? (terms.standardPremium ?? terms.states!.reduce((sum, state) => sum + Number(state.standardPremium), 0))
        : undefined;
    const premium = audit?.premium ?? (terms.kind === 'treaty' ? terms.subjectPremium : written);
    if (premium === undefined)
      throw notCovered(
        'It has no standard or subject premium to scale the model by. Give it a group without modelPremium.',
      );
    // An audit gives the premium for the time in force, and the model is for a whole term.
    const partOfTerm = audit && this.inForce !== 0 ? this.inForce : 1;
    return Number(premium) / group.modelPremium / partOfTerm;
  }
}
