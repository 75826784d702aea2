import { quote } from '#core';
import { amountHeadingOf } from '../amount-headings.js';
import { proposalFor } from '../choose-layout.js';
import { mapped } from '../column-names.js';
import { hints } from '../hints.js';
import { nameOfRole } from '../roles.js';
import { isNothing, isSame, minus, plus } from '../sums.js';
import { type Doubted, Doubts } from './doubts.js';

/** Whether recoveries and deductibles are taken off as often as they should be. */
export class DeductionDoubts extends Doubts {
  alreadyNet(): Doubted | undefined {
    const { reading, evidence } = this;
    const gross = (measure: string): number[] =>
      reading.where((role) => role.measure === measure && role.scope !== 'alae' && !role.net && !role.part);
    const label = 'The recoveries are already taken off';
    const rivals = [gross('incurred'), [...gross('paid'), ...gross('incurred')]]
      .filter((columns) => this.areOpen(columns) && !columns.every((column) => this.isOwnName(column)))
      .map((columns) => ({ columns, change: { net: true }, label }));
    return this.witnessed(rivals, 'The recoveries are still to be taken off', (other) => {
      if (this.settlesClosed(other)) return 'On closed claims, incurred is paid less the recoveries.';
      const terms = evidence.confirm(other.cents(other.layout.gives.incurred ? 'incurred' : 'paid'));
      const isGross = terms?.every(({ column }) => !hints(evidence.heading(column), 'recovery'));
      return terms && isGross ? `On every row, the loss is ${this.sumOf(terms)} less the recoveries.` : undefined;
    });
  }

  /** What a reinsurer has paid does not lower the loss that is rated. */
  notOurRecovery(): Doubted | undefined {
    const { evidence } = this;
    const { figures, unknown } = evidence;
    const ceding = unknown.filter((column) => hints(evidence.heading(column), 'cession'));
    for (const column of this.reading.where(({ measure }) => measure === 'recovered')) {
      const heading = evidence.heading(column);
      const sign = BigInt(figures.signOf(column) || 1);
      const cash = figures.cents(column).map((cents) => cents * sign);
      if (!this.areOpen([column]) || this.isOwnName(column) || /subro|salvage/i.test(heading) || isNothing(cash))
        continue;
      const isOther = (each: number): boolean =>
        each !== column && !/recover(?!able)|subro|salvage|\bnet\b/i.test(evidence.heading(each));
      const loss = this.reading.layout.gives.incurred ? this.incurred : this.paid;
      const whole = unknown.find((each) => {
        const isLoss = isSame(figures.cents(each), loss) || isSame(figures.cents(each), plus(loss, cash));
        if (isLoss || !(isOther(each) || ceding.includes(each))) return false;
        const rest = minus(figures.cents(each), cash);
        return isNothing(rest) || evidence.explain(rest)?.every((term) => term.column !== each && isOther(term.column));
      });
      const ceded = ceding.find(
        (each) =>
          /ced|recoverable|reinsur/i.test(evidence.heading(each)) &&
          figures.cents(each).every((cents, row) => cents >= cash[row]!),
      );
      const retained = ceding.find((each) => isSame(figures.cents(each), minus(loss, cash)));
      const source = whole ?? ceded ?? retained;
      if (source === undefined || (ceding.length === 0 && this.reading.where(({ net }) => net).length > 0)) continue;
      const relation = source === retained ? 'the loss less' : 'a part of';
      const text = `On every row it is ${relation} ${quote(evidence.heading(source))}, so it may be a reinsurer's cash, which does not lower the loss.`;
      return this.ask(
        text,
        [column, source],
        [
          mapped(evidence.table, "It is a reinsurer's cash", [column, 'ignore']),
          proposalFor(this.reading.roles, [column], evidence, 'It is salvage or subrogation'),
        ],
      );
    }
    return undefined;
  }

  /** A recovery that is never below the kinds beside it may be their total, with other kinds in it. */
  oneMoreRecovery(): Doubted | undefined {
    const { reading, evidence } = this;
    const all = reading.where(({ measure, part }) => measure === 'recovered' && part);
    const recovered = reading.cents('recovered');
    const general = all.find((column) => {
      const said = amountHeadingOf(evidence.heading(column));
      if (!said || said.part || !this.areOpen([column]) || reading.where(({ net }) => net).length > 0) return false;
      const own = evidence.figures.cents(column).map((cents) => (reading.roles.get(column)!.negated ? -cents : cents));
      const others = minus(recovered, own);
      const beside = [...others.keys()].filter((row) => others[row] !== 0n);
      const equal = beside.filter((row) => others[row] === own[row]);
      // "Claim Recovery" beside "Salvage Recovery" names a kind, which a bare "Recovery" does not.
      const mayHoldThem =
        !/claim|loss/i.test(evidence.heading(column)) && beside.every((row) => own[row]! >= others[row]!);
      return beside.length > 0 && (mayHoldThem || equal.length > beside.length / 2);
    });
    if (general === undefined) return undefined;
    const name = (column: number): string => nameOfRole(reading.roles.get(column));
    return this.ask(
      'It may be the total of the other recoveries, or one more kind.',
      [general, ...all.filter((each) => each !== general)],
      [
        mapped(
          evidence.table,
          'It is their total',
          ...all.map((each) => [each, each === general ? name(each) : 'ignore'] as const),
        ),
        mapped(evidence.table, 'They all add up', ...all.map((each) => [each, name(each)] as const)),
      ],
    );
  }

  /** Losses are rated from the ground up. */
  netOfDeductible(): Doubted | undefined {
    const { reading, evidence } = this;
    const losses = reading.where(({ measure, scope }) => scope !== 'alae' && ['paid', 'incurred'].includes(measure));
    if (!this.areOpen(losses) || reading.where(({ measure }) => measure === 'deducted').length > 0) return undefined;
    const loss = reading.layout.gives.incurred ? this.incurred : this.paid;
    const isNet = (column: number): boolean => reading.roles.get(column)!.net === true;
    const saysNet =
      isNothing(reading.cents('recovered')) &&
      losses.some(isNet) &&
      reading.columns.every((each) => reading.roles.get(each)) &&
      !(reading.where(({ measure }) => measure === 'reserve').length > 0 && losses.some((each) => !isNet(each)));
    const deductibles = evidence.unknown.filter(
      (each) => hints(evidence.heading(each), 'deductible') && !reading.roles.has(each),
    );
    for (const column of deductibles) {
      const gross = evidence
        .explain(plus(loss, evidence.figures.cents(column)))
        ?.filter((term) => term.column !== column);
      const isShown = gross?.length === 1 && !isSame(evidence.figures.cents(gross[0]!.column), loss);
      if (!isShown && !saysNet) continue;
      const text = isShown
        ? `On every row, the loss is ${this.sumOf(gross)} less this column.`
        : 'The losses are called net, and may be net of it.';
      return this.ask(
        `${text} Losses are rated from the ground up.`,
        [column],
        [
          mapped(evidence.table, 'It was taken off, and is added back', [column, 'deductible']),
          mapped(evidence.table, 'The losses count as they stand', [column, 'ignore']),
        ],
      );
    }
    return undefined;
  }
}
