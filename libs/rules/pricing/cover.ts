import { type Expression, FloatFunction, placeholder } from '#rules/expressions';
import { type Cover as StatedCover, through } from '#rules/rating';
import { type Distribution, Payoff } from '#rules/statistics';

/** The part of one occurrence that counts: what lies in a layer, which may fall away again and be gone at some point. */
export class Cover {
  static readonly WHOLE = new Cover(0, Infinity);
  private compiled?: (loss: number) => number;

  constructor(
    readonly retention: number,
    readonly limit: number,
    readonly disappearsAt = Infinity,
  ) {}

  static of(stated: StatedCover = {}, valueOf: (term: Expression) => number): Cover {
    const { retention, limit, disappearsAt } = stated;
    const or = (term: Expression | undefined, absent: number): number => (term ? valueOf(term) : absent);
    return new Cover(or(retention, 0), or(limit, Infinity), or(disappearsAt, Infinity));
  }

  get isWhole(): boolean {
    return this.retention === 0 && this.limit === Infinity;
  }

  counted(loss: number): number {
    return (this.compiled ??= this.compile())(loss);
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

  private compile(): (loss: number) => number {
    const values = new Map<Expression, number>();
    const term = (value: number, absent: number): Expression | undefined => {
      if (value === absent) return undefined;
      const expression = placeholder();
      values.set(expression, value);
      return expression;
    };
    const stated = {
      retention: term(this.retention, 0),
      limit: term(this.limit, Infinity),
      disappearsAt: term(this.disappearsAt, Infinity),
    };
    return FloatFunction.of(
      (loss) => through(stated, loss),
      (part) => values.get(part),
    );
  }
}
