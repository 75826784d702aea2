import { Currency, type Day, type Findings, quote } from '#core';
import { adjustmentNear, alaeOf, basisAt, type Contract, converted, needsOf, readsOf, type Terms } from '#rules/rating';
import { type Cell, textOf } from '#platform/tables';
import { samplesOf } from '../columns/column-names.js';
import type { Doubted } from '../columns/doubts/doubts.js';
import type { AmountName } from '../columns/layout.js';
import { hints } from '../columns/hints.js';
import { asking } from '../questions/ask.js';
import { withoutZeros } from '../damaged-ids.js';
import { AMOUNTS } from '../original-amounts.js';
import type { ReadClaim } from './claim-store.js';
import type { CellReader } from './cell-reader.js';
import { Tally } from './file-report.js';
import type { GatheredLosses, Gathering, Target } from './gathered-losses.js';
import { addedAs, doubtOfSuspect, type Suspect } from './ignored-columns.js';
import { KeptColumns } from './kept-columns.js';
import type { LossRun } from './loss-run.js';
import { inTerm, Matcher } from './matcher.js';
import type { LossRow } from './claim-reader.js';
import { checkCurrency, foreignCurrency } from './row-currency.js';
import { rowMarker } from './row-marks.js';
import { WatchedColumns } from './watched-columns.js';
import { beginsIn, endsIn } from './years.js';

/** The number of the adjustment that a valuation serves, which decides whether it needs paid or incurred amounts. */
export type Numbering = (contract: Contract, valuation: Day) => number | undefined;

/** Why a claim is left out. */
export const MARKED = 'marked in the loss run';

/** Whether an amount can change a contract's bill, at any adjustment. */
function wouldCount(amount: AmountName, terms: Terms): boolean {
  if (readsOf(terms).names.has(amount)) return true;
  if (terms.kind === 'custom') return false;
  const basis = amount === 'paid' || amount === 'alaePaid' ? 'paid' : 'incurred';
  const isOnBasis = [1, Infinity].some((adjustment) => needsOf(terms, adjustment).includes(basis));
  return amount === 'recovered' || (isOnBasis && (!amount.startsWith('alae') || alaeOf(terms) !== 'excluded'));
}

const HELD: Record<Suspect['holds'], AmountName[]> = {
  recovered: ['recovered'],
  expense: ['alaePaid', 'alaeIncurred'],
  paid: ['paid'],
};

const NEEDS_DAY = {
  policyEffective: 'covers risks attaching, so each claim needs the day on which its policy began',
  reportDate: 'covers claims made, so each claim needs the day on which it was reported',
};

function inYear({ scope }: Target, { policyYear, fiscalYear }: LossRow): boolean {
  if (scope.by === 'reportDate') return true;
  if (policyYear !== undefined) return beginsIn(scope, policyYear);
  return fiscalYear === undefined || endsIn(scope, fiscalYear);
}

/** Gives each row of one file to the contracts that it belongs to. */
export class RowAssigner {
  readonly tally = new Tally();
  readonly matcher: Matcher<Target>;
  readonly kept: KeptColumns;
  readonly watched: WatchedColumns;
  private readonly markOf: (cells: Cell[], row: number) => number;
  /** A likely cause, should no row match. */
  hint = '';
  /** Policy numbers with leading zeros, by what a spreadsheet would make of them. */
  private readonly padded: Map<string, string>;
  private suspects: Suspect[];
  private doubts: Doubted[];
  private readonly refused = new Set<Target>();

  constructor(
    private readonly run: LossRun,
    private readonly fileIndex: number,
    readonly gathered: GatheredLosses,
    private readonly findings: Findings,
    private readonly numbering: Numbering = adjustmentNear,
  ) {
    this.matcher = new Matcher(run, gathered.targets);
    this.kept = new KeptColumns(run, findings);
    this.watched = new WatchedColumns(run, this.matcher.columns);
    this.markOf = rowMarker(run);
    this.suspects = run.suspects;
    this.doubts = run.doubts;
    const policies = gathered.targets
      .flatMap(({ scope }) => scope.match.policy ?? [])
      .filter((id) => id.startsWith('0'));
    this.padded = new Map(policies.map((id) => [withoutZeros(id), id]));
  }

