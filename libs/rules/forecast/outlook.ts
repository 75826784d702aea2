import { total } from '#core';
import { type Losses, type Plan, planOf, ULTIMATE } from '#rules/pricing';
import type { LossBasis } from '#rules/rating';
import type { Exposure, Options } from './exposure.js';
import { KnownLosses } from './known-losses.js';
import { atNodes, meanOf, NODES, type Nodes, nodesOf, placeOf, valueBetween } from './nodes.js';
import { type Draw, drawOf, sampledSums } from './draws.js';
import { type Future, SourceOutlook } from './source-outlook.js';

/** For a treaty's own figures. The book's come from its full simulation. */
const SCENARIOS = 10_000;
const STEPS_TO_MEAN = 20;

type Measure = 'counted' | 'gross';

/** What the aggregate terms of a treaty below leave for this one. */
export class Spill {
  readonly outlook: Outlook;
  readonly of: (losses: Losses) => number;
  /** At each node of that treaty's ultimate. */
  readonly nodes: Nodes;

  constructor(
    readonly from: Exposure,
    part: number,
    options: Options,
  ) {
    const { terms } = from.agreement;
    const plan = planOf(from.agreement, ULTIMATE, from.previous);
    const share = plan.cession * Number(terms.kind === 'treaty' ? (terms.share ?? 1) : 1);
    this.outlook = new Outlook(from, plan, options);
    this.of = (losses) => part * (share * losses.counted - plan.settle(losses).cededLoss);
    const { losses } = this.outlook.at(Infinity);
    this.nodes = nodesOf((k) => this.of(losses[k]!));
  }
}

/** Inuring cover can make a treaty's loss dip as the claims grow, and a look-up needs a sum that never falls. */
export function sumOfNodes(all: readonly Nodes[]): Nodes {
  const sums = new Float64Array(NODES);
  for (const nodes of all) for (let k = 0; k < NODES; k++) sums[k]! += nodes[k]!;
  for (let k = 1; k < NODES; k++) sums[k] = Math.max(sums[k]!, sums[k - 1]!);
  return sums;
}

/**
 * What one contract's losses may come to. At each node, every source of them stands at that same node. Where there are
 * several, `spread` allows for their moving apart.
 */
export class Outlook {
  readonly parts: SourceOutlook[];
  readonly spills: Spill[];
  private places?: Record<Measure, Nodes>;
  private readonly ultimate: Partial<Record<Measure, Nodes[]>> = {};

  constructor(
    private readonly exposure: Exposure,
    private readonly plan: Plan,
    private readonly options: Options,
  ) {
    const { sources = [exposure], spills = [], agreement } = exposure;
    this.spills = spills.map(({ from, part }) => new Spill(from, part, options));
    this.parts = sources.map((source) => new SourceOutlook(source, agreement.terms, plan, options.seed));
  }

  get basis(): LossBasis {
    return this.parts[0]!.basis;
  }

  get draws(): Draw[] {
    return this.parts.map(({ source, pattern }) => drawOf(source.agreement.terms.id, pattern?.triangle));
  }

  /** The same losses under the plan of another adjustment, whose own lines may add them up differently. */
  under(plan: Plan): Outlook {
    return plan.own ? new Outlook(this.exposure, plan, this.options) : this;
  }

  /** Without a basis, on the one that each source is developed from. */
  known(basis?: LossBasis): Losses | undefined {
    const all = this.parts.flatMap((part) => part.known(basis)?.now ?? []);
    const spilled = total(this.spills, ({ of, outlook }) => of(outlook.known(basis) ?? { gross: 0, counted: 0 }));
    return all.length < this.parts.length ? undefined : this.adding(basis)(all, spilled);
  }

  /** Whether the assumptions say how losses on this basis grow. */
  sees(basis: LossBasis): boolean {
    return this.parts.every((part) => part.sees(basis));
  }

