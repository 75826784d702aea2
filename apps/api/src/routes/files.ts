import { Body, Controller, Param, Query, Req, Res } from '@nestjs/common';
import { ApiQuery } from '@nestjs/swagger';
import type { Request, Response } from 'express';
import { z } from 'zod';
import { counting } from '#book/adjustments';
import {
  fileReportSchema,
  lossRunOptions,
  type RatedFiles,
  ratedSchema,
  rateFiles,
  unmatchedOption,
} from '#book/intake';
import { flagSchema, parseInput, Refusal, strict, warningSchema } from '#core';
import { archiveOf, ChooseDocuments, DOCUMENT_FORMATS, letterInput, type Rendered } from '#finance/documents';
import { documentChoice, isOneChoice, ONE_CHOICE } from '#finance/invoicing';
import { JOURNAL_FORMATS, journalFilter, ListVouchers, writeJournal } from '#finance/journal';
import { Ledger, operationNamed, OPERATIONS } from '#ledger';
import { evidenceInput, type Gathered, PlanEvidence, writePack } from '#oversight/audit';
import { RenderReport, REPORT_FORMATS } from '#oversight/capital';
import { asKnown, ExportEvents } from '#platform/event-store';
import { fileOfList, isList, pageSchema } from '#platform/operations';
import { type FirstRows, firstRowsOf, firstRowsSchema } from '#platform/tables';
import { Calculates, Reads, type SignedRequest } from '../route.js';
import { MEDIA, sendFile } from '../send-file.js';
import { TakesFiles, withUploads } from '../uploads.js';

const LISTS = new Map(OPERATIONS.filter(isList).map((list) => [list.word, list]));
const RENDER_DOCUMENT = operationNamed('renderDocument');
const EXPORT_EVENTS = operationNamed('exportEvents');

const ARCHIVE = 'Documents as one zip, in files that are named after the payer and the contract';
const EVIDENCE = 'An evidence pack for some documents, or for a random sample';
const FOR_MANY = 'It takes more numbers than an address can hold';

const peekOptions = strict({ encoding: lossRunOptions.encoding, separator: lossRunOptions.separator });
const rateOptions = strict({ ...lossRunOptions, unmatched: unmatchedOption });
const documentOptions = strict({ format: z.enum(DOCUMENT_FORMATS).default('pdf') });
const reportOptions = strict({ format: z.enum(REPORT_FORMATS).default('pdf') });
const archiveOptions = documentOptions.extend(documentChoice).refine(isOneChoice, ONE_CHOICE);
const journalOptions = journalFilter.extend({ format: z.enum(JOURNAL_FORMATS).default('csv') });
const exportFormat = z.object({ format: z.enum(['csv', 'xlsx']).default('csv'), inWords: flagSchema.optional() });

/** The routes that answer with a file, and the one that takes files of two kinds. */
@Controller('v1')
export class FileRoutes {
  constructor(private readonly ledger: Ledger) {}

  @Calculates(
    'rate',
    'Rate a contract file at each valuation in loss runs, recording nothing',
    z.object({
      adjustments: z.array(ratedSchema),
      files: z.array(fileReportSchema),
      warnings: z.array(warningSchema),
      unmatched: z.string().optional(),
    }),
  )
  @TakesFiles('contract', 'losses')
  rate(
    @Req() request: SignedRequest,
    @Query({ schema: rateOptions }) options: z.output<typeof rateOptions>,
  ): Promise<RatedFiles> {
    return withUploads(request, (files) => {
      const contracts = files.filter(({ field }) => field === 'contract');
      const losses = files.filter(({ field }) => field !== 'contract');
      if (contracts.length !== 1 || losses.length === 0)
        throw new Refusal('invalid-input', 'Send a form with one file as "contract" and the loss runs as "losses".');
      return rateFiles(contracts[0]!, losses, options);
    });
  }

  @Reads('invoices/:number/document', 'An invoice or credit note as PDF, or as a workbook with live formulas', [
    MEDIA.pdf,
    MEDIA.xlsx,
  ])
  async renderDocument(
    @Param('number', { schema: counting }) number: number,
    @Query({ schema: documentOptions }) { format }: z.output<typeof documentOptions>,
    @Res() response: Response,
  ): Promise<void> {
    const { name, content } = await this.ledger.aside<Rendered>(RENDER_DOCUMENT, { number, format });
    await sendFile(response, name, format, [Buffer.from(content)]);
  }

  @Reads('invoices/archive', ARCHIVE, [MEDIA.zip])
  async archiveDocuments(
    @Query({ schema: archiveOptions }) { format, ...choice }: z.output<typeof archiveOptions>,
    @Res() response: Response,
  ): Promise<void> {
    const render = (number: number): Promise<Rendered> => this.ledger.aside(RENDER_DOCUMENT, { number, format });
    const numbers = await this.ledger.ask(new ChooseDocuments(choice));
    await sendFile(response, 'documents', 'zip', archiveOf(numbers, format, render));
  }