  /** Returns the contracts whose columns match, whatever the loss date. */
  assign(row: LossRow, cells: CellReader): Target[] {
    const candidates = this.matcher.candidates(row, cells);
    let first: Target | undefined;
    for (const target of candidates) {
      if (target.scope.by === 'reportDate') row.reportDate ??= cells.day(this.run.columns.text.reportDate);
      if (!inTerm(target.scope, row) || !inYear(target, row)) continue;
      if (first) this.checkShared(first, target, row, cells);
      first ??= target;
      this.give(target, row, cells);
    }
    if (row.isLater) {
      const example = { ...cells.place(), message: `claim ${row.claim}` };
      this.findings.warn(
        'later-transaction',
        'A transaction is later than the valuation, and does not count.',
        example,
      );
      return candidates;
    }
    this.tally.add(
      row.valuation,
      first ? (this.currencyOf(row, first) ?? first.currency.code) : row.currency?.toUpperCase(),
      first !== undefined,
      row.amounts,
    );
    if (!first) this.reportUnmatched(row, cells, candidates);
    return candidates;
  }

  /** The currency of a row, where that is not its contract's. */
  currencyOf(row: LossRow, { contract }: Target): string | undefined {
    return (row.currency ?? row.signs) === undefined ? undefined : foreignCurrency(row, contract.terms);
  }

  /** Reports what only the whole table shows. */
  finish(): void {
    this.watched.finish(this.findings);
    for (const { asked } of this.doubts) {
      const message =
        'The figures speak against a heading. No bill rests on it, but use --map to record the right amounts.';
      this.findings.warn('doubted-column', message, { ...asked, message: asked.question.text });
    }
  }

  private askDoubts(terms: Terms): void {
    const matter = this.doubts.filter(({ changes }) => changes.some((amount) => wouldCount(amount, terms)));
    for (const { asked } of matter) this.findings.fault(asked);
    this.doubts = this.doubts.filter((each) => !matter.includes(each));
  }

  private give(target: Target, row: LossRow, cells: CellReader): void {
    const known = target.recentDay === row.valuation && target.recentFile === this.fileIndex;
    const gathering = known ? target.recent! : this.turnTo(target, row.valuation);
    if (row.isLater) return;
    this.watched.see(row, cells, target);
    const { terms } = target.contract;
    const { by } = target.scope;
    if (by && !row[by] && !cells.failed) this.refuseUnattached(target, by, cells);
    const foreign = this.currencyOf(row, target);
    const isSound =
      (foreign ?? row.signs) === undefined || checkCurrency(row, foreign, terms, cells, this.run.columns.text.currency);
    const currency = foreign !== undefined && isSound ? Currency.of(foreign) : target.currency;
    const { digits } = currency;
    if (this.suspects.length > 0) this.checkSuspects(target, cells);
    const { paid, incurred, alaePaid, alaeIncurred, recovered } = row.amounts;
    const claim: ReadClaim = {
      claim: row.claim,
      // One text for all of a contract's claims, rather than a million copies.
      policy: row.policy === gathering.policy ? gathering.policy : (gathering.policy = row.policy),
      occurrence: row.occurrence,
      lossDate: row.lossDate,
      policyEffective: row.policyEffective,
      status: row.status,
      excluded: row.excluded ? MARKED : undefined,
      paid: paid?.scaled(digits),
      incurred: incurred?.scaled(digits),
      alaePaid: alaePaid?.scaled(digits),
      alaeIncurred: alaeIncurred?.scaled(digits),
      recovered: recovered?.scaled(digits),
      source: gathering.source,
      row: cells.row,
      mark: this.markOf(cells.cells, cells.row),
      carriedFrom: undefined,
      columns: target.scope.columns ? this.kept.read(target, cells, row.policy, currency) : undefined,
      reportDate: by === 'reportDate' ? row.reportDate : undefined,
      original: undefined,
    };
    if (foreign === undefined || !isSound) return this.gathered.add(gathering, claim);
    const original = { currency: foreign, ...Object.fromEntries(AMOUNTS.map((name) => [name, claim[name]])) };
    this.gathered.add(gathering, converted({ ...claim, original }, terms));
  }

  private turnTo(target: Target, valuation: Day): Gathering {
    const gathering = target.on(valuation);
    if (gathering.files.at(-1) !== this.fileIndex) {
      gathering.source = gathering.files.push(this.fileIndex) - 1;
      this.checkColumns(target, valuation);
      if (this.doubts.length > 0) this.askDoubts(target.contract.terms);
      if (target.contract.terms.lines) this.kept.warnOfAbsent(target);
    }
    target.recentDay = valuation;
    target.recentFile = this.fileIndex;
    return (target.recent = gathering);
  }

  private checkSuspects(target: Target, cells: CellReader): void {
    this.suspects = this.suspects.filter((suspect) => {
      const { index, holds } = suspect;
      const counts =
        !this.kept.keeps(target, index) && HELD[holds].some((amount) => wouldCount(amount, target.contract.terms));
      if (!counts || !/^\P{L}*$/u.test(textOf(cells.cells[index])) || !/[1-9]/.test(textOf(cells.cells[index])))
        return true;
      return cells.ask(index, doubtOfSuspect(this.run, suspect));
    });
  }

