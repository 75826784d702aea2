import { total } from '#core';
import { Cover, type Losses, lossesOf, type Plan } from '#rules/pricing';
import { alaeOf, type Terms } from '#rules/rating';
import { Discrete } from '#rules/statistics';
import type { Known } from './exposure.js';

/** The losses so far under a plan, and what they would be if every occurrence grew by the same factor. */
export class KnownLosses {
  readonly now: Losses;
  private readonly amounts: Discrete;
  /** The ALAE that counts beside the cover. */
  private readonly beside: number;
  /** The part of a reinstatement's price that the time left has brought. Before any, losses fall mid-term. */
  private readonly timeLeft: number;

  constructor(
    private readonly plan: Plan,
    terms: Terms,
    { occurrences }: Pick<Known, 'occurrences'>,
  ) {
    const treatment = alaeOf(terms);
    const cut = occurrences.map(({ loss, alae, elapsed }) => ({
      loss: treatment === 'inside' ? loss + alae : loss,
      elapsed,
    }));
    const { gross, counted, reinstated = 0 } = lossesOf(plan, cut);
    const apart = treatment === 'outside' || treatment === 'pro-rata' ? occurrences : [];
    this.beside = total(
      apart,
      ({ loss, alae }) => alae * (treatment === 'outside' ? 1 : plan.cover.counted(loss || 1e-9) / (loss || 1e-9)),
    );
    this.amounts = Discrete.of(cut.map(({ loss }) => loss));
    const untimed = plan.timing?.reinstated(counted) ?? 0;
    this.timeLeft = untimed > 0 ? reinstated / untimed : 0.5;
    this.now = this.withTiming(gross + total(apart, ({ alae }) => alae), counted + this.beside);
  }

  grown(factor: number): Losses {
    const { cover } = this.plan;
    const { now, amounts } = this;
    if (cover.isWhole || factor === 1 || now.gross === 0)
      return this.withTiming(factor * now.gross, factor * now.counted);
    const shrunk = new Cover(cover.retention / factor, cover.limit / factor, cover.disappearsAt / factor);
    return this.withTiming(
      factor * now.gross,
      factor * (amounts.values.length * shrunk.excessUnder(amounts)(0) + this.beside),
    );
  }

  plus(gross: number, counted: number): Losses {
    return this.withTiming(this.now.gross + gross, this.now.counted + counted);
  }

  private withTiming(gross: number, counted: number): Losses {
    const { timing } = this.plan;
    return { gross, counted, reinstated: timing && this.timeLeft * timing.reinstated(counted) };
  }
}
