import { Ratio } from '#core';
import type { Role } from './roles.js';

/** A row's amounts, before recoveries and with ALAE apart. One that the file cannot give is absent. */
export interface Amounts {
  paid?: Ratio;
  incurred?: Ratio;
  alaePaid?: Ratio;
  alaeIncurred?: Ratio;
  recovered?: Ratio;
  /** Set when the row's figures do not tie. */
  conflicts?: Conflict[];
}

export const AMOUNT_NAMES = ['paid', 'incurred', 'alaePaid', 'alaeIncurred', 'recovered'] as const;
export type AmountName = (typeof AMOUNT_NAMES)[number];

export interface Conflict {
  /** An index into the amount columns. */
  column: number;
  /** What the other columns give for it. Absent when it is blank and they cannot give it. */
  expected?: Ratio;
}

type Measure = Role['measure'];

export type Values = readonly (Ratio | undefined)[];

// Systems round each column on its own.
const TOLERANCE = new Ratio(101n, 10_000n);

/** A report in thousands rounds each column to a thousand. */
export function toleranceAt(scale: bigint): Ratio {
  return scale === 1n ? TOLERANCE : TOLERANCE.plus(scale);
}

export function ties(a: Ratio, b: Ratio, tolerance: Ratio): boolean {
  const gap = a.minus(b);
  return (gap.sign > 0 ? gap : gap.negated()).compare(tolerance) <= 0;
}

/** The columns that each give one measure. Parts add up to one figure, and each total is a figure of its own. */
interface Sources {
  parts: number[];
  totals: number[];
  any: boolean;
}

/** One role for each amount column, and the arithmetic that follows from them. */
export class Layout {
  private readonly loss: Record<Measure, Sources>;
  private readonly alae: Record<Measure, Sources>;

  constructor(
    readonly roles: readonly (Role | undefined)[],
    readonly tolerance = TOLERANCE,
  ) {
    const gather = (alae: boolean): Record<Measure, Sources> => {
      const of = (measure: Measure): Sources => {
        const columns = roles.flatMap((role, i) =>
          role?.measure === measure && (role.scope === 'alae') === alae ? [i] : [],
        );
        const parts = columns.filter((i) => roles[i]!.part);
        return { parts, totals: columns.filter((i) => !parts.includes(i)), any: columns.length > 0 };
      };
      return {
        paid: of('paid'),
        reserve: of('reserve'),
        incurred: of('incurred'),
        recovered: of('recovered'),
        deducted: of('deducted'),
      };
    };
    this.loss = gather(false);
    this.alae = gather(true);
  }

  /** Which amounts the file gives. */
  get gives(): { paid: boolean; incurred: boolean; alaePaid: boolean } {
    const { loss, alae } = this;
    return {
      paid: loss.paid.any,
      incurred: loss.incurred.any || (loss.paid.any && loss.reserve.any),
      // A file without any expense column has none to report.
      alaePaid: alae.paid.any || !alae.incurred.any || alae.reserve.any,
    };
  }

  /** Whether some loss is known only as a sum of parts, with no total to check it against. */
  get restsOnParts(): boolean {
    const { paid, reserve, incurred } = this.loss;
    return (
      incurred.totals.length === 0 &&
      [paid, reserve, incurred].some((columns) => columns.any && columns.totals.length === 0)
    );
  }

  read(values: Values): Amounts {
    const { loss, alae } = this;
    const out: Amounts = {
      paid: undefined,
      incurred: undefined,
      alaePaid: undefined,
      alaeIncurred: undefined,
      recovered: undefined,
      conflicts: undefined,
    };
    out.recovered = this.figure(loss.recovered, values, out);
    let alaeReserve: Ratio | undefined;
    if (alae.paid.any || alae.reserve.any || alae.incurred.any) {
      const paid = this.figure(alae.paid, values, out);
      const reserve = this.figure(alae.reserve, values, out);
      const incurred = this.figure(alae.incurred, values, out);
      this.tie(alae, paid, reserve, incurred, values, out);
      out.alaeIncurred = incurred ?? (paid ?? Ratio.ZERO).plus(reserve ?? 0n);
      out.alaePaid = paid ?? (reserve || alae.reserve.any ? out.alaeIncurred.minus(reserve ?? 0n) : undefined);
      alaeReserve = out.alaeIncurred.minus(out.alaePaid ?? (alae.paid.any ? 0n : out.alaeIncurred));
    }
    const alaePaid = alaeReserve ? out.alaeIncurred!.minus(alaeReserve) : undefined;
    const paid = this.figure(loss.paid, values, out, alaePaid);
    const reserve = this.figure(loss.reserve, values, out, alaeReserve);
    const incurred = this.figure(loss.incurred, values, out, out.alaeIncurred);
    this.tie(loss, paid, reserve, incurred, values, out);

    if (loss.paid.any) out.paid = paid ?? Ratio.ZERO;
    if (incurred) out.incurred = incurred;
    else if (loss.paid.any && loss.reserve.any) out.incurred = reserve ? out.paid!.plus(reserve) : out.paid;
    else if (loss.incurred.any) {
      out.incurred = Ratio.ZERO;
      if (paid?.sign || reserve?.sign)
        (out.conflicts ??= []).push({ column: loss.incurred.totals[0] ?? loss.incurred.parts[0]! });
    }
    const deducted = loss.deducted.any ? this.figure(loss.deducted, values, out) : undefined;
    if (deducted) {
      // Where only a reserve stands, the deductible is still to be paid too.
      if (out.paid?.sign || !out.incurred?.sign) out.paid = out.paid?.plus(deducted);
      out.incurred = out.incurred?.plus(deducted);
    }
    return out;
  }

  private figure({ parts, totals }: Sources, values: Values, out: Amounts, alae?: Ratio): Ratio | undefined {
    let figure: Ratio | undefined;
    for (const column of parts) {
      const value = this.plain(column, values, out, alae);
      if (value) figure = figure ? figure.plus(value) : value;
    }
    for (const column of totals) {
      const value = this.plain(column, values, out, alae);
      if (value && figure && !ties(value, figure, this.tolerance)) {
        (out.conflicts ??= []).push({ column, expected: values[column]!.plus(figure.minus(value)) });
      }
      figure = value ?? figure;
    }
    return figure;
  }

  /** A cell's value before recoveries and without ALAE. */
  private plain(column: number, values: Values, out: Amounts, alae?: Ratio): Ratio | undefined {
    const role = this.roles[column]!;
    let value = values[column];
    if (!value) return undefined;
    if (role.negated) value = value.negated();
    if (role.scope === 'both' && alae) value = value.minus(alae);
    return role.net && out.recovered ? value.plus(out.recovered) : value;
  }

  private tie(
    sources: Record<Measure, Sources>,
    paid: Ratio | undefined,
    reserve: Ratio | undefined,
    incurred: Ratio | undefined,
    values: Values,
    out: Amounts,
  ): void {
    if (!incurred || !sources.paid.any || !sources.reserve.any) return;
    const sum = (paid ?? Ratio.ZERO).plus(reserve ?? 0n);
    if (ties(sum, incurred, this.tolerance)) return;
    const column = sources.incurred.totals.find((i) => values[i]) ?? sources.incurred.parts.find((i) => values[i])!;
    (out.conflicts ??= []).push({ column, expected: values[column]!.plus(sum.minus(incurred)) });
  }
}
