import { buffer } from 'node:stream/consumers';
import { type IQueryHandler, QueryHandler } from '@nestjs/cqrs';
import type { Content } from 'pdfmake/interfaces.js';
import { z } from 'zod';
import { counting } from '#book/adjustments';
import { readSettings } from '#book/settings';
import { addDays, addMonths, type Day, plural, strict } from '#core';
import { printPaper, type Rendered, warningOfLetters } from '#finance/documents';
import { Ask, EventStore, type View } from '#platform/event-store';
import { Threads } from '#platform/jobs';
import { outputFlags, query, type Terminal } from '#platform/operations';
import { ACCENT, GREY, remark, section } from '#platform/pdf';
import { type OutCell, type Sheet, writeXlsx } from '#platform/tables';
import { compareSnapshots } from '#rules/forecast';
import { backtest } from '../backtest.js';
import { rollForward } from '../roll-forward.js';
import { readSnapshot, selectSnapshots, type Snapshot } from '../snapshot-event.js';
import * as tables from './tables.js';
import { assumptionsTable, methodOf } from './words.js';

export const REPORT_FORMATS = ['pdf', 'xlsx'] as const;
/** In each list of the PDF. The workbook has them all. */
const MOST_ROWS = 12;

/** All that both files tell. */
interface Report {
  snapshot: Snapshot;
  title: string;
  about: string;
  figures: tables.Table[];
  backtest: tables.Table;
  backtestWords: string;
}

/** The last of an earlier day that can be set beside it. */
async function rollForwardTo(view: View, threads: Threads, snapshot: Snapshot): Promise<tables.Table[]> {
  const all = await selectSnapshots(
    { ...view, position: snapshot.position },
    'AND effective < $2 ORDER BY effective, position',
    snapshot.valuation,
  );
  const head = all.findLast(({ withdrawn, currency }) => withdrawn === undefined && currency === snapshot.currency);
  if (!head) return [];
  const from = await readSnapshot(view, head.number);
  const table = tables.rollForwardTable({
    ...compareSnapshots(from, snapshot),
    ...(await rollForward(view, threads, from, snapshot)),
  });
  return [{ ...table, title: `Roll-forward from snapshot ${from.number}, at ${from.valuation}` }];
}

async function readReport(view: View, threads: Threads, number: number): Promise<Report> {
  const snapshot = await readSnapshot(view, number);
  const { valuation, currency, covered, withdrawn, actor, recordedAt, position, assumptions } = snapshot;
  const earlier: Day = addDays(addMonths(addDays(valuation, 1), -12), -1);
  const tested = tables.backtestTable(await backtest({ ...view, position }, threads, assumptions, earlier, valuation));
  const state =
    withdrawn === undefined ? `It is ${snapshot.complete ? '' : 'not '}complete.` : `It was WITHDRAWN: ${withdrawn}.`;
  return {
    snapshot,
    title: `Capital snapshot ${number}`,
    about: `At ${valuation}${currency ? `, in ${currency}` : ''}, for ${plural(covered, 'contract')}. ${state} Taken by ${actor} on ${recordedAt.slice(0, 10)}, from the log up to position ${position}. Its figures are estimates.`,
    figures: [
      tables.reservesTable(snapshot),
      tables.premiumTable(snapshot),
      ...(await rollForwardTo(view, threads, snapshot)),
      tables.riskTable(snapshot),
      tables.deviationsTable(snapshot),
      tables.formulaTable(snapshot),
    ],
    backtest: tested,
    backtestWords:
      tested.rows.length > 0
        ? `The back-test forecasts from the losses known by ${earlier}, under these assumptions, and sets beside that what was known by ${valuation}. Its last four columns are the parts of the outcomes, in per cent, that fell in or outside the intervals. Stated and selected factors may have been chosen with hindsight.`
        : `There is no back-test, as no contract could be forecast from ${earlier} and was valued again by ${valuation}.`,
  };
}

function inPdf(table: tables.Table, most = Infinity): Content[] {
  const isWide = table.headings.length > 6;
  const columns = table.headings.map((heading, i) => {
    if (i > 0 && tables.isNumeric(table, i)) return { heading, amounts: true, width: isWide ? ('auto' as const) : 72 };
    if (isWide) return { heading, width: i === 0 ? ('*' as const) : ('auto' as const) };
    const isLabel = i === 0 && !tables.isNumeric(table, 1);
    return isLabel ? { heading, width: 130 } : { heading, width: '*' as const, letters: 40 };
  });
  const more =
    table.rows.length > most ? [remark(`And ${table.rows.length - most} more. The workbook has them all.`)] : [];
  return [
    ...section(
      table.title,
      columns,
      table.rows.slice(0, most).map((row) => row.map(tables.textIn)),
    ),
    ...more,
  ];
}