  @Calculates('invoices/archive', `${ARCHIVE}. ${FOR_MANY}`, [MEDIA.zip])
  archiveMany(
    @Body({ schema: archiveOptions }) options: z.output<typeof archiveOptions>,
    @Res() response: Response,
  ): Promise<void> {
    return this.archiveDocuments(options, response);
  }

  @Reads('evidence', EVIDENCE, [MEDIA.zip])
  async evidence(
    @Query({ schema: evidenceInput }) input: z.output<typeof evidenceInput>,
    @Res() response: Response,
  ): Promise<void> {
    const plan = await this.ledger.ask(new PlanEvidence(input));
    const pack = writePack(plan, (which) => this.ledger.aside<Gathered>(operationNamed('gatherEvidence'), which));
    await sendFile(response, 'evidence', 'zip', pack);
  }

  @Calculates('evidence', `${EVIDENCE}. ${FOR_MANY}`, [MEDIA.zip])
  evidenceOfMany(
    @Body({ schema: evidenceInput }) input: z.output<typeof evidenceInput>,
    @Res() response: Response,
  ): Promise<void> {
    return this.evidence(input, response);
  }

  @Calculates(
    'first-rows',
    'The sheets of files, and the first rows of each, recording nothing',
    pageSchema(firstRowsSchema),
  )
  @TakesFiles('files')
  firstRows(
    @Req() request: SignedRequest,
    @Query({ schema: peekOptions }) options: z.output<typeof peekOptions>,
  ): Promise<{ items: FirstRows[] }> {
    return withUploads(request, async (files) => {
      const items: FirstRows[] = [];
      for (const file of files) items.push(...(await firstRowsOf(file, options)));
      return { items };
    });
  }

  @Reads('letters', "A payer's statement of account or reminder as PDF", [MEDIA.pdf])
  async renderLetter(
    @Query({ schema: letterInput }) input: z.output<typeof letterInput>,
    @Res() response: Response,
  ): Promise<void> {
    const { name, content } = await this.ledger.aside<Rendered>(operationNamed('renderLetter'), input);
    await sendFile(response, name, 'pdf', [Buffer.from(content)]);
  }

  @Reads('snapshots/:number/report', 'A capital snapshot as a short PDF report, or as a workbook', [
    MEDIA.pdf,
    MEDIA.xlsx,
  ])
  async renderReport(
    @Param('number', { schema: counting }) number: number,
    @Query({ schema: reportOptions }) { format }: z.output<typeof reportOptions>,
    @Res() response: Response,
  ): Promise<void> {
    const { name, content } = await this.ledger.ask(new RenderReport({ number, format }));
    await sendFile(response, name, format, [Buffer.from(content)]);
  }

  @Reads('journal/export', 'The journal as a file', [MEDIA.csv, MEDIA.journal, MEDIA.xlsx])
  async exportJournal(
    @Query({ schema: journalOptions }) { format, ...filter }: z.output<typeof journalOptions>,
    @Res() response: Response,
  ): Promise<void> {
    const vouchers = await this.ledger.ask(new ListVouchers(filter));
    await sendFile(response, 'journal', format === 'hledger' ? 'journal' : format, writeJournal(vouchers, format));
  }

  @Reads('events/export', 'The whole log, for retro restore', [MEDIA.jsonl], EXPORT_EVENTS.role)
  async exportEvents(
    @Query({ schema: asKnown }) query: z.output<typeof asKnown>,
    @Res() response: Response,
  ): Promise<void> {
    await sendFile(response, 'events', 'jsonl', await this.ledger.ask(new ExportEvents(query)));
  }

  @Reads('exports/:list', "A whole list as a file. It takes that list's filters", [MEDIA.csv, MEDIA.xlsx])
  @ApiQuery({ name: 'format', required: false, enum: ['csv', 'xlsx'] })
  @ApiQuery({ name: 'inWords', required: false, type: Boolean, description: 'Headings as the console shows them' })
  async exportList(
    @Param('list', { schema: z.enum([...LISTS.keys()]) }) word: string,
    @Req() request: Request,
    @Res() response: Response,
  ): Promise<void> {
    const { format, inWords } = parseInput(exportFormat, request.query);
    const { format: _, inWords: __, ...filter } = request.query;
    const list = LISTS.get(word)!;
    const reading = { ledger: this.ledger, filter: parseInput(list.filter, filter) };
    await sendFile(response, word, format, await fileOfList(list, reading, format, inWords));
  }
}
