import { type IQueryHandler, QueryHandler } from '@nestjs/cqrs';
import type { z } from 'zod';
import { SETTINGS_STREAM } from '#book/settings';
import { groupBy } from '#core';
import { Ask, EventStore, type KeptTable, type Page, readKept, sameNames, selectPage } from '#platform/event-store';
import { type Arranging, columns, list, type Shape } from '#platform/operations';
import { entriesOf, type JournalEntry, journalEntrySchema } from './entries.js';
import { readJournal } from './read-journal.js';
import { journalFilter } from './show-journal.js';

/** Entries are only ever added, so the one key that is touched stands for its own entry and all later ones. */
export const keptJournal: KeptTable = {
  table: 'kept_journal',
  key: 'entry',
  isHistory: true,
  async rows(view, _, where, [first = '1'] = []) {
    const entries = (await readJournal(view, Number(first) - 1)).flatMap(entriesOf);
    const rows = [...groupBy(entries, ({ entry }) => entry).values()].flatMap((ofEvent) =>
      ofEvent.map((entry, place) => ({ ...entry, place, whole: JSON.stringify(entry) })),
    );
    return `SELECT * FROM json_to_recordset(${where.bind(JSON.stringify(rows))}) AS (
              entry bigint, place integer, date date, code text, payer text, contract text, description text, debit text, credit text,
              amount numeric, currency text, whole text)`;
  },
  async touched({ sql, position }, since) {
    // A setting can add labels to earlier entries too.
    if (await sql.first('SELECT FROM events WHERE stream = $1 AND position > $2', [SETTINGS_STREAM, since]))
      return undefined;
    return position > since ? [String(since + 1)] : [];
  },
};

const ENTRIES: Shape<JournalEntry> = {
  columns: columns(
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
  sql: {
    ...sameNames('code', 'payer', 'contract', 'description', 'debit', 'credit', 'amount', 'currency'),
    date: 'date',
  },
};

const entryFilter = journalFilter.omit({ batch: true });

export class ListJournal extends Ask<z.output<typeof entryFilter> & Arranging, Page<JournalEntry>> {}

@QueryHandler(ListJournal)
export class ListJournalHandler implements IQueryHandler<ListJournal> {
  constructor(private readonly store: EventStore) {}

  execute({ input }: ListJournal): Promise<Page<JournalEntry>> {
    return readKept(this.store, keptJournal, input, ({ sql }, from, where) =>
      selectPage(sql, ENTRIES, input, {
        from,
        where: where.when(
          input.month && `${input.month}-01`,
          "date >= ?::date AND date < (?::date + interval '1 month')::date",
        ),
        key: ['date', 'entry', 'place'],
        select: 'whole',
        show: (found: { whole: string }[]) => found.map(({ whole }) => JSON.parse(whole) as JournalEntry),
      }),
    );
  }
}

export const journalLists = [
  list({
    name: 'listJournal',
    summary: "The journal's entries, as pairs of a debit and a credit",
    route: 'GET /v1/journal/entries',
    input: entryFilter,
    row: journalEntrySchema,
    request: (filter) => new ListJournal(filter),
    ...ENTRIES,
    cli: {
      usage: 'entries',
      section: 'Look up',
      summary: "List the journal's entries",
      examples: ['--month 2025-07 --sort -amount'],
    },
  }),
];
