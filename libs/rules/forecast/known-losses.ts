import { total } from '#core';
import { Cover, type Losses, lossesOf, type Plan } from '#rules/pricing';
import { alaeOf, type Terms } from '#rules/rating';
import { Discrete } from '#rules/statistics';
import { valueAt } from './development.js';
import type { Known } from './exposure.js';

/**
 * The losses so far under a plan, and what they would be if their total grew by a factor. Each open occurrence then grows by
 * it. A closed one does not: its part of the growth comes as new occurrences of its size.
 */
export class KnownLosses {
  readonly now: Losses;
  private readonly open: Discrete;
  /** What counts in proportion to the growth: ALAE beside the cover, and closed occurrences. */
  private readonly proportional: number;
  /** The part of a reinstatement's price that the time left has brought. Before any, losses fall mid-term. */
  private readonly timeLeft: number;

  constructor(
    private readonly plan: Plan,
    terms: Terms,
    private readonly known: Pick<Known, 'occurrences' | 'curve' | 'passage'>,
  ) {
    const { occurrences } = known;
    const treatment = alaeOf(terms);
    const cut = occurrences.map(({ loss, alae, elapsed, closed }) => ({
      loss: treatment === 'inside' ? loss + alae : loss,
      elapsed,
      closed,
    }));
    const { gross, counted, reinstated = 0 } = lossesOf({ cover: plan.cover, timing: plan.timing }, cut);
    const apart = treatment === 'outside' || treatment === 'pro-rata' ? occurrences : [];
    const beside = total(
      apart,
      ({ loss, alae }) => alae * (treatment === 'outside' ? 1 : plan.cover.counted(loss || 1e-9) / (loss || 1e-9)),
    );
    this.open = Discrete.of(cut.filter(({ closed }) => !closed).map(({ loss }) => loss));
    this.proportional = beside + total(cut, ({ loss, closed }) => (closed ? plan.cover.counted(loss) : 0));
    const untimed = plan.timing?.reinstated(counted) ?? 0;
    this.timeLeft = untimed > 0 ? reinstated / untimed : 0.5;
    this.now = this.outcome(
      gross + total(apart, ({ alae }) => alae),
      this.onCurve(1) ?? counted + beside,
      this.sumsAt(1),
    );
  }

  grown(factor: number): Losses {
    const { cover, own } = this.plan;
    const { now, open } = this;
    const sums = own?.readsEach ? this.sumsAt(factor) : now.sums?.map((sum) => factor * sum);
    const curved = this.onCurve(factor);
    if (curved !== undefined) return this.outcome(factor * now.gross, curved, sums);
    if (cover.isWhole || factor === 1 || now.gross === 0)
      return this.outcome(factor * now.gross, factor * now.counted, sums);
    const shrunk = new Cover(cover.retention / factor, cover.limit / factor, cover.disappearsAt / factor);
    const ofOpen = open.values.length === 0 ? 0 : open.values.length * shrunk.excessUnder(open)(0);
    const counted = factor * (ofOpen + this.proportional);
    return this.outcome(factor * now.gross, counted, sums);
  }

  /** With the losses of a model on top. Without `sums`, the contract's own lines take those as one claim. */
  plus(gross: number, counted: number, sums?: readonly number[]): Losses {
    const { now } = this;
    const { own } = this.plan;
    // New losses have no column for a cession, so the known ones stand in for them.
    if (this.known.curve && !this.known.passage)
      return now.gross > 0 ? this.grown(1 + gross / now.gross) : this.outcome(gross, 0, now.sums);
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
    const ofClosed = own.none();
    for (const { claims, closed } of this.known.occurrences)
      own.add(closed ? ofClosed : sums, claims!, closed ? 1 : factor);
    return sums.map((sum, i) => sum + factor * ofClosed[i]!);
  }

  private onCurve(factor: number): number | undefined {
    const { curve } = this.known;
    return curve && valueAt(curve.growth, curve.counted, factor);
  }

  outcome(gross: number, counted: number, sums?: readonly number[]): Losses {
    const { timing } = this.plan;
    return { gross, counted, reinstated: timing ? this.timeLeft * timing.reinstated(counted) : undefined, sums };
  }
}
