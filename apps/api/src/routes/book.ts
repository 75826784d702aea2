import { Body, Controller, Param, Query, Req } from '@nestjs/common';
import { z } from 'zod';
import { type ContractImport, contractImportOptions, contractImportSchema, ImportContracts } from '#book/contracts';
import type { Author } from '#platform/event-store';
import { fileReportSchema, lossRunOptions, type RatedFiles, ratedSchema, rateFiles } from '#book/intake';
import { Ledger } from '#ledger';
import { ImportLosses, type LossImport, lossImportOptions, lossImportSchema } from '#book/losses';
import { Refusal, strict, warningSchema } from '#core';
import { ListRuns, runInput, runSchema, type RunSummary, ShowRun, StartRun } from '#finance/runs';
import { By, Calculates, pageSchema, Reads, type SignedRequest, Writes } from '../route.js';
import { TakesFiles, wayFor, withUploads } from '../uploads.js';

const rateOptions = strict(lossRunOptions);
const latest = strict({ limit: z.coerce.number().int().min(1).max(100).default(20) });

@Controller('v1')
export class BookRoutes {
  constructor(private readonly ledger: Ledger) {}

  @Writes(
    'imports/contracts',
    'analyst',
    'Record contracts from JSON (see ContractTerms), CSV or xlsx',
    contractImportSchema,
  )
  @TakesFiles('files')
  importContracts(
    @Req() request: SignedRequest,
    @Query({ schema: contractImportOptions }) options: z.output<typeof contractImportOptions>,
  ): Promise<ContractImport> {
    return withUploads(request, (sources, author) =>
      this.ledger[wayFor(sources)](new ImportContracts({ ...options, sources }, author)),
    );
  }

  @Writes('imports/losses', 'analyst', 'Record loss runs', lossImportSchema)
  @TakesFiles('files')
  importLosses(
    @Req() request: SignedRequest,
    @Query({ schema: lossImportOptions }) options: z.output<typeof lossImportOptions>,
  ): Promise<LossImport> {
    return withUploads(request, (sources, author) =>
      this.ledger[wayFor(sources)](new ImportLosses({ ...options, sources }, author)),
    );
  }

  @Calculates(
    'rate',
    'Rate a contract file at each valuation in loss runs, recording nothing',
    z.object({ adjustments: z.array(ratedSchema), files: z.array(fileReportSchema), warnings: z.array(warningSchema) }),
  )
  @TakesFiles('contract', 'losses')
  rate(
    @Req() request: SignedRequest,
    @Query({ schema: rateOptions }) options: z.output<typeof rateOptions>,
  ): Promise<RatedFiles> {
    return withUploads(request, (files) => {
      const [contracts, losses] = [
        files.filter(({ field }) => field === 'contract'),
        files.filter(({ field }) => field !== 'contract'),
      ];
      if (contracts.length !== 1 || losses.length === 0)
        throw new Refusal('invalid-input', 'Send a form with one file as "contract" and the loss runs as "losses".');
      return rateFiles(contracts[0]!, losses, options);
    });
  }

  @Writes('runs', 'analyst', 'Start a run. Ask for it by id until its status is no longer "running"', runSchema, 202)
  startRun(@Body({ schema: runInput }) input: z.output<typeof runInput>, @By() author: Author): Promise<RunSummary> {
    return this.ledger.send(new StartRun(input, author));
  }

  @Reads('runs', 'The latest runs, newest first', pageSchema(runSchema))
  async listRuns(@Query({ schema: latest }) query: z.output<typeof latest>): Promise<{ items: RunSummary[] }> {
    return { items: await this.ledger.ask(new ListRuns(query)) };
  }

  @Reads('runs/:id', "A run's progress and result", runSchema)
  showRun(@Param('id') id: string): Promise<RunSummary> {
    return this.ledger.ask(new ShowRun({ id }));
  }
}
