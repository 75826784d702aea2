import { type Day, daysBetween, Refusal, total } from '#core';
import { approximationsOf, Cover, type Losses, type Model, type Plan } from '#rules/pricing';
import type { LossBasis, Terms } from '#rules/rating';
import { emerged, growthOf, oneYearPart, type Pattern } from './development.js';
import type { Prior, Source } from './exposure.js';
import { KnownLosses } from './known-losses.js';
import { atNodes, lognormalNodes, meanOf, NODES, type Nodes, nodesFrom, quantilesOf, scaled } from './nodes.js';
import { type Passage, through } from './passage.js';
import { exposureBase, unexpiredAfter } from './term.js';

/** The losses at some later age, at each node. */
export interface Future {
  losses: Losses[];
  /** The same with the limited and the unlimited total drawn together, where `losses` only has each by its own rank. */
  together?: () => Losses[];
}

export function notCovered(reason: string): Refusal {
  return new Refusal('not-covered', reason);
}

export function basisOf({ known, group }: Pick<Source, 'known' | 'group'>): LossBasis {
  return (
    group.development?.basis ??
    (known.incurred && (known.incurred.pattern ?? !known.paid?.pattern) ? 'incurred' : 'paid')
  );
}

/** The losses by whose size a source's error is measured. */
export function amountOf({ amounts, known }: Pick<Source, 'amounts' | 'known'>, basis: LossBasis): number {
  return amounts?.[basis] ?? total(known[basis]?.occurrences ?? [], ({ loss, alae }) => loss + alae);
}

