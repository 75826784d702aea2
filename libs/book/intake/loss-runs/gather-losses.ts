import { type Day, type Findings, plural, quote } from '#core';
import { type InspectedFile, inspectFile, openTables, type Source, type Table, WhichSheet } from '#platform/tables';
import { checkFileCount } from '../file-count.js';
import { checkMapping, columnNamed, mapped, type Mapping, samplesOf } from '../columns/column-names.js';
import { freeColumns } from '../columns/find-columns.js';
import { lossRunHeader } from '../columns/find-header.js';
import { asking, type Doubt, stopToAsk } from '../questions/ask.js';
import { type Numbering, RowAssigner } from './assign-rows.js';
import { reportOn } from './file-report.js';
import type { GatheredLosses } from './gathered-losses.js';
import { type LossRun, openLossRun } from './loss-run.js';
import { readClaims } from './read-claims.js';
import { type LossRunOptions, mappingOf } from './read-options.js';
import { checkLayout, type SavedMapping } from './saved-mapping.js';

export interface Gather {
  sources: readonly Source[];
  /** With those of the saved mapping among them. */
  options: LossRunOptions & { unmatched?: boolean };
  /** A mapping saved for the sender. `options.map` overrides it, and it may name headings that a file lacks. */
  saved?: SavedMapping;
  numbering?: Numbering;
  /** A trial reads no more rows of a table than this. */
  maxRows?: number;
}

interface Read {
  run: LossRun;
  assigner: RowAssigner;
  index: number;
}

/** Reads loss runs into `gathered`. What is wrong with them goes into `findings`. */
export async function gatherLosses(request: Gather, gathered: GatheredLosses, findings: Findings): Promise<void> {
  const { sources, options, saved } = request;
  checkFileCount(sources);
  const given = mappingOf(options.map);
  const mapping = new Map([...checkMapping(saved?.map ?? {}), ...checkMapping(given)]);
  const days = new Map<Day, number[]>();

  for (const source of sources) {
    try {
      const file = await inspectFile(source);
      if (gathered.files.some(({ sha256 }) => sha256 === file.sha256)) {
        findings.warn('repeated-file', 'A file was given twice, and was read once.', { message: source.name });
        continue;
      }
      const faultsBefore = findings.faultCount;
      const tables: Read[] = [];
      for (const table of await tablesIn(file, options, mapping)) {
        gathered.layouts.push({ file: source.name, headings: table.headings });
        if (saved) checkLayout(saved, table, given, findings);
        try {
          const run = await openLossRun(file, table, { options, mapping }, findings);
          tables.push(await readTable(run, request, gathered, findings));
        } catch (error) {
          findings.absorb(error, table.name);
        }
      }
      if (findings.faultCount > faultsBefore) continue;
      const valued = tables.map((each) => ({ ...each, on: daysValued(each, gathered, options) }));
      const isOfUse = ({ on, index }: (typeof valued)[number]): boolean => {
        const { rows, totals } = gathered.files[index]!;
        return rows === 0 ? on.length > 0 : totals.some(({ matched }) => matched);
      };
      if (!valued.some(isOfUse)) findings.fault(asking({ file: source.name }, noMatch(tables, gathered)));
      for (const { on, index } of valued) for (const day of on) days.set(day, [...(days.get(day) ?? []), index]);
    } catch (error) {
      findings.absorb(error, source.name);
    }
  }

  // A trial reads one file, and the map may name the headings of another.
  const isChecked = findings.faultCount === 0 && request.maxRows === undefined;
  for (const name of isChecked ? Object.keys(given) : []) {
    if (!gathered.layouts.some(({ headings }) => columnNamed(headings, name) >= 0))
      findings.fault({ message: `--map names the heading ${quote(name)}, which no file has. Check its spelling.` });
  }
  if (options.complete) valueTheRest(gathered, days);
}

