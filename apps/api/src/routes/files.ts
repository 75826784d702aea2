import { Controller, Param, Query, Req, Res } from '@nestjs/common';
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
import { parseInput, Refusal, strict, warningSchema } from '#core';
import { archiveOf, ChooseDocuments, DOCUMENT_FORMATS, letterInput, type Rendered } from '#finance/documents';
import { documentChoice, isOneChoice, ONE_CHOICE } from '#finance/invoicing';
import { JOURNAL_FORMATS, journalFilter, ListVouchers, writeJournal } from '#finance/journal';
import { Ledger, operationNamed, OPERATIONS } from '#ledger';
import { evidenceInput, type Gathered, PlanEvidence, writePack } from '#oversight/audit';
import { RenderReport, REPORT_FORMATS } from '#oversight/capital';
import { asKnown, ExportEvents } from '#platform/event-store';
import { exportList, isList } from '#platform/operations';
import { Calculates, Reads, type SignedRequest } from '../route.js';
import { MEDIA, sendFile } from '../send-file.js';
import { TakesFiles, withUploads } from '../uploads.js';

const LISTS = new Map(OPERATIONS.filter(isList).map((list) => [list.word, list]));
const RENDER_DOCUMENT = operationNamed('renderDocument');
const EXPORT_EVENTS = operationNamed('exportEvents');

const rateOptions = strict({ ...lossRunOptions, unmatched: unmatchedOption });
const documentOptions = strict({ format: z.enum(DOCUMENT_FORMATS).default('pdf') });
const reportOptions = strict({ format: z.enum(REPORT_FORMATS).default('pdf') });
const archiveOptions = documentOptions.extend(documentChoice).refine(isOneChoice, ONE_CHOICE);
const journalOptions = journalFilter.extend({ format: z.enum(JOURNAL_FORMATS).default('csv') });
const exportFormat = z.object({ format: z.enum(['csv', 'xlsx']).default('csv') });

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

  @Reads('invoices/archive', 'Documents as one zip, in files that are named after the payer and the contract', [
    MEDIA.zip,
  ])
  async archiveDocuments(
    @Query({ schema: archiveOptions }) { format, ...choice }: z.output<typeof archiveOptions>,
    @Res() response: Response,
  ): Promise<void> {
    const render = (number: number): Promise<Rendered> => this.ledger.aside(RENDER_DOCUMENT, { number, format });
    const numbers = await this.ledger.ask(new ChooseDocuments(choice));
    await sendFile(response, 'documents', 'zip', archiveOf(numbers, format, render));
  }

  @Reads('evidence', 'An evidence pack for some documents, or for a random sample', [MEDIA.zip])
  async evidence(
    @Query({ schema: evidenceInput }) input: z.output<typeof evidenceInput>,
    @Res() response: Response,
  ): Promise<void> {
    const plan = await this.ledger.ask(new PlanEvidence(input));
    const pack = writePack(plan, (which) => this.ledger.aside<Gathered>(operationNamed('gatherEvidence'), which));
    await sendFile(response, 'evidence', 'zip', pack);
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
  async exportList(
    @Param('list', { schema: z.enum([...LISTS.keys()]) }) word: string,
    @Req() request: Request,
    @Res() response: Response,
  ): Promise<void> {
    const { format } = parseInput(exportFormat, request.query);
    const { format: _, ...filter } = request.query;
    const list = LISTS.get(word)!;
    const batches = list.read(this.ledger, parseInput(list.filter, filter));
    await sendFile(response, word, format, await exportList(list, batches, format));
  }
}
