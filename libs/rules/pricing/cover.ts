import type { Terms } from '#rules/rating';
import { type Distribution, Payoff } from '#rules/statistics';

/** The part of one occurrence that counts: what lies in a layer, which may fall away again and be gone at some point. */
export class Cover {
  static readonly WHOLE = new Cover(0, Infinity);

  constructor(
    readonly retention: number,
    readonly limit: number,
    readonly disappearsAt = Infinity,
  ) {}

  static of(terms: Terms): Cover {
    if (terms.kind === 'retro') return new Cover(0, Number(terms.accidentLimit ?? Infinity));
    if (terms.kind === 'treaty') return new Cover(Number(terms.retention ?? 0), Number(terms.limit ?? Infinity));
    return new Cover(0, Number(terms.deductible), Number(terms.disappearsAt ?? Infinity));
  }

  get isWhole(): boolean {
    return this.retention === 0 && this.limit === Infinity;
  }

  counted(loss: number): number {
    const { retention, limit, disappearsAt } = this;
    if (loss <= limit || disappearsAt === Infinity) return Math.min(Math.max(loss - retention, 0), limit);
    return Math.max(0, (limit * (disappearsAt - loss)) / (disappearsAt - limit));
  }

  /** E[(counted − y)₊] as a function of y, in closed form. */
  excessUnder(severity: Distribution): (y: number) => number {
    const { retention, limit, disappearsAt } = this;
    const over = severity.excess(retention + limit);
    const stretch = (disappearsAt - limit) / limit;
    return (y) => {
      if (y >= limit) return 0;
      const gone =
        stretch === Infinity || limit === Infinity ? 0 : (over - severity.excess(disappearsAt - y * stretch)) / stretch;
      return Math.max(0, severity.excess(retention + y) - over - gone);
    };
  }

  /** What counts of one claim, as far as a compound distribution needs it. */
  applyTo(severity: Distribution): Pick<Distribution, 'mean' | 'variance' | 'excess' | 'heavy'> {
    if (this.isWhole) return severity;
    const excess = this.excessUnder(severity);
    const { variance } = new Payoff(severity, (loss) => this.counted(loss));
    return { mean: excess(0), variance, excess, heavy: severity.heavy && this.limit === Infinity };
  }
}