  private refuseUnattached(target: Target, by: keyof typeof NEEDS_DAY, cells: CellReader): void {
    const column = this.run.columns.text[by];
    if (column === undefined && this.refused.has(target)) return;
    if (column === undefined) this.refused.add(target);
    const cure = column === undefined ? `Add that column, or name it with --map "HEADING=${by}"` : 'Fill it in';
    cells.fault(column, `${target.contract.terms.id} ${NEEDS_DAY[by]}. ${cure}.`);
  }

  private checkColumns(target: Target, valuation: Day): void {
    const { gives } = this.run.layout;
    if ((gives.paid && gives.incurred && gives.alaePaid) || this.refused.has(target)) return;
    const { terms } = target.contract;
    const adjustment = this.numbering(target.contract, valuation);
    // Where the number is not known yet, a plan that switches its basis is checked when it is rated.
    if (adjustment === undefined && basisAt(terms, 1) !== basisAt(terms, Infinity)) return;
    const lacking = needsOf(terms, adjustment ?? 1).find((column) => !gives[column]);
    if (!lacking) return;
    this.refused.add(target);
    const columns = lacking === 'incurred' ? 'incurred column, nor both paid and reserve' : `${lacking} column`;
    const { table, evidence } = this.run;
    const unknown = evidence.unknown
      .filter((index) => !this.run.columns.amounts.some((each) => each.index === index))
      .filter((index) => !hints(table.headings[index]!, 'earlier', 'movement', 'recovery', 'deductible', 'forecast'))
      .slice(0, 3);
    const targets = lacking === 'incurred' && gives.paid ? ['reserve', lacking] : [lacking];
    const doubt = {
      text: `It is rated on ${lacking === 'incurred' ? lacking : 'paid'} losses, but the file has no ${columns}.`,
      proposals: unknown.flatMap((index) => targets.map((each) => addedAs(this.run, index, each))),
      samples: samplesOf(table, unknown),
      otherwise: `Add it, or name it with --map "HEADING=${lacking}".`,
    };
    this.findings.fault(asking({ file: table.name, row: table.headerRow, contract: terms.id }, doubt));
  }

  private checkShared(a: Target, b: Target, row: LossRow, cells: CellReader): void {
    const ids = `${a.contract.terms.id} and ${b.contract.terms.id}`;
    const currencyUnder = (target: Target): string => this.currencyOf(row, target) ?? target.currency.code;
    if (currencyUnder(a) !== currencyUnder(b)) {
      cells.fault(
        undefined,
        `The row matches ${ids}, which are in different currencies. Narrow their match, or give the row its currency.`,
      );
    } else if (
      !(row.lossDate ?? row.reportDate ?? row.policyEffective ?? row.policyYear ?? row.fiscalYear) &&
      (a.scope.to <= b.scope.from || b.scope.to <= a.scope.from)
    ) {
      const message = 'A claim with no loss date counts under contracts of different years.';
      this.findings.warn('undated-claim', message, { ...cells.place(), message: `claim ${row.claim}, under ${ids}` });
    }
  }

  private reportUnmatched(row: LossRow, cells: CellReader, candidates: Target[]): void {
    const { policy } = this.run.columns.text;
    this.gathered.unmatched?.add(this.run, row, cells);
    if (policy !== undefined && row.policy === undefined && this.matcher.columns.has(policy)) {
      cells.fault(policy, 'It is blank, so the claim would be left out. Fill in the policy on every row.');
    } else if (candidates.length === 0 && row.policy && this.padded.has(row.policy)) {
      const message = `No contract has the policy ${row.policy}, but one has ${this.padded.get(row.policy)}. A spreadsheet may have dropped the zeros.`;
      this.findings.warn('lost-zeros', 'A row was left out, and its policy number looks damaged.', {
        ...cells.place(policy),
        message,
      });
      this.hint = ` ${message}`;
    } else if (candidates.length > 0) {
      const day = row.reportDate ?? row.lossDate ?? row.policyEffective ?? String(row.policyYear ?? row.fiscalYear);
      const { contract, scope } = candidates.findLast((each) => each.scope.from <= day) ?? candidates[0]!;
      const message = `claim ${row.claim} of ${day}; ${contract.terms.id} runs from ${scope.from} to ${scope.to}`;
      this.findings.warn(
        'outside-term',
        `A ${row.reportDate ? 'report' : 'loss'} date is outside the term, so the row was left out.`,
        {
          ...cells.place(),
          message,
        },
      );
    } else {
      const message = `claim ${row.claim}${row.policy === undefined ? '' : `, policy ${quote(row.policy)}`}`;
      this.findings.warn('unmatched-row', 'A row matches no contract, and was left out.', {
        ...cells.place(),
        message,
      });
    }
  }
}
