import { type Day, type Findings, plural, quote } from '#core';
import { inspectFile, refuseFile, type Source } from '#platform/tables';
import { checkFileCount } from '../file-count.js';
import { checkMapping } from '../columns/find-columns.js';
import { keyOf } from '../columns/headings.js';
import { type Numbering, RowAssigner } from './assign-rows.js';
import { reportOn } from './file-report.js';
import type { GatheredLosses } from './gathered-losses.js';
import { openLossRun } from './loss-run.js';
import { readClaims } from './read-claims.js';
import { type LossRunOptions, mappingOf } from './read-options.js';

export interface Gather {
  sources: readonly Source[];
  options: LossRunOptions;
  /** A mapping saved for the sender. `options.map` overrides it, and it may name headings that a file lacks. */
  saved?: Record<string, string>;
  numbering?: Numbering;
}

/** Reads loss runs into `gathered`. What is wrong with them goes into `findings`. */
export async function gatherLosses(request: Gather, gathered: GatheredLosses, findings: Findings): Promise<void> {
  const { sources, options, saved } = request;
  checkFileCount(sources);
  const given = mappingOf(options.map);
  const mapping = new Map([...checkMapping(saved ?? {}), ...checkMapping(given)]);
  const headings = new Set<string>();
  const days = new Map<Day, number[]>();

  for (const source of sources) {
    try {
      const file = await inspectFile(source);
      if (gathered.files.some(({ sha256 }) => sha256 === file.sha256)) {
        findings.warn('repeated-file', 'A file was given twice, and was read once.', { message: source.name });
        continue;
      }
      const run = await openLossRun(file, options, mapping, findings);
      run.table.headings.forEach((heading) => headings.add(keyOf(heading)));
      const index = gathered.files.length;
      const assigner = new RowAssigner(run, index, gathered, findings, request.numbering);
      const { matcher, kept } = assigner;
      // Up front, as a row that has been given to a contract cannot be read a second time.
      const numbers = kept.numbersFor(gathered.targets);
      if (numbers.length > 0) await run.survey(numbers);
      // Entered at once, so that the claims of a file that breaks off still have their place.
      gathered.files.push(reportOn(run, assigner, 0));
      const faultsBefore = findings.faultCount;
      const totalRows = await readClaims(run, findings, (row, cells) => assigner.assign(row, cells));
      const report = (gathered.files[index] = reportOn(run, assigner, totalRows));

      const claimFree = report.rows === 0 && options.complete && run.valuation;
      if (findings.faultCount === faultsBefore && !claimFree && !report.totals.some(({ matched }) => matched)) {
        throw refuseFile(noMatch(report.rows, gathered.targets.length, [...matcher.blind.values()]) + assigner.hint);
      }
      for (const day of new Set(claimFree ? [claimFree] : report.totals.map(({ valuation }) => valuation))) {
        days.set(day, [...(days.get(day) ?? []), index]);
      }
    } catch (error) {
      findings.absorb(error, source.name);
    }
  }

  for (const heading of Object.keys(given).filter((each) => findings.faultCount === 0 && !headings.has(keyOf(each)))) {
    findings.fault({ message: `--map names the heading ${quote(heading)}, which no file has. Check its spelling.` });
  }
  if (options.complete) valueTheRest(gathered, days);
}

function noMatch(rows: number, contracts: number, lacking: string[]): string {
  if (rows === 0) return 'It has no claims. To value contracts at none, give --complete and --valuation.';
  if (contracts === 0) return 'No row matches a contract, as there is no open one. Import the contracts first.';
  const hint =
    lacking.length === contracts
      ? ` The contracts match on the column "${lacking[0]}", which the file lacks. Name it with --map, or for one policy give --policy.`
      : '';
  return `None of its ${plural(rows, 'row')} matches a contract.${hint} Check the policy numbers, the loss dates and each contract's match.`;
}

function valueTheRest(gathered: GatheredLosses, days: Map<Day, number[]>): void {
  for (const [day, files] of days) {
    for (const target of gathered.targets) {
      if (target.scope.from <= day && !target.valuations.has(day)) target.on(day).files = files;
    }
  }
}