/** A contract without claims may stay so. That is given a chance of a quarter, and the rest is a shifted lognormal. */
function perhapsNone(mean: number, cv: number): Nodes {
  const nodes = lognormalNodes(1, cv);
  const [quarter] = quantilesOf(nodes, [0.25]);
  const shape = nodes.map((value) => Math.max(0, value - quarter!));
  return scaled(shape, mean / meanOf(shape));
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

const MOST_YEARS = 100;

/** What the losses of one source may come to under a contract's terms, given those known. */
export class SourceOutlook {
  /** What the ultimate is developed from. */
  readonly basis: LossBasis;
  private readonly soFar: Partial<Record<LossBasis, KnownLosses>> = {};
  private readonly futures = new Map<string, Future>();

  constructor(
    readonly source: Source,
    private readonly terms: Terms,
    private readonly plan: Plan,
    private readonly seed: number,
  ) {
    this.basis = basisOf(source);
  }

  get pattern(): Pattern | undefined {
    return this.source.known[this.basis]?.pattern;
  }

  known(basis = this.basis): KnownLosses | undefined {
    const known = this.source.known[basis];
    return known && (this.soFar[basis] ??= new KnownLosses(this.plan, this.terms, known));
  }

  /** The part of its error that the next twelve months will bring. */
  get oneYearPart(): number {
    const { age, group } = this.source;
    if (this.pattern) return oneYearPart(this.pattern, group.model ? 0 : amountOf(this.source, this.basis), age);
    return 1;
  }

  /** Of the losses still to come, the part from cover that has yet to run. Only that can meet a catastrophe. */
  unexpiredPart(day: Day): number {
    const { agreement, age } = this.source;
    const unexpired = unexpiredAfter(agreement, day);
    const toEmerge = this.pattern ? 1 - emerged(this.pattern, age) : 1 - this.earned(age) / this.inForce;
    return unexpired > 0 ? unexpired / Math.max(unexpired, toEmerge) : 0;
  }

  /** The part of what is unpaid that each later year pays. Without a paid pattern it follows the incurred one. */
  get payout(): number[] {
    const { known, age } = this.source;
    const pattern = known.paid?.pattern ?? known.incurred?.pattern;
    const now = pattern ? emerged(pattern, age) : 1;
    const parts: number[] = [];
    for (let paid = 0; paid < 1 - 1e-9; paid += parts.at(-1)!) {
      const by =
        now < 1 && parts.length < MOST_YEARS ? (emerged(pattern!, age + 12 * (parts.length + 1)) - now) / (1 - now) : 1;
      parts.push(Math.max(0, Math.min(1, by) - paid));
    }
    return parts;
  }

  /** Whether the assumptions say how losses on this basis grow. */
  sees(basis: LossBasis): boolean {
    return basis === this.basis || this.source.known[basis]?.pattern !== undefined;
  }

  at(toAge: number, basis = this.basis): Future {
    const future = this.develop(toAge, basis);
    if (basis === this.basis || basis !== 'paid') return future;
    // The two bases develop apart, but no more is paid than the ultimate.
    const ultimate = this.develop(Infinity, this.basis).losses;
    const paidSoFar = this.known(basis)!.now;
    return { losses: future.losses.map((paid, k) => cappedAtUltimate(paid, ultimate[k]!, paidSoFar)) };
  }

  private develop(wanted: number, basis: LossBasis): Future {
    // Once nothing is left to develop, an age has the ultimate's losses.
    const pattern = this.source.known[basis]?.pattern;
    const toAge = pattern?.tail === 1 && wanted >= pattern.ages.at(-1)! ? Infinity : wanted;
    const key = `${basis} ${toAge}`;
    if (!this.futures.has(key)) this.futures.set(key, this.workOut(toAge, basis));
    return this.futures.get(key)!;
  }

  private workOut(toAge: number, basis: LossBasis): Future {
    const { group, age, valuation, prior, part = 1 } = this.source;
    const known = this.known(basis);
    const pattern = this.source.known[basis]?.pattern;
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
      return this.modelled(known, part * toEmerge);
    }
    if (!valuation)
      throw notCovered('No loss run values it, so there is nothing to develop. Import one, or give its group a model.');
    if (prior) return this.expected(known, prior, part * (emerged(pattern!, toAge) - emerged(pattern!, age)));
    if (age < pattern!.ages[0]!)
      throw notCovered(
        `It is ${age} months old, and the development starts at ${pattern!.ages[0]}. State factors from an earlier age, or a model.`,
      );
    const growth = growthOf(pattern!, amountOf(this.source, basis), age, toAge);
    return { losses: Array.from(growth).map((each) => known.grown(each)) };
  }

  /** Nothing grows from no losses, so the part of a prior that has yet to emerge stands in. */
  private expected(known: KnownLosses, { ultimate, cv, sizes }: Prior, part: number): Future {
    if (part < 1e-9) return { losses: atNodes([known.now]) };
    const { cover } = this.plan;
    const { passage } = this;
    const counted = (size: number): number => (passage ? through(passage, size) : cover.counted(size));
    // With no others to go by, the claims are taken to be small.
    const like = sizes.length > 0 ? sizes : [1];
    const letThrough = total(like, counted) / total(like, (size) => size);
    return {
      losses: Array.from(perhapsNone(part * ultimate, cv), (gross) => known.plus(gross, letThrough * gross)),
    };
  }

  private get passage(): Passage | undefined {
    return this.source.known[this.basis]?.passage;
  }

  /** The part of the term that a cancellation leaves. */
  private get inForce(): number {
    const { terms, cancellation } = this.source.agreement;
    return (
      daysBetween(terms.effective, cancellation?.date ?? terms.expiry) / daysBetween(terms.effective, terms.expiry)
    );
  }

  private earned(age: number): number {
    const { effective, expiry } = this.source.agreement.terms;
    return Math.min(this.inForce, age / Math.max(1, Math.round(daysBetween(effective, expiry) / 30.4375)));
  }

  /** Bornhuetter and Ferguson: what is known, and the model's part that has yet to emerge. */
  private modelled(known: KnownLosses, part: number): Future {
    const { plan, source } = this;
    if (part < 1e-9) return { losses: atNodes([known.now]) };
    const { model, scale } = partOf(source.group.model!, part * this.size());
    const numerics = { seed: this.seed, scenarios: 10_000, points: 2 ** 14 };
    const { passage } = this;
    if (passage) {
      const sumUnder = (cover: Cover): Nodes =>
        nodesFrom(approximationsOf(model, { ...plan, cover }, numerics, () => 0).main.parts.counted());
      const all = sumUnder(Cover.WHOLE);
      const layers = passage.layers.map(({ retention, limit, weight }) =>
        scaled(sumUnder(new Cover(retention, limit)), weight),
      );
      const countedAt = (k: number): number =>
        Math.max(0, passage.whole * all[k]! + total(layers, (nodes) => nodes[k]!));
      return { losses: Array.from(all, (each, k) => known.plus(scale * each, scale * countedAt(k))) };
    }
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
    const { group, agreement } = this.source;
    if (group.modelPremium === undefined) return 1;
    const premium = exposureBase(agreement);
    if (premium === undefined)
      throw notCovered(
        'It has no standard or subject premium to scale the model by. Give it a group without modelPremium.',
      );
    // An audit gives the premium for the time in force, and the model is for a whole term.
    const partOfTerm = agreement.audit && this.inForce !== 0 ? this.inForce : 1;
    return premium / group.modelPremium / partOfTerm;
  }
}
