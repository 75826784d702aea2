import { clamp, Ratio } from '#core';

/** A spreadsheet formula together with its exact value, so that a viewer which does not calculate shows it too. */
export class Formula {
  constructor(
    readonly text: string,
    readonly value: Ratio,
    /** A sum needs brackets inside a product. */
    private readonly isSum = false,
  ) {}

  static of(number: string | number): Formula {
    return new Formula(String(number), Ratio.of(String(number)));
  }

  private get enclosed(): string {
    return this.isSum ? `(${this.text})` : this.text;
  }

  plus(...others: (Formula | undefined)[]): Formula {
    return others.reduce<Formula>(
      (sum, other) => (other ? new Formula(`${sum.text}+${other.text}`, sum.value.plus(other.value), true) : sum),
      this,
    );
  }

  minus(...others: (Formula | undefined)[]): Formula {
    return others.reduce<Formula>(
      (sum, other) => (other ? new Formula(`${sum.text}-${other.enclosed}`, sum.value.minus(other.value), true) : sum),
      this,
    );
  }

  times(...others: (Formula | undefined)[]): Formula {
    return others.reduce<Formula>(
      (product, other) =>
        other ? new Formula(`${product.enclosed}*${other.enclosed}`, product.value.times(other.value)) : product,
      this,
    );
  }

  /** With nothing to divide by, the value is that of the branch that a guard does not take. */
  over(other: Formula): Formula {
    const divisor = /^[\w$!.]+$/.test(other.text) ? other.text : `(${other.text})`;
    return new Formula(
      `${this.enclosed}/${divisor}`,
      other.value.sign === 0 ? Ratio.ZERO : this.value.over(other.value),
    );
  }

  /** Either bound may be absent. */
  within(minimum: Formula | undefined, maximum?: Formula): Formula {
    const raised = minimum ? new Formula(`MAX(${this.text},${minimum.text})`, clamp(this.value, minimum.value)) : this;
    return maximum
      ? new Formula(`MIN(${raised.text},${maximum.text})`, clamp(raised.value, undefined, maximum.value))
      : raised;
  }

  /** The inner rounding removes floating-point noise, which could tip an exact half the wrong way. */
  rounded(unit: string): Formula {
    const step = Ratio.of(unit);
    const value = step.times(this.value.over(step).round());
    const decimals = /^(?:1|0\.(0*1))$/.exec(step.toString());
    const digits = decimals?.[1]?.length ?? 0;
    return new Formula(
      decimals
        ? `ROUND(ROUND(${this.text},${digits + 5}),${digits})`
        : `ROUND(ROUND(${this.enclosed}/${unit},5),0)*${unit}`,
      value,
    );
  }

  ifZero(then: Formula, otherwise: Formula): Formula {
    return new Formula(
      `IF(${this.text}=0,${then.text},${otherwise.text})`,
      (this.value.sign === 0 ? then : otherwise).value,
    );
  }
}

export const [ZERO, ONE] = [Formula.of(0), Formula.of(1)];

/** Linear between the points, and flat beyond the ends. */
export function interpolated(points: readonly (readonly [x: Formula, y: Formula])[], x: Formula): Formula {
  const slopes = points.slice(1).map(([x1, y1], i) => {
    const [x0, y0] = points[i]!;
    return y1.minus(y0).times(x.within(x0, x1).minus(x0)).over(x1.minus(x0));
  });
  return points[0]![1].plus(...slopes);
}
