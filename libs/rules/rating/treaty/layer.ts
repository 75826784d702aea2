import { type Expression, wholeNumber } from '#rules/expressions';
import type { Cover, Covered } from '../claims/loss-lines.js';
import type { SubjectLosses } from './subject-losses.js';
import type { TreatyInputs, TreatyTerms } from './treaty-terms.js';

/** A treaty's losses on one basis, from the claim to the layer. */
export interface Layered extends Covered {
  subject: SubjectLosses;
}

/** What a treaty takes of the losses. Amounts are for 100% until `ceded` applies the share. */
export class Layer {
  readonly cover: Cover;
  readonly deductible?: Expression;
  /** The most that it pays in the term, if there is such a bound. */
  readonly capacity?: Expression;

  constructor(
    private readonly terms: TreatyInputs,
    { unlimitedReinstatements }: TreatyTerms,
    subjectPremium?: Expression,
  ) {
    const { retention, limit, reinstatements } = terms;
    this.cover = { retention, limit };
    this.deductible = terms.aggregateDeductibleRatio?.times(subjectPremium) ?? terms.aggregateDeductible;
    const byRatio = terms.aggregateLimitRatio?.times(subjectPremium);
    const aggregateLimit = byRatio?.atMost(terms.aggregateLimit) ?? terms.aggregateLimit;
    const isCounted = reinstatements && !unlimitedReinstatements;
    const allLimits = isCounted ? limit!.times(wholeNumber(reinstatements.length + 1)) : undefined;
    this.capacity = allLimits?.atMost(aggregateLimit).shownAs() ?? aggregateLimit;
  }

  /** What is left of a sum of layer losses after the aggregate deductible and limit. */
  aggregate(inLayer: Expression): Expression {
    const { deductible } = this;
    const left = inLayer.above(deductible);
    const shown = left.worded((words) => words.of(deductible && !words.isZero(deductible) ? left : inLayer));
    return shown.atMost(this.capacity);
  }

  ceded(aggregate: Expression, premium: Expression): Expression {
    const { share, lossRatioCap } = this.terms;
    const ours = share.times(aggregate);
    const kept = this.keptInCorridor(ours, premium)?.shownAs('kept in the corridor').unlessZero();
    return ours.minus(kept).atMost(lossRatioCap?.times(premium).shownAs());
  }

  /** The part of our share of the loss that the cedant keeps. */
  private keptInCorridor(ours: Expression, premium: Expression): Expression | undefined {
    const { corridor } = this.terms;
    if (!corridor) return undefined;
    const start = premium.times(corridor.from);
    const end = premium.times(corridor.to);
    return ours.between(start, end).minus(start).times(corridor.share);
  }
}
