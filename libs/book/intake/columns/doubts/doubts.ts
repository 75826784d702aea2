import { quote } from '#core';
import { type Asked, asking, type Proposal } from '../../questions/ask.js';
import { proposalFor } from '../choose-layout.js';
import { samplesOf } from '../column-names.js';
import type { Evidence, Reading } from '../evidence.js';
import type { Vector } from '../figures.js';
import { AMOUNT_NAMES, type AmountName } from '../layout.js';
import { type Role, ROLES } from '../roles.js';
import { isSame, minus, type Term } from '../sums.js';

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

/** What the doubts about one reading share. */
export class Doubts {
  protected readonly paid: Vector;
  protected readonly incurred: Vector;

  constructor(
    protected readonly reading: Reading,
    protected readonly evidence: Evidence,
  ) {
    this.paid = reading.cents('paid');
    this.incurred = reading.cents('incurred');
  }

  /** Asks about the rivals that tie, give other amounts, and have a witness. */
  protected witnessed(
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

  protected openOnClosed(reading: Reading): number[] {
    const left = minus(reading.cents('incurred'), reading.cents('paid'));
    const { paid, incurred } = reading.layout.gives;
    return paid && incurred ? this.evidence.closed.filter((row) => left[row] !== 0n) : [];
  }

  /** Whether closed claims that have something left to pay, as the file is read, have nothing under another reading. */
  protected settlesClosed(other: Reading): boolean {
    return this.openOnClosed(other).length < this.openOnClosed(this.reading).length / 2;
  }

  protected unsettles(other: Reading): boolean {
    return this.openOnClosed(other).length > this.openOnClosed(this.reading).length;
  }

  /** The user's word ends a doubt. */
  protected areOpen(columns: readonly number[]): boolean {
    return columns.length > 0 && !columns.some((column) => this.evidence.columns.mapped.has(column));
  }

  protected isKnown(column: number): boolean {
    return this.evidence.columns.amounts.some(({ index }) => index === column);
  }

  /** A file that uses our own names for its columns was written for us. */
  protected isOwnName(column: number): boolean {
    return Object.hasOwn(ROLES, this.evidence.heading(column));
  }

  protected sumOf(terms: readonly Term[]): string {
    return terms.map(({ column }) => quote(this.evidence.heading(column))).join(' plus ');
  }

  protected ask(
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