async function tablesIn(file: InspectedFile, options: LossRunOptions, mapping: Mapping): Promise<Table[]> {
  try {
    return await openTables(file, options, lossRunHeader(mapping, options.rows === 'unnumbered'));
  } catch (error) {
    if (!(error instanceof WhichSheet)) throw error;
    const proposals = [
      { label: 'They all count', options: { sheet: error.sheets } },
      ...error.sheets.map((sheet) => ({ label: `Only ${quote(sheet)} counts`, options: { sheet: [sheet] } })),
    ];
    throw stopToAsk({}, { text: error.doubt, proposals, otherwise: 'Give --sheet for each that counts.' });
  }
}

async function readTable(run: LossRun, request: Gather, gathered: GatheredLosses, findings: Findings): Promise<Read> {
  const index = gathered.files.length;
  const assigner = new RowAssigner(run, index, gathered, findings, request.numbering);
  // Up front, as a row that has been given to a contract cannot be read a second time.
  const numbers = assigner.kept.numbersFor(gathered.targets);
  const { reportDate } = run.columns.text;
  const days =
    reportDate !== undefined && gathered.targets.some(({ scope }) => scope.by === 'reportDate') ? [reportDate] : [];
  if (numbers.length + days.length > 0) await run.survey(numbers, days);
  // Entered at once, so that the claims of a file that breaks off still have their place.
  gathered.files.push(reportOn(run, assigner, 0));
  const totalRows = await readClaims(run, assigner, findings, request.maxRows);
  gathered.isPartial ||= totalRows === undefined;
  assigner.finish();
  gathered.files[index] = reportOn(run, assigner, totalRows ?? 0);
  return { run, assigner, index };
}

/** A table with no claims values contracts only if it is said to be complete. */
function daysValued({ run, index }: Read, gathered: GatheredLosses, { complete }: LossRunOptions): Day[] {
  const { rows, totals } = gathered.files[index]!;
  if (rows === 0) return complete && run.valuation ? [run.valuation] : [];
  return [...new Set(totals.map(({ valuation }) => valuation))];
}

function noMatch(tables: Read[], { files, targets }: GatheredLosses): Doubt {
  const rows = tables.reduce((count, { index }) => count + files[index]!.rows, 0);
  if (rows === 0) {
    const otherwise = 'To value contracts at none, give --complete and --valuation.';
    return { text: 'It has no claims.', proposals: [], otherwise };
  }
  if (targets.length === 0)
    return {
      text: 'No row matches a contract, as there is no open one.',
      proposals: [],
      otherwise: 'Import the contracts first.',
    };

  const [{ run, assigner }] = tables as [Read];
  const { table, columns } = run;
  const lacking = [...assigner.matcher.blind.values()];
  const isBlind = lacking.length === targets.length;
  const policies = new Set(targets.flatMap(({ scope }) => scope.match.policy ?? []));
  const holding = freeColumns(table, columns).filter((column) =>
    table.top.some((cells) => policies.has(cells[column]!)),
  );
  const proposals = holding.map((column) =>
    mapped(table, `${quote(table.headings[column]!)} is the policy`, [column, 'policy']),
  );
  if (isBlind && holding.length === 0 && policies.size === 1)
    proposals.push({ label: 'Every row is of that policy', options: { policy: [...policies][0]! } });
  const blind = isBlind ? ` The contracts match on the column "${lacking[0]}", which the file lacks.` : '';
  const cure = isBlind ? 'Name it with --map, or for one policy give --policy. ' : '';
  return {
    text: `None of its ${plural(rows, 'row')} matches a contract.${blind}${assigner.hint}`,
    proposals,
    samples: samplesOf(table, holding),
    otherwise: `${cure}Check the policy numbers, the loss dates and each contract's match.`,
  };
}

function valueTheRest(gathered: GatheredLosses, days: Map<Day, number[]>): void {
  for (const [day, files] of days) {
    for (const target of gathered.targets) {
      if (target.scope.from <= day && !target.valuations.has(day)) target.on(day).files = files;
    }
  }
}
