import type { Day } from '#core';
import { doubled, OTHER, type Packing } from '#platform/tables';
import { MARKED, type RowAssigner } from '../assign-rows.js';
import type { LossRow } from '../claim-reader.js';
import type { ControlTotals } from '../control-totals.js';
import type { Gathering, Target } from '../gathered-losses.js';
import type { LossRun } from '../loss-run.js';
import { inTerm } from '../matcher.js';
import { listsPayments, markedColumns } from '../row-marks.js';
import { CellIndex, hashOf } from './cell-index.js';
import { MAX_SUMMED_ROWS, PlainAmounts } from './plain-amounts.js';
import { isPlainId } from './plain-id.js';
import type { PlainClaim } from './plain-store.js';

const MAX_LEARNT = 1_000_000;
/** The numbers of a route: the loss dates that it takes, and the entry in the store of what its claims share. */
const FROM = 0;
const TO = 1;
const SHARED = 2;
const ROUTE = 3;
/** The numbers of a precedent: its routes, its valuation, and the tally that it adds to. */
const FIRST_ROUTE = 0;
const END_OF_ROUTES = 1;
const VALUATION = 2;
const TALLY = 3;
const PRECEDENT = 4;
const UNTRIED = -1;

/** Days compare alike as text and as such numbers. */
function numberOf(day: Day): number {
  return Number(day.replaceAll('-', ''));
}

/** One column's texts that the full reader has passed, with what it made of each. */
class Learnt {
  readonly index: CellIndex;
  readonly values: number[] = [];

  constructor(column: number) {
    this.index = new CellIndex([column]);
  }
}

/**
 * A short cut for the bulk of a long file. A precedent is a row that was read in full and raised no remark. A row that differs
 * from one only in its numbers, in plain amounts, and in days and statuses that were seen before, needs no second look. Every
 * other row is left to the full reader, which alone reports anything.
 */
export class PlainClaims {
  private readonly amounts: PlainAmounts;
  private readonly claim: PlainClaim;
  private readonly marked?: number[];
  /** By the columns that decide where and how a row counts. */
  private readonly index: CellIndex;
  private precedents = new Int32Array(16 * PRECEDENT);
  private routes = new Int32Array(16 * ROUTE);
  private readonly gatherings: (Gathering | undefined)[] = [];
  private readonly lossDates: Learnt;
  private readonly lossDays: number[] = [];
  private readonly statuses?: Learnt;
  private readonly reportDates?: Learnt;
  private readonly tallies: { valuation: Day; currency: string }[] = [];
  private tally = 0;

  constructor(
    private readonly run: LossRun,
    private readonly assigner: RowAssigner,
    private readonly totals: ControlTotals,
  ) {
    const { policy, valuation, currency, excluded, policyEffective, lossDate, status, reportDate } = run.columns.text;
    const deciding = [
      policy,
      valuation,
      currency,
      excluded,
      policyEffective,
      ...assigner.matcher.columns,
      ...assigner.watched.currencies,
    ];
    this.index = new CellIndex(
      [...new Set(deciding)].filter((column) => column !== undefined).filter((column) => column >= 0),
    );
    this.lossDates = new Learnt(lossDate!);
    if (status !== undefined) this.statuses = new Learnt(status);
    if (reportDate !== undefined) this.reportDates = new Learnt(reportDate);
    if (!listsPayments(run)) this.marked = markedColumns(run);
    this.amounts = new PlainAmounts(run);
    const ids = { codes: new Uint16Array(0), claimStart: 0, claimEnd: 0, occurrenceStart: 0, occurrenceEnd: 0 };
    this.claim = { row: 0, mark: 0, lossDate: -1, status: -1, amounts: this.amounts.amounts, ...ids };
  }

  static suits({ columns: { text }, options, scale }: LossRun, { watched }: RowAssigner): boolean {
    const isByClaim = options.rows !== 'transactions' && options.rows !== 'unnumbered' && text.amountType === undefined;
    return isByClaim && scale === 1n && text.lossDate !== undefined && watched.paymentDays.length === 0;
  }

  /** Learns from a row that the full reader has passed without remark. */
  learn(packing: Packing, at: number, row: LossRow, candidates: readonly Target[], reported: readonly Day[]): void {
    const { plain } = this.assigner.gathered;
    const { lossDates, statuses, reportDates } = this;
    const isFull = Math.max(this.gatherings.length, plain.texts.length, reportDates?.index.size ?? 0) > MAX_LEARNT;
    // A row whose amounts carry a sign says nothing of the rows without one.
    if (!row.lossDate || isFull || !this.amounts.read(packing, at)) return;
    const day = lossDates.index.add(packing, at);
    lossDates.values[day] ??= plain.texts.push(row.lossDate) - 1;
    this.lossDays[day] = numberOf(row.lossDate);
    if (statuses) statuses.values[statuses.index.add(packing, at)] ??= plain.texts.push(row.status) - 1;
    if (reportDates) reportDates.values[reportDates.index.add(packing, at)] = Math.max(0, ...reported.map(numberOf));

    const known = this.index.size;
    const precedent = this.index.add(packing, at);
    if (precedent === known) this.addPrecedent(precedent, row, candidates);
    candidates.forEach((target, i) => {
      const route = this.precedents[precedent * PRECEDENT + FIRST_ROUTE]! + i;
      const { currency, scope } = target;
      const isInCents = currency.digits === 2 && currency === candidates[0]!.currency;
      const isPlain =
        isInCents && !scope.columns && scope.by !== 'reportDate' && !this.assigner.currencyOf(row, target);
      if (!isPlain || !inTerm(scope, row) || this.gatherings[route]) return;
      const gathering = (this.gatherings[route] = target.on(row.valuation));
      const { policy, policyEffective } = row;
      const shared = { policy, policyEffective, excluded: row.excluded ? MARKED : undefined, source: gathering.source };
      this.routes[route * ROUTE + SHARED] = plain.shared.push(shared) - 1;
    });
  }

