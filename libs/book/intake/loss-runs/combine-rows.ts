import { type Findings, type Money, type Place } from '#core';
import { isClosed } from '../columns/figures.js';
import { lesserFieldOf } from '../columns/headings.js';
import { asking } from '../questions/ask.js';
import { byClaim, type ClaimAmounts, converted, type Terms } from '#rules/rating';
import { type Details, sameFigures, type ValuedClaim } from '../valued-claim.js';
import type { ReadClaim } from './claim-store.js';
import type { FileReport } from './file-report.js';
import type { LossRunOptions } from './read-options.js';

/** The rows of one contract at one valuation. */
export interface RowsOf {
  contract: string;
  terms: Terms;
  details: Details | undefined;
  fileOf: (row: ReadClaim) => FileReport;
}

function added(a: Money | undefined, b: Money | undefined): Money | undefined {
  return a === undefined ? b : a + (b ?? 0n);
}

function addedUp(a: ClaimAmounts, b: ClaimAmounts): ClaimAmounts {
  return {
    paid: added(a.paid, b.paid),
    incurred: added(a.incurred, b.incurred),
    alaePaid: added(a.alaePaid, b.alaePaid),
    alaeIncurred: added(a.alaeIncurred, b.alaeIncurred),
    recovered: added(a.recovered, b.recovered),
  };
}

function inOrder(a: ReadClaim, b: ReadClaim): number {
  return byClaim(a, b) || a.source! - b.source! || a.row! - b.row!;
}

function isNil({ paid, incurred, alaeIncurred, recovered }: ValuedClaim): boolean {
  return !paid && !incurred && !alaeIncurred && !recovered;
}

/** Makes claims of rows, as `--rows` says. */
export class RowCombiner {
  /** The files that have been asked about. */
  private readonly asked = new Set<string>();

  constructor(
    private readonly mode: LossRunOptions['rows'],
    private readonly findings: Findings,
  ) {}

  /** The claims leave in order of number. */
  claimsOf(rows: ReadClaim[], of: RowsOf): ValuedClaim[] {
    if (this.mode === 'unnumbered') numberByDay(rows);
    const claims: ReadClaim[] = [];
    for (const row of rows.sort(inOrder)) {
      const before = claims.at(-1);
      if (before?.claim !== row.claim || before.policy !== row.policy) claims.push(row);
      else if (this.mode === 'parts' || this.mode === 'transactions')
        claims[claims.length - 1] = this.sum(before, row, of);
      else this.checkRepeat(before, row, of);
    }
    return claims;
  }

  private sum(claim: ReadClaim, row: ReadClaim, of: RowsOf): ReadClaim {
    if (!claim.excluded !== !row.excluded) {
      const [counted, excluded] = claim.excluded ? ([row, claim] as const) : ([claim, row] as const);
      const example = { ...placeOf(excluded, of), message: `claim ${row.claim}` };
      this.findings.warn(
        'part-excluded',
        'One row of a claim is marked as excluded, and only its others count.',
        example,
      );
      return counted;
    }
    const differs = (a: string | undefined, b: string | undefined): boolean =>
      a !== undefined && b !== undefined && a !== b;
    const kept = Object.keys(row.columns ?? {}).find((name) => differs(claim.columns?.[name], row.columns![name]));
    const other = claim.original?.currency === row.original?.currency ? kept : 'currency';
    const field = differs(claim.occurrence, row.occurrence) ? 'occurrence' : other;
    if (field !== undefined) {
      const message = `${twice(claim, row, of)}, with another ${field}, so its rows cannot be added up. Make them agree, or give each its own claim number.`;
      this.findings.fault({ ...placeOf(row, of), contract: of.contract, message });
    }
    const isOpen = row.status !== undefined && !isClosed(row.status);
    // A claim is open while one of its parts is. Of transactions, the last row has the news.
    const status = this.mode === 'transactions' || isOpen ? row.status : claim.status;
    const whole = {
      ...claim,
      occurrence: claim.occurrence ?? row.occurrence,
      lossDate: [claim.lossDate, row.lossDate].sort()[0],
      policyEffective: claim.policyEffective ?? row.policyEffective,
      status: status ?? claim.status ?? row.status,
      reportDate: [claim.reportDate, row.reportDate].sort()[0],
      ...addedUp(claim, row),
    };
    if (!claim.original || !row.original) return whole;
    return converted({ ...whole, original: { ...claim.original, ...addedUp(claim.original, row.original) } }, of.terms);
  }

  private checkRepeat(before: ReadClaim, row: ReadClaim, of: RowsOf): void {
    const same = sameFigures(before, row, of.details);
    const isRepeat = this.mode === 'claims' || before.source !== row.source || before.mark === row.mark || isNil(row);
    if (same && isRepeat) {
      const example = { ...placeOf(row, of), message: twice(before, row, of) };
      return this.findings.warn(
        'repeated-claim',
        'A claim stands twice with the same figures, and counts once.',
        example,
      );
    }
    const { columns, ignored, sha256 } = of.fileOf(row);
    const place = { ...placeOf(row, of), column: (columns.claim ?? columns.occurrence)?.[0], contract: of.contract };
    const text = `${twice(before, row, of)}, with ${same ? 'the same figures, and may be another payment or coverage' : 'other figures'}.`;
    const otherwise = 'Keep one row for each claim and valuation.';
    if (this.asked.has(sha256) || sha256 !== of.fileOf(before).sha256) {
      if (!same) this.findings.fault({ ...place, message: `${text} ${otherwise}` });
      return;
    }
    this.asked.add(sha256);
    const isDated =
      columns.transactionDate !== undefined || ignored.some((heading) => lesserFieldOf(heading) === 'transactionDate');
    const proposals = [
      ...(isDated
        ? [{ label: 'The rows are dated movements, added up to the valuation', options: { rows: 'transactions' } }]
        : []),
      { label: 'The rows of a claim add up', options: { rows: 'parts' } },
      ...(same ? [{ label: 'A claim that is repeated counts once', options: { rows: 'claims' } }] : []),
    ];
    const samples = [{ column: place.column ?? 'claim', values: [row.claim] }];
    this.findings.fault(
      asking(place, {
        text: same ? text : `${text} ${otherwise.slice(0, -1)}, or say what the rows are.`,
        proposals,
        samples,
        otherwise: same ? otherwise : '',
      }),
    );
  }
}

export function placeOf(row: ReadClaim, { fileOf }: RowsOf): Place {
  return { file: fileOf(row).name, row: row.row };
}

function twice(before: ReadClaim, row: ReadClaim, of: RowsOf): string {
  const file = before.source === row.source ? '' : ` of ${of.fileOf(before).name}`;
  return `Claim ${row.claim} also stands in row ${before.row}${file}`;
}

/** "2023-02-14 #2" is the second loss of that day. So a claim keeps its number when others are added around it. */
function numberByDay(rows: readonly ReadClaim[]): void {
  const counts = new Map<string, number>();
  for (const row of rows) {
    const day = row.lossDate ?? 'undated';
    counts.set(day, (counts.get(day) ?? 0) + 1);
    row.claim = `${day} #${counts.get(day)}`;
  }
}
