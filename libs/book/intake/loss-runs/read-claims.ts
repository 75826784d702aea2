import { type Findings, Ratio } from '#core';
import { PackedRows, type Packing } from '#platform/tables';
import { ties } from '../columns/layout.js';
import type { RowAssigner } from './assign-rows.js';
import { ClaimReader } from './claim-reader.js';
import type { ControlTotals } from './control-totals.js';
import { type LossRun, showAmount } from './loss-run.js';
import { PlainClaims } from './plain/plain-claims.js';
import { RowSorter, type SortedRow } from './sorted-rows.js';

/** Passes on each claim of a loss run, and checks its total rows. Returns how many those were, unless it stopped at `maxRows`. */
export async function readClaims(
  run: LossRun,
  assigner: RowAssigner,
  findings: Findings,
  maxRows = Infinity,
): Promise<number | undefined> {
  const faultsBefore = findings.faultCount;
  /** The packed row that is being read in full, and how much had been found before it. */
  let lesson: { packing: Packing; at: number; row: number; remarks: number } | undefined;
  const reader: ClaimReader = new ClaimReader(run, findings, (row, cells) => {
    const candidates = assigner.assign(row, cells);
    if (lesson?.row !== cells.row || cells.failed || findings.count > lesson.remarks || reader.policy !== run.policy)
      return;
    plain?.learn(lesson.packing, lesson.at, row, candidates, reader.cells.reportDays());
  });
  const plain = PlainClaims.suits(run, assigner) ? new PlainClaims(run, assigner, reader.totals) : undefined;
  const sorter = new RowSorter(run.table, run.columns);
  const readInFull = async (rows: SortedRow[]): Promise<void> => {
    plain?.handOverSums();
    for (const row of rows) {
      reader.read(row);
      if (reader.cells.undecided && (await run.survey())) reader.read(row);
      reader.cells.finish();
    }
  };
  /** Returns the place of the next row that is not plain. A group under a policy of its own has no precedents. */
  const takePlain = ({ packing, count, first }: PackedRows, from: number): number => {
    let at = from;
    if (sorter.isAmongClaims && reader.policy === run.policy)
      while (at < count && plain!.take(packing, at, first + at)) at += 1;
    return at;
  };
  for await (const batch of run.table.body(maxRows === Infinity)) {
    const { first } = batch;
    if (first > maxRows) return undefined;
    if (!plain || !(batch instanceof PackedRows)) {
      await readInFull(batch.rows.flatMap((cells, i) => sorter.add(first + i, cells)));
      continue;
    }
    for (let at = takePlain(batch, 0); at < batch.count; at = takePlain(batch, at + 1)) {
      lesson = { packing: batch.packing, at, row: first + at, remarks: findings.count };
      await readInFull(sorter.add(first + at, batch.cellsOf(at)));
    }
  }
  await readInFull(sorter.end());
  // With a row unread the sums are short, and a mismatch would say nothing new.
  if (findings.faultCount === faultsBefore) checkTotals(run, reader.totals, findings);
  return reader.totals.count;
}

function checkTotals({ columns, table, scale }: LossRun, totals: ControlTotals, findings: Findings): void {
  const unnamed = new Set<number>();
  // In thousands, each claim and the total are rounded apart.
  const rounding = new Ratio(scale * BigInt(totals.claims + 1), 2n);
  for (const { row, column, stated, sum, unlabelled } of totals.mismatches()) {
    if (scale > 1n && ties(stated, sum, rounding)) continue;
    if (unlabelled) {
      unnamed.add(row);
      continue;
    }
    const message = `The total is ${showAmount(stated)}, but the claims add up to ${showAmount(sum)}. A row is missing or wrong. Get the file again, or correct it.`;
    findings.fault({ file: table.name, row, column: columns.amounts[column]!.heading, message });
  }
  const column = table.headings[columns.text.claim ?? columns.text.occurrence ?? -1];
  for (const row of unnamed)
    findings.fault({ file: table.name, row, column, message: 'The claim has no number. Give it one.' });
}
