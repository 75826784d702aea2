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
    private readonly known: Pick<Known, 'occurrences'>,
  ) {
    const { occurrences } = known;
    const treatment = alaeOf(terms);
    const cut = occurrences.map(({ loss, alae, elapsed }) => ({
      loss: treatment === 'inside' ? loss + alae : loss,
      elapsed,
    }));
    const { gross, counted, reinstated = 0 } = lossesOf({ cover: plan.cover, timing: plan.timing }, cut);
    const apart = treatment === 'outside' || treatment === 'pro-rata' ? occurrences : [];
    this.beside = total(
      apart,
      ({ loss, alae }) => alae * (treatment === 'outside' ? 1 : plan.cover.counted(loss || 1e-9) / (loss || 1e-9)),
    );
    this.amounts = Discrete.of(cut.map(({ loss }) => loss));
    const untimed = plan.timing?.reinstated(counted) ?? 0;
    this.timeLeft = untimed > 0 ? reinstated / untimed : 0.5;
    this.now = this.outcome(gross + total(apart, ({ alae }) => alae), counted + this.beside, this.sumsAt(1));
  }

  grown(factor: number): Losses {
    const { cover, own } = this.plan;
    const { now, amounts } = this;
    const sums = own?.readsEach ? this.sumsAt(factor) : now.sums?.map((sum) => factor * sum);
    if (cover.isWhole || factor === 1 || now.gross === 0)
      return this.outcome(factor * now.gross, factor * now.counted, sums);
    const shrunk = new Cover(cover.retention / factor, cover.limit / factor, cover.disappearsAt / factor);
    const counted = factor * (amounts.values.length * shrunk.excessUnder(amounts)(0) + this.beside);
    return this.outcome(factor * now.gross, counted, sums);
  }

  /** With the losses of a model on top. Without `sums`, the contract's own lines take those as one claim. */
  plus(gross: number, counted: number, sums?: readonly number[]): Losses {
    const { now } = this;
    const { own } = this.plan;
    const more = sums ?? own?.addLoss(own.none(), gross);
    return this.outcome(
      now.gross + gross,
      now.counted + counted,
      now.sums?.map((sum, i) => sum + more![i]!),
    );
  }

  private sumsAt(factor: number): number[] | undefined {
    const { own } = this.plan;
    if (!own) return undefined;
    const sums = own.none();
    for (const { claims } of this.known.occurrences) own.add(sums, claims!, factor);
    return sums;
  }

  private outcome(gross: number, counted: number, sums?: readonly number[]): Losses {
    const { timing } = this.plan;
    return { gross, counted, reinstated: timing ? this.timeLeft * timing.reinstated(counted) : undefined, sums };
  }
}
