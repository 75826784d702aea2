import { Ratio } from '#core';
import { type Cell, textOf } from '#platform/tables';
import { amountHeadingOf, measuresIn } from '../columns/amount-headings.js';
import { hints } from '../columns/hints.js';
import type { Amounts } from '../columns/layout.js';
import type { LossRun } from './loss-run.js';

type Type = 'loss' | 'expense' | 'recovery' | 'no-loss';

/** Where a claim has many rows, a column may say of each whether it is loss, expense, a recovery or a reserve. */
export class AmountTypes {
  private readonly known = new Map<string, Type>();
  /** Whether most recoveries are written as negative payments. */
  private readonly negated: boolean;

  constructor(
    private readonly run: LossRun,
    private readonly column: number,
  ) {
    const { figures } = run.evidence;
    const amounts = figures.amounts(run.columns.amounts[0]!.index);
    const signs = figures.rows.map((cells, row) => (this.typeOf(cells) === 'recovery' ? (amounts[row]?.sign ?? 0) : 0));
    const balance = signs.reduce((sum, sign) => sum + sign, 0);
    this.negated = balance <= 0;
  }

  /** A row's amounts, moved to where its type puts them. */
  sorted(amounts: Amounts, cells: Cell[]): Amounts {
    const type = this.typeOf(cells);
    const { paid, incurred } = amounts;
    if (type === 'loss') return amounts;
    const moved = { ...amounts, paid: paid && Ratio.ZERO, incurred: incurred && Ratio.ZERO };
    if (type === 'expense') {
      moved.alaePaid = paid?.plus(amounts.alaePaid ?? 0n);
      moved.alaeIncurred = (incurred ?? paid)?.plus(amounts.alaeIncurred ?? 0n);
    } else if (type === 'recovery' && !amounts.recovered?.sign) {
      const amount = paid ?? incurred;
      moved.recovered = this.negated ? amount?.negated() : amount;
    }
    return moved;
  }

  private typeOf(cells: Cell[]): Type {
    const text = textOf(cells[this.column]);
    let type = this.known.get(text);
    if (!type) {
      type = this.read(text);
      if (this.known.size < 1000) this.known.set(text, type);
    }
    return type;
  }

  private read(text: string): Type {
    const measures = measuresIn(text);
    // A change of the reserve in the only column of payments is no payment.
    if (measures.includes('reserve') && (!this.run.layout.gives.incurred || measures.includes('recovered')))
      return 'no-loss';
    if (measures.includes('recovered')) return hints(text, 'cession', 'deductible') ? 'no-loss' : 'recovery';
    const withoutChange = text.replace(/\b(?:change|set|void|reversal)\b/i, '');
    return amountHeadingOf(withoutChange)?.scope === 'alae' ? 'expense' : 'loss';
  }
}
