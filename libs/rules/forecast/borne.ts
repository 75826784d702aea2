import type { Losses, Plan } from '#rules/pricing';
import type { LossBasis } from '#rules/rating';
import type { Exposure } from './exposure.js';
import { meanOf, type Nodes, NODES, nodesOf } from './nodes.js';
import type { Outlook } from './outlook.js';
import type { Amounts, Projected } from './projected.js';

/** A loss run that has only one basis is taken to have paid nothing, or to have no reserves. */
function amountsOf(rate: number, ultimate: number, on: (basis?: LossBasis) => number | undefined): Amounts {
  const paid = on('paid') ?? 0;
  return {
    known: rate * on()!,
    paid: rate * paid,
    incurred: rate * (on('incurred') ?? paid),
    ultimate: rate * ultimate,
  };
}

/** The losses that the carrier bears under a contract, in its own currency. */
export class Borne {
  /** The expenses that no term reads, at each node. They grow as the losses do, unless a model gives those. */
  readonly unrated: Nodes;
  readonly nodes: Nodes;

  constructor(
    private readonly exposure: Exposure,
    private readonly plan: Plan,
    private readonly outlook: Outlook,
    future: readonly Losses[],
    settled = future.map((losses) => plan.settle(losses)),
  ) {
    const now = outlook.known()!.gross;
    const grows = now > 0 && !exposure.group.model;
    const unrated = this.unratedOn();
    this.unrated =
      grows && unrated !== 0
        ? nodesOf((k) => (unrated * future[k]!.gross) / now)
        : new Float64Array(NODES).fill(unrated);
    this.nodes = nodesOf((k) => settled[k]!.cededLoss + this.unrated[k]!);
  }

  unratedOn(basis = this.outlook.basis): number {
    return this.plan.bearsGross ? (this.exposure.known[basis]?.unratedAlae ?? 0) : 0;
  }

  /** Without a basis, on the one that the ultimate is developed from. */
  soFar(basis?: LossBasis): number | undefined {
    const losses = this.outlook.known(basis);
    return losses && this.plan.settle(losses).cededLoss + this.unratedOn(basis);
  }

  /** In the reporting currency. */
  get amounts(): Amounts {
    return amountsOf(this.exposure.rate, meanOf(this.outlook.spread(this.nodes)), (basis) => this.soFar(basis));
  }

  get sources(): Projected['sources'] {
    const { outlook, exposure } = this;
    const ultimates = { gross: outlook.ultimates('gross'), counted: outlook.ultimates('counted') };
    return outlook.parts.map((part, i) => {
      const of = (measure: 'gross' | 'counted'): Amounts =>
        amountsOf(exposure.rate, meanOf(ultimates[measure][i]!), (basis) => part.known(basis)?.now[measure]);
      return { contract: part.source.agreement.terms.id, gross: of('gross'), counted: of('counted') };
    });
  }
}
