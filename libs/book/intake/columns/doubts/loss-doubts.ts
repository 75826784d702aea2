import { amountHeadingOf } from '../amount-headings.js';
import { mapped } from '../column-names.js';
import type { Evidence } from '../evidence.js';
import { hints } from '../hints.js';
import { nameOfRole, type Role } from '../roles.js';
import { isNothing, isSame, minus, plus } from '../sums.js';
import { type Doubted, Doubts } from './doubts.js';

/** Whether amounts that agree do so by more than chance. Round ones often agree, so more of them are needed. */
function isTelling(amounts: readonly bigint[], needed: number, { scale }: Evidence): boolean {
  return amounts.reduce((weight, cents) => weight + (cents % (1000n * scale) === 0n ? 1 : 2), 0) >= needed;
}

/** Whether a column of losses holds more than its heading says. */
export class LossDoubts extends Doubts {
  reserveIsIncurred(scope: 'loss' | 'alae'): Doubted | undefined {
    const { reading, evidence } = this;
    const isOwn = (role: Role): boolean => (role.scope === 'alae') === (scope === 'alae');
    const columns = reading.where((role) => isOwn(role) && role.measure === 'reserve');
    const has = (measure: string): boolean =>
      reading.where((role) => isOwn(role) && role.measure === measure).length > 0;
    if (!this.areOpen(columns) || has('incurred') || !has('paid')) return undefined;
    const label = 'It is the whole incurred, paid included';
    const variants: Partial<Role>[] = scope === 'loss' ? [{}, { scope: 'both' }, { net: true }] : [{}];
    const rivals = variants.map((more) => ({ columns, change: { measure: 'incurred' as const, ...more }, label }));
    const [paid, incurred] =
      scope === 'loss' ? (['paid', 'incurred'] as const) : (['alaePaid', 'alaeIncurred'] as const);
    return this.witnessed(rivals, 'It is what is still to be paid', (other) => {
      const payments = other.cents(paid);
      const left = minus(other.cents(incurred), payments);
      const paying = evidence.closed.filter((row) => payments[row] !== 0n);
      const settled = paying.filter((row) => left[row] === 0n);
      if (settled.length > paying.length / 2) return 'Closed claims have a reserve that equals what was paid.';
      const terms = evidence.confirm(left);
      if (terms && !isNothing(payments)) return `On every row, the reserve less what was paid is ${this.sumOf(terms)}.`;
      const equal = payments.filter((cents, row) => cents !== 0n && left[row] === 0n);
      const isProved = evidence.confirm(reading.cents(incurred)) !== undefined;
      if (isProved || left.some((cents) => cents < 0n) || !isTelling(equal, 4, evidence)) return undefined;
      return 'The reserve is never below what was paid, and on several rows equals it to the cent.';
    });
  }

  expenseInside(): Doubted | undefined {
    const { reading, evidence } = this;
    const expense = reading.where(({ scope }) => scope === 'alae');
    const unsaid = reading
      .where(({ scope, measure }) => scope === 'loss' && measure !== 'recovered' && measure !== 'deducted')
      .filter((column) => !amountHeadingOf(evidence.heading(column))?.scope && this.isKnown(column));
    if (expense.length === 0 || !this.areOpen(unsaid) || expense.every((column) => this.isOwnName(column)))
      return undefined;
    const of = (...measures: string[]): number[] =>
      unsaid.filter((column) => measures.includes(reading.roles.get(column)!.measure));
    const rivals = [unsaid, of('incurred'), of('paid'), of('paid', 'incurred')]
      .filter((columns) => columns.length > 0)
      .map((columns) => ({ columns, change: { scope: 'both' as const }, label: 'The expense is already inside' }));
    const whole = plus(this.incurred, reading.cents('alaeIncurred'));
    const isProved =
      reading.where(({ scope }) => scope === 'both').length > 0 ||
      evidence.confirm(reading.layout.gives.incurred ? whole : plus(this.paid, reading.cents('alaePaid'))) !==
        undefined;
    return this.witnessed(rivals, 'The expense comes on top', (other) => {
      const [name, ...more] = (['incurred', 'paid'] as const).filter(
        (each) => !isSame(other.cents(each), reading.cents(each)),
      );
      if (!name) return undefined;
      const loss = other.cents(name);
      const stated = reading.cents(name);
      if (loss.some((cents, row) => cents < 0n && stated[row]! >= 0n)) return undefined;
      for (const each of [name, ...more]) {
        const terms = evidence.confirm(other.cents(each));
        if (terms) return `On every row, the ${each} amount is the expense plus ${this.sumOf(terms)}.`;
      }
      if (this.settlesClosed(other)) return 'On closed claims, paid and incurred differ by just the expense.';
      const equal = stated.filter((cents, row) => cents !== 0n && loss[row] === 0n);
      if (isProved || !isTelling(equal, 2, evidence) || this.unsettles(other)) return undefined;
      return `The ${name} amount is never below the expense, and on some rows equals it to the cent.`;
    });
  }

  /** Unknown columns may add up to a loss, with an expense among them. */
  unknownExpenseInside(): Doubted | undefined {
    const { reading, evidence } = this;
    const losses = reading.where(
      ({ scope, measure }) => scope === 'loss' && measure !== 'recovered' && measure !== 'deducted',
    );
    const isUnsaid = losses.every(
      (column) => this.isKnown(column) && !amountHeadingOf(evidence.heading(column))?.scope,
    );
    if (!this.areOpen(losses) || !isUnsaid || reading.where(({ scope }) => scope !== 'loss').length > 0)
      return undefined;
    for (const [name, target] of [
      ['paid', 'alaePaid'],
      ['incurred', 'alaeIncurred'],
    ] as const) {
      const terms = evidence.explain(reading.cents(name)) ?? [];
      const expenses = terms.map(({ column }) => column).filter((column) => hints(evidence.heading(column), 'expense'));
      if (!this.areOpen(expenses) || expenses.length === terms.length) continue;
      const inside = losses.map(
        (column) => [column, nameOfRole({ ...reading.roles.get(column)!, scope: 'both' })] as const,
      );
      return this.ask(`On every row, the ${name} amount is ${this.sumOf(terms)}, so it may hold expense.`, expenses, [
        mapped(
          evidence.table,
          'It is expense, and is inside',
          ...expenses.map((each) => [each, target] as const),
          ...inside,
        ),
        mapped(evidence.table, 'It is a part of the loss', ...expenses.map((each) => [each, 'ignore'] as const)),
      ]);
    }
    return undefined;
  }
}