  /** Records the row at a place among packed ones, if it is plain. */
  take(packing: Packing, at: number, row: number): boolean {
    const { claim, precedents, routes, amounts } = this;
    const precedent = this.index.find(packing, at) * PRECEDENT;
    const day = this.lossDates.index.find(packing, at);
    if (precedent < 0 || day < 0) return false;
    const lossDay = this.lossDays[day]!;
    const valuation = precedents[precedent + VALUATION]!;
    const length = packing.firstCells[at + 1]! - packing.firstCells[at]!;
    if (lossDay > valuation || !this.run.lengths.isUsual(length)) return false;
    if (!this.readIds(packing, at) || !this.readDetails(packing, at, valuation) || !amounts.read(packing, at))
      return false;

    const first = precedents[precedent + FIRST_ROUTE]! * ROUTE;
    const end = precedents[precedent + END_OF_ROUTES]! * ROUTE;
    let isTaken = false;
    for (let route = first; route < end; route += ROUTE) {
      if (lossDay < routes[route + FROM]! || lossDay >= routes[route + TO]!) continue;
      if (routes[route + SHARED] === UNTRIED) return false;
      isTaken = true;
    }
    if (!isTaken) return false;

    if (precedents[precedent + TALLY] !== this.tally || amounts.rows >= MAX_SUMMED_ROWS) this.handOverSums();
    this.tally = precedents[precedent + TALLY]!;
    amounts.count();
    claim.row = row;
    claim.mark = this.marked ? hashOf(packing, at, this.marked) : row;
    claim.lossDate = this.lossDates.values[day]!;
    for (let route = first; route < end; route += ROUTE) {
      if (lossDay < routes[route + FROM]! || lossDay >= routes[route + TO]!) continue;
      this.assigner.gathered.addPlain(this.gatherings[route / ROUTE]!, claim, routes[route + SHARED]!);
    }
    return true;
  }

  /** Must be called before the full reader takes a row, as that may be a total. */
  handOverSums(): void {
    if (this.amounts.rows === 0) return;
    const { rows, values, amounts } = this.amounts.takeSums();
    const { valuation, currency } = this.tallies[this.tally]!;
    this.totals.addClaims(values, rows);
    this.assigner.tally.add(valuation, currency, true, amounts, rows);
  }

  private addPrecedent(precedent: number, row: LossRow, candidates: readonly Target[]): void {
    const { valuation } = row;
    const first = this.gatherings.length;
    for (const { scope } of candidates) {
      const route = this.gatherings.push(undefined) - 1;
      if (route * ROUTE >= this.routes.length) this.routes = doubled(this.routes);
      // Where the start of the policy decides, that is the same on all the rows of a precedent.
      // Where the report date decides, every row is left to the full reader.
      const byPolicy = [0, scope.by === 'reportDate' || inTerm(scope, row) ? 2 ** 30 : 0];
      this.routes.set([...(scope.by ? byPolicy : [numberOf(scope.from), numberOf(scope.to)]), UNTRIED], route * ROUTE);
    }
    const currency = candidates[0]?.currency.code ?? '';
    let tally = this.tallies.findLastIndex((each) => each.valuation === valuation && each.currency === currency);
    if (tally < 0) tally = this.tallies.push({ valuation, currency }) - 1;
    if (precedent * PRECEDENT >= this.precedents.length) this.precedents = doubled(this.precedents);
    this.precedents.set([first, this.gatherings.length, numberOf(valuation), tally], precedent * PRECEDENT);
  }

  private readIds({ codes, bounds, firstCells, kinds }: Packing, at: number): boolean {
    const { claim } = this;
    const { text } = this.run.columns;
    const number = firstCells[at]! + (text.claim ?? text.occurrence)!;
    const occurrence = text.occurrence === undefined ? number : firstCells[at]! + text.occurrence;
    if (
      Math.max(number, occurrence) >= firstCells[at + 1]! ||
      (kinds?.[number] ?? 0) >= OTHER ||
      (kinds?.[occurrence] ?? 0) >= OTHER
    )
      return false;
    claim.codes = codes;
    claim.claimStart = bounds[2 * number]!;
    claim.claimEnd = bounds[2 * number + 1]!;
    claim.occurrenceStart = bounds[2 * occurrence]!;
    claim.occurrenceEnd = bounds[2 * occurrence + Number(text.occurrence !== undefined)]!;
    return (
      isPlainId(codes, claim.claimStart, claim.claimEnd) &&
      (occurrence === number || isPlainId(codes, claim.occurrenceStart, claim.occurrenceEnd))
    );
  }

  private readDetails(packing: Packing, at: number, valuation: number): boolean {
    const { statuses, reportDates } = this;
    const { codes, bounds, firstCells } = packing;
    for (const { index } of this.run.suspects) {
      const cell = firstCells[at]! + index;
      if (cell < firstCells[at + 1]! && codes.subarray(bounds[2 * cell], bounds[2 * cell + 1]).some(isFigure))
        return false;
    }
    if (reportDates && (reportDates.values[reportDates.index.find(packing, at)] ?? Infinity) > valuation) return false;
    if (!statuses) return true;
    this.claim.status = statuses.values[statuses.index.find(packing, at)] ?? -1;
    return this.claim.status >= 0;
  }
}

/** A digit from 1 to 9. */
function isFigure(code: number): boolean {
  return code >= 49 && code <= 57;
}
