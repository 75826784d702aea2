import { type IQueryHandler, QueryHandler } from '@nestjs/cqrs';
import type { z } from 'zod';
import { Ask, EventStore } from '#platform/event-store';
import { columns, list } from '#platform/operations';
import { entriesOf, type JournalEntry, journalEntrySchema } from './entries.js';
import { chosenVouchers, journalFilter } from './show-journal.js';

export class ListJournal extends Ask<z.output<typeof journalFilter>, JournalEntry[]> {}

@QueryHandler(ListJournal)
export class ListJournalHandler implements IQueryHandler<ListJournal> {
  constructor(private readonly store: EventStore) {}

  execute({ input }: ListJournal): Promise<JournalEntry[]> {
    return this.store.read(input.knownAt, async (view) => (await chosenVouchers(view, input)).flatMap(entriesOf));
  }
}

export const journalLists = [
  list({
    name: 'listJournal',
    summary: "The journal's entries, as pairs of a debit and a credit",
    route: 'GET /v1/journal/entries',
    input: journalFilter,
    row: journalEntrySchema,
    request: (filter) => new ListJournal(filter),
    columns: columns<JournalEntry>(
      'date:day',
      'code',
      'payer',
      'contract',
      'description?',
      'debit',
      'credit',
      'amount:money',
      'currency',
      'documentDate:day?',
      'year?',
    ),
    totals: ['amount'],
    cli: {
      usage: 'entries',
      section: 'Look up',
      summary: "List the journal's entries",
      examples: ['--month 2025-07 --sort -amount'],
    },
  }),
];
