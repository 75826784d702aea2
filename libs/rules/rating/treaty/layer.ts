import { clamp, type Exact, type Money, Ratio, times } from '#core';
import { type Cover, countedOf, grossOf, type Occurrence } from '../occurrences.js';
import type { AlaeTreatment } from '../terms/common-terms.js';
import type { Worksheet } from '../worksheet.js';
import type { TreatyTerms } from './treaty-terms.js';

export interface LayerLoss {
  occurrence: Occurrence;
  gross: Money;
  /** The part between the retention and the limit. */
  inLayer: Exact;
}

/** What a treaty takes of the losses. Amounts are for 100% until `ceded` applies the share. */
export class Layer {
  readonly share: Ratio;
  readonly retention: Money;
  readonly limit?: Money;
  readonly aggregateDeductible: Money;
  /** The most that it pays in the term, if there is such a bound. */
  readonly capacity?: Money;

  constructor(
    private readonly terms: TreatyTerms,
    sheet: Worksheet,
  ) {
    this.share = Ratio.of(terms.share ?? '1');
    this.retention = sheet.money(terms.retention) ?? 0n;
    this.limit = sheet.money(terms.limit);
    this.aggregateDeductible = sheet.money(terms.aggregateDeductible) ?? 0n;
    const rates = terms.unlimitedReinstatements ? undefined : terms.reinstatements;
    const [limits, stated] = [rates && BigInt(rates.length + 1) * this.limit!, sheet.money(terms.aggregateLimit)];
    this.capacity = limits === undefined || (stated !== undefined && stated < limits) ? stated : limits;
  }

  private readonly cover: Cover = (loss) => {
    const excess = loss > this.retention ? loss - this.retention : 0n;
    return this.limit !== undefined && excess > this.limit ? this.limit : excess;
  };

  losses(occurrences: readonly Occurrence[], alae: AlaeTreatment): LayerLoss[] {
    return occurrences.map((occurrence) => ({
      occurrence,
      gross: grossOf(occurrence, alae),
      inLayer: countedOf(occurrence, alae, this.cover),
    }));
  }

  /** What is left of a sum of layer losses after the aggregate deductible and limit. */
  aggregate(inLayer: Exact): Ratio {
    return clamp(Ratio.of(inLayer).minus(this.aggregateDeductible), 0n, this.capacity);
  }

  /** The part of our share of the loss that the cedant keeps in the corridor. */
  corridor(aggregate: Ratio, premium: Money): Ratio {
    const { from = '0', to = '0', share = '1' } = this.terms.corridor ?? {};
    const [low, high] = [times(premium, Ratio.of(from)), times(premium, Ratio.of(to))];
    return clamp(aggregate.times(this.share), low, high).minus(low).times(Ratio.of(share));
  }

  cap(premium: Money): Ratio | undefined {
    return this.terms.lossRatioCap === undefined ? undefined : times(premium, Ratio.of(this.terms.lossRatioCap));
  }

  ceded(aggregate: Ratio, premium: Money): Ratio {
    return clamp(aggregate.times(this.share).minus(this.corridor(aggregate, premium)), undefined, this.cap(premium));
  }

  /** Each loss in order of date and then of id, with the aggregate before and after it. */
  *inTurn(losses: readonly LayerLoss[]): Generator<LayerLoss & { before: Ratio; after: Ratio }> {
    const key = ({ occurrence }: LayerLoss): string => `${occurrence.lossDate ?? '9999-99-99'} ${occurrence.id}`;
    let [sum, before] = [Ratio.ZERO, Ratio.ZERO];
    for (const loss of losses.toSorted((a, b) => (key(a) < key(b) ? -1 : 1))) {
      sum = sum.plus(loss.inLayer);
      const after = this.aggregate(sum);
      yield { ...loss, before, after };
      before = after;
    }
  }
}
