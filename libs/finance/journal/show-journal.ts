import { type IQueryHandler, QueryHandler } from '@nestjs/cqrs';
import { z } from 'zod';
import { counting } from '#book/adjustments';
import { Ask, asKnown, EventStore, knownAtSchema, readStream, type View } from '#platform/event-store';
import { Refusal, strict } from '#core';
import { outputFlags, query, type Terminal } from '#platform/operations';
import { indent } from '#platform/terminal';
import { accrualsIn } from './accruals.js';
import { entriesOf, type JournalEntry, journalEntrySchema } from './entries.js';
import {
  type Batch,
  batchesIn,
  batchSchema,
  closedThroughIn,
  type Control,
  controlSchema,
  JOURNAL_STREAM,
  JournalBatchCut,
} from './journal-events.js';
import { postedIn, readJournal } from './read-journal.js';
import { controlOf, type Voucher } from './voucher.js';
import { describeControl, JOURNAL_FORMATS, writeJournal } from './write-journal.js';

export const monthSchema = z.string().regex(/^(?:19|20|21)\d\d-(?:0[1-9]|1[0-2])$/, 'Write the month as YYYY-MM.');

export const journalFilter = strict({
  month: monthSchema.optional().describe('Only what is posted in this month'),
  batch: counting.optional().describe('Only this batch, the same each time'),
  knownAt: knownAtSchema,
});

export interface Journal {
  control: Control;
  entries: JournalEntry[];
}

type Filter = z.output<typeof journalFilter>;

async function chosenVouchers(view: View, { month, batch }: Filter): Promise<Voucher[]> {
  const cut = JournalBatchCut.among(await readStream(view, JOURNAL_STREAM)).find(
    ({ data }) => data.number === batch,
  )?.data;
  if (batch !== undefined && !cut)
    throw new Refusal('not-found', `There is no batch ${batch}. Cut one with retro journal batch.`);
  return postedIn(await readJournal({ ...view, position: cut?.through ?? view.position }, cut?.after ?? 0), month);
}

function journalOf(vouchers: readonly Voucher[]): Journal {
  return { control: controlOf(vouchers), entries: vouchers.flatMap(entriesOf) };
}

/** As pairs of a debit and a credit. */
export class ShowJournal extends Ask<Filter, Journal> {}

@QueryHandler(ShowJournal)
export class ShowJournalHandler implements IQueryHandler<ShowJournal> {
  constructor(private readonly store: EventStore) {}

  execute({ input }: ShowJournal): Promise<Journal> {
    return this.store.read(input.knownAt, async (view) => journalOf(await chosenVouchers(view, input)));
  }
}

/** As a file is written from it. */
export class ListVouchers extends Ask<Filter, Voucher[]> {}

@QueryHandler(ListVouchers)
export class ListVouchersHandler implements IQueryHandler<ListVouchers> {
  constructor(private readonly store: EventStore) {}

  execute({ input }: ListVouchers): Promise<Voucher[]> {
    return this.store.read(input.knownAt, (view) => chosenVouchers(view, input));
  }
}

export interface JournalStatus {
  closedThrough: string | null;
  batches: Batch[];
  accrued?: number;
}

export class ShowJournalStatus extends Ask<{ knownAt?: string }, JournalStatus> {}

@QueryHandler(ShowJournalStatus)
export class ShowJournalStatusHandler implements IQueryHandler<ShowJournalStatus> {
  constructor(private readonly store: EventStore) {}

  async execute({ input }: ShowJournalStatus): Promise<JournalStatus> {
    const events = await this.store.read(input.knownAt, (view) => readStream(view, JOURNAL_STREAM));
    return {
      closedThrough: closedThroughIn(events),
      batches: batchesIn(events),
      accrued: accrualsIn(events).at(-1)?.data.snapshot,
    };
  }
}

async function exportJournal(terminal: Terminal): Promise<void> {
  const format = terminal.format(JOURNAL_FORMATS) ?? 'csv';
  const file = terminal.take('output');
  const request = new ListVouchers(terminal.input(journalFilter));
  const vouchers = await terminal.withLedger((ledger) => ledger.ask(request));
  const content = terminal.json ? [`${JSON.stringify(journalOf(vouchers))}\n`] : writeJournal(vouchers, format);
  await terminal.deliver(content, file);
  terminal.note(...describeControl(controlOf(vouchers)));
}

export const journalQueries = [
  query({
    name: 'showJournal',
    summary: 'The journal, with its control totals',
    route: 'GET /v1/journal',
    input: journalFilter,
    result: z.object({ control: controlSchema, entries: z.array(journalEntrySchema) }),
    request: (filter) => new ShowJournal(filter),
    cli: {
      usage: 'export journal',
      summary: 'The general-ledger journal',
      examples: ['--format hledger', '--batch 3 -o batch-3.csv'],
      flags: outputFlags(JOURNAL_FORMATS, 'csv'),
      run: exportJournal,
    },
  }),
  query({
    name: 'journalStatus',
    summary: 'The last closed month, and the batches',
    route: 'GET /v1/journal/status',
    input: asKnown,
    result: z.object({
      closedThrough: z.string().nullable(),
      batches: z.array(batchSchema),
      accrued: z.number().optional().describe('The snapshot whose accrual is booked'),
    }),
    request: (input) => new ShowJournalStatus(input),
    cli: {
      usage: 'journal status',
      summary: 'Show the last closed month and the batches',
      print: ({ closedThrough, batches, accrued }) => [
        closedThrough ? `Closed through ${closedThrough}.` : 'No month is closed.',
        ...(accrued ? [`The accrual of snapshot ${accrued} is booked.`] : []),
        ...batches.flatMap((each) => [
          `Batch ${each.number}${each.withdrawn ? ', withdrawn' : ''}`,
          ...indent(describeControl(each)),
        ]),
      ],
    },
  }),
];