function pagesOf({ snapshot, title, about, figures, backtest: tested, backtestWords }: Report): Content[] {
  const listed = (heading: string, lines: string[]): Content[] =>
    section(
      heading,
      [{ heading: '', width: '*', letters: 60 }],
      lines.slice(0, 40).map((line) => [line]),
    );
  return [
    { text: title, fontSize: 18, bold: true, color: ACCENT },
    { text: about, color: GREY, margin: [0, 4, 0, 0] },
    ...figures.flatMap((table) => inPdf(table)),
    ...inPdf(tables.trianglesTable(snapshot), MOST_ROWS),
    ...inPdf(tested),
    remark(backtestWords),
    ...listed('Gaps', snapshot.gaps.length > 0 ? snapshot.gaps : ['None.']),
    ...inPdf(tables.notCoveredTable(snapshot), MOST_ROWS),
    ...listed('Method', [...methodOf(snapshot), ...snapshot.notes]),
    ...inPdf(assumptionsTable(snapshot.assumptions), 3 * MOST_ROWS),
  ];
}

function rowsOf({ title, headings, rows }: tables.Table): OutCell[][] {
  if (rows.length === 0) return [];
  const cellOf = (cell: tables.Cell): OutCell => {
    const number = tables.numberIn(cell, 2);
    return number === undefined ? tables.textIn(cell) || undefined : { number, money: true };
  };
  const heads = headings.map((heading, i) => ({ heading, right: rows.every((row) => typeof row[i] !== 'string') }));
  return [[{ heading: title }], heads, ...rows.map((row) => row.map(cellOf)), []];
}

function sheetsOf({ snapshot, title, about, figures, backtest: tested, backtestWords }: Report): Sheet[] {
  const sheet = (name: string, first: number, rows: OutCell[][]): Sheet => ({
    name,
    widths: [first, ...Array<number>(40).fill(18)],
    rows: [rows],
  });
  const lines = (heading: string, all: string[]): OutCell[][] => [[{ heading }], ...all.map((line) => [line]), []];
  return [
    sheet('Summary', 58, [...lines(title, [about]), ...figures.flatMap(rowsOf), ...rowsOf(tested), [backtestWords]]),
    { ...sheet('Contracts', 22, rowsOf(tables.contractsTable(snapshot)).slice(1)), frozen: true },
    { ...sheet('Counterparties', 30, rowsOf(tables.counterpartiesTable(snapshot)).slice(1)), frozen: true },
    sheet(
      'Triangles',
      36,
      [tables.trianglesTable(snapshot), ...snapshot.triangles.flatMap(tables.triangleTables)].flatMap(rowsOf),
    ),
    sheet('Gaps and method', 36, [
      ...lines('Gaps', snapshot.gaps),
      ...rowsOf(tables.notCoveredTable(snapshot)),
      ...lines('Method', [...methodOf(snapshot), ...snapshot.notes]),
    ]),
    sheet('Assumptions', 36, rowsOf(assumptionsTable(snapshot.assumptions))),
  ];
}

export class RenderReport extends Ask<
  { number: number; format: (typeof REPORT_FORMATS)[number] },
  Omit<Rendered, 'longName'>
> {}

@QueryHandler(RenderReport)
export class RenderReportHandler implements IQueryHandler<RenderReport> {
  constructor(
    private readonly store: EventStore,
    private readonly threads: Threads,
  ) {}

  execute({ input: { number, format } }: RenderReport): Promise<Omit<Rendered, 'longName'>> {
    return this.store.read(undefined, async (view) => {
      const report = await readReport(view, this.threads, number);
      const { title, snapshot } = report;
      const name = `snapshot-${number}`;
      if (format === 'xlsx') return { name, content: await buffer(writeXlsx(sheetsOf(report))), warnings: [] };
      const { issuerName: author } = await readSettings({ ...view, position: snapshot.position });
      const footer = [author, title, snapshot.valuation].filter(Boolean).join(', ');
      const { content, unprinted } = await printPaper(view, {
        title,
        author,
        instant: snapshot.recordedAt,
        size: 'A4',
        footer,
        content: pagesOf(report),
      });
      return { name, content, warnings: warningOfLetters(title, unprinted) };
    });
  }
}

async function writeReport(terminal: Terminal): Promise<void> {
  const format = terminal.format(REPORT_FORMATS) ?? 'pdf';
  const { number, output } = terminal.input(strict({ number: counting, output: z.string().optional() }));
  const { name, content, warnings } = await terminal.withLedger((ledger) =>
    ledger.ask(new RenderReport({ number, format })),
  );
  const file = output ?? `${name}.${format}`;
  await terminal.deliver([Buffer.from(content)], file);
  terminal.note(...warnings);
  terminal.print({ files: [file] }, () => []);
}

export const reportQueries = [
  // Its route streams a file, and is the API's own.
  query<RenderReport['input'], object, Omit<Rendered, 'longName'>>({
    name: 'renderReport',
    summary: 'A capital snapshot as a short PDF report, or as a workbook',
    request: (input) => new RenderReport(input),
    cli: {
      usage: 'export snapshot <number>',
      examples: ['3', '3 -o capital.xlsx'],
      flags: outputFlags(REPORT_FORMATS, 'pdf'),
      run: writeReport,
    },
  }),
];
