import { Body, Controller, Param, Query } from '@nestjs/common';
import { z } from 'zod';
import { counting } from '#book/adjustments';
import {
  assumptionsInput,
  backtestInput,
  CompareSnapshots,
  ListSnapshots,
  ReproduceSnapshot,
  reproductionSchema,
  RunBacktest,
  ShowAssumptions,
  ShowSnapshot,
  ShowSnapshotRequest,
  type Snapshot,
  snapshotFilter,
  type SnapshotHead,
  snapshotHeadSchema,
  snapshotInput,
  type SnapshotRequest,
  snapshotRequestSchema,
  snapshotSchema,
  StateAssumptions,
  TakeSnapshot,
} from '#oversight/capital';
import type { Author, Page } from '#platform/event-store';
import {
  type Assumptions,
  assumptionsSchema,
  type Backtest,
  backtestSchema,
  type Comparison,
  comparisonSchema,
  type ScrRequest,
  scrRequestSchema,
} from '#rules/forecast';
import { Ledger } from '#ledger';
import { ComputeScr } from '#oversight/calculators';
import { type Scr, scrSchema } from '#rules/solvency';
import { type AsKnown, asKnown, By, Calculates, pageSchema, Reads, Writes } from '../route.js';

@Controller('v1')
export class CapitalRoutes {
  constructor(private readonly ledger: Ledger) {}

  @Calculates('scr', 'The Solvency II standard formula on stated volumes', scrSchema)
  scr(@Body({ schema: scrRequestSchema }) request: ScrRequest): Promise<Scr> {
    return this.ledger.ask(new ComputeScr(request));
  }

  @Reads('assumptions', 'What snapshots assume', assumptionsSchema)
  showAssumptions(@Query({ schema: asKnown }) query: AsKnown): Promise<Assumptions> {
    return this.ledger.ask(new ShowAssumptions(query));
  }

  @Writes(
    'assumptions',
    'analyst',
    'State assumptions. What is named is replaced, and null removes it',
    assumptionsSchema,
  )
  stateAssumptions(
    @Body({ schema: assumptionsInput }) input: z.output<typeof assumptionsInput>,
    @By() author: Author,
  ): Promise<Assumptions> {
    return this.ledger.send(new StateAssumptions(input, author));
  }

  @Writes(
    'capital',
    'analyst',
    'Queue a snapshot. Ask for it by id until its status is no longer "queued"',
    snapshotRequestSchema,
    202,
  )
  takeSnapshot(
    @Body({ schema: snapshotInput }) input: z.output<typeof snapshotInput>,
    @By() author: Author,
  ): Promise<SnapshotRequest> {
    return this.ledger.send(new TakeSnapshot(input, author));
  }

  @Reads('capital/:id', 'A snapshot that was asked for', snapshotRequestSchema)
  showSnapshotRequest(@Param('id', { schema: z.uuid() }) id: string): Promise<SnapshotRequest> {
    return this.ledger.ask(new ShowSnapshotRequest({ id }));
  }

  @Reads('snapshots', 'Capital snapshots, newest first', pageSchema(snapshotHeadSchema))
  listSnapshots(
    @Query({ schema: snapshotFilter }) filter: z.output<typeof snapshotFilter>,
  ): Promise<Page<SnapshotHead>> {
    return this.ledger.ask(new ListSnapshots(filter));
  }

  @Reads('snapshots/:number', 'A snapshot, with its contracts and counterparties', snapshotSchema)
  showSnapshot(
    @Param('number', { schema: counting }) number: number,
    @Query({ schema: asKnown }) query: AsKnown,
  ): Promise<Snapshot> {
    return this.ledger.ask(new ShowSnapshot({ number, ...query }));
  }

  @Reads(
    'snapshots/:from/compare/:to',
    'What changed between two snapshots, and which contracts drove it',
    comparisonSchema,
  )
  compareSnapshots(
    @Param('from', { schema: counting }) from: number,
    @Param('to', { schema: counting }) to: number,
  ): Promise<Comparison> {
    return this.ledger.ask(new CompareSnapshots({ from, to }));
  }

  @Reads(
    'snapshots/:number/reproduction',
    'Work a snapshot out again from its position, and compare',
    reproductionSchema,
  )
  reproduceSnapshot(
    @Param('number', { schema: counting }) number: number,
  ): Promise<z.output<typeof reproductionSchema>> {
    return this.ledger.ask(new ReproduceSnapshot({ number }));
  }

  @Reads('backtest', 'Forecast from an earlier day, and compare with what came', backtestSchema)
  backtest(@Query({ schema: backtestInput }) input: z.output<typeof backtestInput>): Promise<Backtest> {
    return this.ledger.ask(new RunBacktest(input));
  }
}
