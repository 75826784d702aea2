import { z } from 'zod';
import { Currency, type Day, decimalText, type Ratio } from '#core';
import { dayText, moneyText } from '../adjustment-view.js';
import type { Amounts } from '../columns/layout.js';
import { nameOfRole } from '../columns/roles.js';
import { nameOfColumn } from '../columns/column-names.js';
import { reportOnTable, tableReportSchema } from '../table-report.js';
import type { RowAssigner } from './assign-rows.js';
import type { LossRun } from './loss-run.js';

const text = z.string().optional();
const money = moneyText.optional();

const controlTotalSchema = z.object({
  valuation: dayText,
  currency: text.describe('Absent for rows that match no contract and name no currency'),
  matched: z.boolean(),
  rows: z.number(),
  paid: money,
  incurred: money,
  alaeIncurred: money,
  recovered: money,
});
export type ControlTotal = z.output<typeof controlTotalSchema>;

/** How a file was read. */
export const fileReportSchema = tableReportSchema.extend({
  headings: z.array(z.object({ heading: z.string(), name: z.string().describe('For `map`'), readAs: z.string() })),
  rowsAre: text.describe('As `rows` said'),
  amountsIn: text,
  totalRows: z.number().describe('Total and subtotal rows, all of which agreed with the claims'),
  totals: z.array(controlTotalSchema),
});
export type FileReport = z.output<typeof fileReportSchema>;

const SUMMED = ['paid', 'incurred', 'alaeIncurred', 'recovered'] as const;

interface Sums extends Pick<ControlTotal, 'valuation' | 'currency' | 'matched' | 'rows'> {
  amounts: (Ratio | undefined)[];
}

/** Sums a file's rows by valuation and currency, so that no total adds two currencies. */
export class Tally {
  private readonly sums = new Map<string, Sums>();
  private last?: Sums;

  add(valuation: Day, currency: string | undefined, matched: boolean, amounts: Amounts, rows = 1): void {
    let sums = this.last;
    if (sums?.valuation !== valuation || sums.currency !== currency || sums.matched !== matched) {
      const key = `${valuation} ${!matched} ${currency}`;
      sums = this.sums.get(key) ?? { valuation, currency, matched, rows: 0, amounts: [] };
      this.sums.set(key, (this.last = sums));
    }
    sums.rows += rows;
    const add = (i: number, value: Ratio | undefined): void => {
      if (value) sums.amounts[i] = sums.amounts[i]?.plus(value) ?? value;
    };
    add(0, amounts.paid);
    add(1, amounts.incurred);
    add(2, amounts.alaeIncurred);
    add(3, amounts.recovered);
  }

  get totals(): ControlTotal[] {
    return [...this.sums.keys()].sort().map((key) => {
      const { amounts, ...total } = this.sums.get(key)!;
      const digits = total.currency && Currency.isKnown(total.currency) ? Currency.of(total.currency).digits : 2;
      const shown = SUMMED.flatMap((name, i) =>
        amounts[i] ? [[name, decimalText(amounts[i].scaled(digits), digits)] as const] : [],
      );
      return { ...total, ...Object.fromEntries(shown) };
    });
  }
}

export function reportOn(run: LossRun, { matcher, kept, tally }: RowAssigner, totalRows: number): FileReport {
  const { table, columns, layout, options } = run;
  const uses = new Map<number, string>([...matcher.columns].map((index) => [index, 'match']));
  for (const index of kept.used) uses.set(index, 'kept');
  for (const [field, index] of Object.entries(columns.text))
    if (index !== undefined && !(field === 'reportDate' && uses.has(index))) uses.set(index, field);
  columns.amounts.forEach(({ index }, i) => layout.roles[i] && uses.set(index, nameOfRole(layout.roles[i])));
  const { totals } = tally;
  const rows = totals.reduce((count, total) => count + total.rows, 0);
  return {
    ...reportOnTable(run, uses, rows),
    headings: table.headings.flatMap((heading, index) =>
      heading === ''
        ? []
        : [{ heading, name: nameOfColumn(table.headings, index), readAs: uses.get(index) ?? 'ignore' }],
    ),
    rowsAre: options.rows,
    amountsIn: options.amountsIn,
    totalRows,
    totals,
  };
}