  at(toAge: number, basis?: LossBasis): Future {
    const futures = this.parts.map((part) => part.at(toAge - this.exposure.age + part.source.age, basis));
    if (this.isPlain) return futures[0]!;
    const below = this.spills.map(({ of, outlook, from }) =>
      outlook.at(toAge - this.exposure.age + from.age, basis).losses.map(of),
    );
    const add = this.adding(basis);
    return {
      losses: Array.from({ length: NODES }, (_, k) =>
        add(
          futures.map(({ losses }) => losses[k]!),
          total(below, (spilled) => spilled[k]!),
        ),
      ),
    };
  }

  /** Each source's ultimate at each node. */
  ultimates(measure: Measure): Nodes[] {
    return (this.ultimate[measure] ??= this.parts.map((part) => {
      const { losses } = part.at(Infinity);
      return nodesOf((k) => losses[k]![measure]);
    }));
  }

  /** The distribution of something that follows from the sum of the sources, given its value at each node. */
  spread(nodes: Nodes, by: Measure = 'counted'): Nodes {
    if (this.parts.length === 1) return nodes;
    this.places ??= this.sample();
    return this.places[by].map((place) => valueBetween(nodes, place));
  }

  private get isPlain(): boolean {
    return this.parts.length === 1 && this.spills.length === 0;
  }

  /** All that makes up a measure, at each node. */
  private piecesOf(measure: Measure): Nodes[] {
    return [...this.ultimates(measure), ...(measure === 'counted' ? this.spills.map(({ nodes }) => nodes) : [])];
  }

  /** The two sums in each of the first scenarios. */
  private sums(): Record<Measure, Float64Array> {
    const { seed, correlation = 1 } = this.options;
    const lists = [this.ultimates('counted'), this.ultimates('gross')];
    const [counted, gross] = sampledSums(this.draws, lists, { seed, correlation }, SCENARIOS) as [
      Float64Array,
      Float64Array,
    ];
    for (const { outlook, nodes } of this.spills) {
      const grid = sumOfNodes(outlook.piecesOf('counted'));
      outlook.sums().counted.forEach((sum, j) => (counted[j]! += valueBetween(nodes, placeOf(grid, sum))));
    }
    return { counted, gross };
  }

  private sample(): Record<Measure, Nodes> {
    const { counted, gross } = this.sums();
    const spilled = total(this.spills, ({ outlook, nodes }) => meanOf(outlook.spread(nodes)));
    return { counted: this.placesOf('counted', counted, spilled), gross: this.placesOf('gross', gross, 0) };
  }

  private placesOf(measure: Measure, sums: Float64Array, meanSpill: number): Nodes {
    const together = sumOfNodes(this.piecesOf(measure));
    const mean = total(this.ultimates(measure), meanOf) + meanSpill;
    let drawn = Float64Array.from(atNodes(sums.sort()));
    // The mean of a sum is known exactly, so the sample is brought to it. A bound takes some of each step back.
    const least = together[0]!;
    for (let step = 0; step < STEPS_TO_MEAN && meanOf(drawn) > least; step++) {
      const scale = (mean - least) / (meanOf(drawn) - least);
      if (Math.abs(scale - 1) < 1e-12) break;
      drawn = drawn.map((sum) => Math.min(together[NODES - 1]!, least + scale * (sum - least)));
    }
    return drawn.map((sum) => placeOf(together, sum));
  }

  private adding(basis = this.basis): (all: readonly Losses[], spilled: number) => Losses {
    if (this.isPlain) return (all) => all[0]!;
    const { agreement, known } = this.exposure;
    // It knows when the treaty's cover was used so far.
    const whole = new KnownLosses(this.plan, agreement.terms, known[basis] ?? { occurrences: [] });
    return (all, spilled) =>
      whole.outcome(
        total(all, ({ gross }) => gross),
        total(all, ({ counted }) => counted) + spilled,
        all[0]!.sums?.map((_, i) => total(all, ({ sums }) => sums![i]!)),
      );
  }
}
