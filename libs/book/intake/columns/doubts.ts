import { quote } from '#core';
import { type Asked, asking, type Proposal } from '../questions/ask.js';
import { amountHeadingOf } from './amount-headings.js';
import { proposalFor } from './choose-layout.js';
import { mapped, samplesOf } from './column-names.js';
import type { Evidence, Reading } from './evidence.js';
import type { Vector } from './figures.js';
import { hints } from './hints.js';
import { AMOUNT_NAMES, type AmountName } from './layout.js';
import { nameOfRole, type Role, ROLES } from './roles.js';
import { isNothing, isSame, minus, plus, type Term } from './sums.js';

/** Another way to read some columns, and what would speak for it. */
interface Rival {
  columns: number[];
  change: Partial<Role>;
  label: string;
}

export interface Doubted {
  asked: Asked;
  /** The amounts that an answer may change. */
  changes: readonly AmountName[];
}

/** A reading that ties may still be wrong. Each of these looks for figures that speak against it. */
export function doubtsAbout(reading: Reading, evidence: Evidence): Doubted[] {
  if (!reading.ties) return [];
  const doubts = new Doubts(reading, evidence);
  const aboutLosses = doubts.reserveIsIncurred('loss') ?? doubts.expenseInside() ?? doubts.alreadyNet();
  const others = [
    doubts.reserveIsIncurred('alae'),
    doubts.notOurRecovery(),
    doubts.oneMoreRecovery(),
    doubts.netOfDeductible(),
  ];
  return [aboutLosses, ...others].filter((each) => each !== undefined);
}

/** Whether amounts that agree do so by more than chance. Round ones often agree, so more of them are needed. */
function isTelling(amounts: readonly bigint[], needed: number, { scale }: Evidence): boolean {
  return amounts.reduce((weight, cents) => weight + (cents % (1000n * scale) === 0n ? 1 : 2), 0) >= needed;
}

class Doubts {
  private readonly paid: Vector;
  private readonly incurred: Vector;

  constructor(
    private readonly reading: Reading,
    private readonly evidence: Evidence,
  ) {
    this.paid = reading.cents('paid');
    this.incurred = reading.cents('incurred');
  }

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
      const name = other.layout.gives.incurred && !isSame(other.cents('incurred'), this.incurred) ? 'incurred' : 'paid';
      const loss = other.cents(name);
      const stated = reading.cents(name);
      if (loss.some((cents, row) => cents < 0n && stated[row]! >= 0n)) return undefined;
      const terms = evidence.confirm(loss);
      if (terms) return `On every row, the ${name} amount is the expense plus ${this.sumOf(terms)}.`;
      if (this.settlesClosed(other)) return 'On closed claims, paid and incurred differ by just the expense.';
      const equal = stated.filter((cents, row) => cents !== 0n && loss[row] === 0n);
      if (isProved || !isTelling(equal, 2, evidence) || this.unsettles(other)) return undefined;
      return `The ${name} amount is never below the expense, and on some rows equals it to the cent.`;
    });
  }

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
      const source = whole ?? ceded;
      if (source === undefined || (ceding.length === 0 && this.reading.where(({ net }) => net).length > 0)) continue;
      const text = `On every row it is a part of ${quote(evidence.heading(source))}, so it may be a reinsurer's cash, which does not lower the loss.`;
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
      return (
        beside.length > 0 && (beside.every((row) => own[row]! >= others[row]!) || equal.length > beside.length / 2)
      );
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

  /** Asks about the rivals that tie, give other amounts, and have a witness. */
  private witnessed(
    rivals: Rival[],
    asRead: string,
    witness: (other: Reading) => string | undefined,
  ): Doubted | undefined {
    const { reading, evidence } = this;
    const found: (Rival & { other: Reading; text: string })[] = [];
    for (const rival of rivals) {
      const changes = rival.columns.map(
        (column) => [column, { ...reading.roles.get(column)!, ...rival.change }] as const,
      );
      const other = evidence.read(new Map([...reading.roles, ...changes]));
      const isAlike = (known: Reading): boolean =>
        (['paid', 'incurred', 'alaeIncurred'] as const).every((name) => isSame(other.cents(name), known.cents(name)));
      if (!other.ties || isAlike(reading) || found.some((each) => isAlike(each.other))) continue;
      const text = witness(other);
      if (text !== undefined) found.push({ ...rival, other, text });
    }
    const unsettled = found.map(({ other }) => this.openOnClosed(other).length);
    const best = found.filter((_, i) => unsettled[i] === Math.min(...unsettled));
    if (best.length === 0) return undefined;
    const columns = [...new Set(best.flatMap((each) => each.columns))];
    return this.ask(
      `${best[0]!.text} As its heading reads, an amount would count twice.`,
      columns,
      [
        ...best.map(({ other, label }) =>
          proposalFor(other.roles, columns, evidence, best.length > 1 ? undefined : label),
        ),
        proposalFor(reading.roles, columns, evidence, asRead),
      ],
      AMOUNT_NAMES.filter((name) => best.some(({ other }) => !isSame(other.cents(name), reading.cents(name)))),
    );
  }

  private openOnClosed(reading: Reading): number[] {
    const left = minus(reading.cents('incurred'), reading.cents('paid'));
    const { paid, incurred } = reading.layout.gives;
    return paid && incurred ? this.evidence.closed.filter((row) => left[row] !== 0n) : [];
  }

  /** Whether closed claims that have something left to pay, as the file is read, have nothing under another reading. */
  private settlesClosed(other: Reading): boolean {
    return this.openOnClosed(other).length < this.openOnClosed(this.reading).length / 2;
  }

  private unsettles(other: Reading): boolean {
    return this.openOnClosed(other).length > this.openOnClosed(this.reading).length;
  }

  /** The user's word ends a doubt. */
  private areOpen(columns: readonly number[]): boolean {
    return columns.length > 0 && !columns.some((column) => this.evidence.columns.mapped.has(column));
  }

  private isKnown(column: number): boolean {
    return this.evidence.columns.amounts.some(({ index }) => index === column);
  }

  /** A file that uses our own names for its columns was written for us. */
  private isOwnName(column: number): boolean {
    return Object.hasOwn(ROLES, this.evidence.heading(column));
  }

  private sumOf(terms: readonly Term[]): string {
    return terms.map(({ column }) => quote(this.evidence.heading(column))).join(' plus ');
  }

  private ask(
    text: string,
    columns: number[],
    proposals: Proposal[],
    changes: readonly AmountName[] = AMOUNT_NAMES,
  ): Doubted {
    const { table, figures } = this.evidence;
    const place = { file: table.name, row: table.headerRow, column: table.headings[columns[0]!] };
    return { asked: asking(place, { text, proposals, samples: samplesOf(table, columns, figures.texts) }), changes };
  }
}
