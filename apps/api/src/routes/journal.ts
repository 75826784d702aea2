import { Body, Controller, Query, Res } from '@nestjs/common';
import type { Response } from 'express';
import { z } from 'zod';
import type { Author } from '#platform/event-store';
import {
  batchSchema,
  closedSchema,
  closeInput,
  CloseMonth,
  controlSchema,
  CutBatch,
  cutSchema,
  type Journal,
  JOURNAL_FORMATS,
  journalEntrySchema,
  journalFilter,
  type JournalStatus,
  ShowJournal,
  ShowJournalStatus,
  writeJournal,
} from '#finance/journal';
import { Ledger } from '#ledger';
import { type AsKnown, asKnown, By, Reads, Writes } from '../route.js';
import { MEDIA, sendFile } from '../send-file.js';

const fileFilter = journalFilter.extend({ format: z.enum(JOURNAL_FORMATS).default('csv') });

@Controller('v1/journal')
export class JournalRoutes {
  constructor(private readonly ledger: Ledger) {}

  @Reads(
    '',
    'The journal, with its control totals',
    z.object({ control: controlSchema, entries: z.array(journalEntrySchema) }),
  )
  showJournal(@Query({ schema: journalFilter }) filter: z.output<typeof journalFilter>): Promise<Journal> {
    return this.ledger.ask(new ShowJournal(filter));
  }

  @Reads('export', 'The journal as a file', [MEDIA.csv, MEDIA.journal, MEDIA.xlsx])
  async exportJournal(
    @Query({ schema: fileFilter }) { format, ...filter }: z.output<typeof fileFilter>,
    @Res() response: Response,
  ): Promise<void> {
    const journal = await this.ledger.ask(new ShowJournal(filter));
    await sendFile(response, 'journal', format === 'hledger' ? 'journal' : format, writeJournal(journal, format));
  }

  @Reads(
    'status',
    'The last closed month, and the batches',
    z.object({ closedThrough: z.string().nullable(), batches: z.array(batchSchema) }),
  )
  journalStatus(@Query({ schema: asKnown }) query: AsKnown): Promise<JournalStatus> {
    return this.ledger.ask(new ShowJournalStatus(query));
  }

  @Writes('close', 'finance', 'Lock a month and all before it', closedSchema)
  closeMonth(
    @Body({ schema: closeInput }) input: z.output<typeof closeInput>,
    @By() author: Author,
  ): Promise<z.output<typeof closedSchema>> {
    return this.ledger.send(new CloseMonth(input, author));
  }

  @Writes('batches', 'finance', 'Number the entries that are in no batch yet', cutSchema)
  cutBatch(@By() author: Author): Promise<z.output<typeof cutSchema>> {
    return this.ledger.send(new CutBatch({}, author));
  }
}
