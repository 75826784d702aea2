import { type IQueryHandler, QueryHandler } from '@nestjs/cqrs';
import { z } from 'zod';
import { standingAdjustments } from '#book/adjustments';
import { Currency, groupBy, Refusal, strict } from '#core';
import { changedTerms, contractOf, type ContractState, readEvenWithdrawn, streamOf, viewOf } from '#book/contracts';
import { Ask, EventStore, instantSchema } from '#platform/event-store';
import { moneyText } from '#book/intake';
import { billedElsewhere, identifier } from '#rules/rating';
import { columns, list } from '#platform/operations';

export const comparisonFilter = strict({
  from: instantSchema('end'),
  to: instantSchema('end').optional().describe('The default is now'),
  contract: identifier.optional(),
});

export const differenceSchema = z.object({
  contract: z.string(),
  currency: z.string(),
  before: moneyText.describe(
    'Its total at the first instant: the deposit or the opening until it is adjusted, and 0 until it is recorded',
  ),
  after: moneyText,
  change: moneyText,
  changed: z.array(z.object({ term: z.string(), before: z.unknown(), after: z.unknown() })),
  events: z.array(z.object({ type: z.string(), actor: z.string(), count: z.number() })),
  documents: z.array(z.number()),
});
export type Difference = z.output<typeof differenceSchema>;

/** What is known at one instant and was not at another, for each contract where anything is. */
export class CompareInstants extends Ask<z.output<typeof comparisonFilter>, Difference[]> {}

@QueryHandler(CompareInstants)
export class CompareInstantsHandler implements IQueryHandler<CompareInstants> {
  constructor(private readonly store: EventStore) {}

  async execute({ input: { from, to, contract } }: CompareInstants): Promise<Difference[]> {
    const first = await this.store.read(from, ({ position }) => Promise.resolve(position));
    return this.store.read(to, async (later) => {
      const { sql } = later;
      if (first > later.position)
        throw new Refusal('invalid-input', 'The first instant is after the second. Swap them.');
      const range = [first, later.position];
      const rows = await sql.rows<{ stream: string } & Difference['events'][number]>(
        `SELECT stream, type, actor, count(*) FROM events WHERE position > $1 AND position <= $2 AND starts_with(stream, $3)
         AND stream = coalesce($4, stream) GROUP BY stream, type, actor ORDER BY stream, min(position)`,
        [...range, streamOf(''), contract === undefined ? undefined : streamOf(contract)],
      );
      const events = groupBy(rows, contractOf);
      const ids = [...events.keys()];
      const earlier = { sql, position: first };
      const was = await readEvenWithdrawn(earlier, ids);
      const is = await readEvenWithdrawn(later, ids);
      const owed = await standingAdjustments(earlier, ids);
      const owes = await standingAdjustments(later, ids);
      const issued = await sql.rows<{ contract: string; number: number }>(
        'SELECT contract, number FROM invoices WHERE position > $1 AND position <= $2 ORDER BY number',
        range,
      );
      const documents = groupBy(issued, (each) => each.contract);
      return ids.map((id) => {
        const then = was.get(id);
        const now = is.get(id)!;
        const currency = Currency.of(now.terms.currency);
        const before = currency.parse(owed.get(id)?.total ?? totalAtStart(then));
        const after = currency.parse(owes.get(id)?.total ?? totalAtStart(now));
        return {
          contract: id,
          currency: currency.code,
          before: currency.format(before),
          after: currency.format(after),
          change: currency.format(after - before),
          changed: then ? changesBetween(then, now) : [],
          events: events.get(id)!.map(({ stream, ...rest }) => rest),
          documents: (documents.get(id) ?? []).map(({ number }) => number),
        };
      });
    });
  }
}

function totalAtStart(state: ContractState | undefined): string {
  return state && !state.withdrawn ? billedElsewhere(state) : '0';
}

function factsOf(state: ContractState): Record<string, unknown> {
  const { terms, status, held, audit, cancellation, commutation } = viewOf(state);
  return { ...terms, status, held, audit, cancellation, commutation };
}

function changesBetween(then: ContractState, now: ContractState): Difference['changed'] {
  const before = factsOf(then);
  const after = factsOf(now);
  return changedTerms(before, after).map((term) => ({
    term,
    before: before[term] ?? null,
    after: after[term] ?? null,
  }));
}

const shown = (value: unknown): string => (typeof value === 'string' ? value : JSON.stringify(value));

export const comparisonQueries = [
  list({
    name: 'compare',
    summary: 'What is known at one instant and was not at another',
    route: 'GET /v1/compare',
    input: comparisonFilter,
    fields: { contract: { value: 'id', help: 'Of one contract' } },
    row: differenceSchema,
    request: (filter) => new CompareInstants(filter),
    columns: columns<Difference>(
      'contract',
      'currency',
      'before:money',
      'after:money',
      'change:money',
      'documents',
      {
        name: 'changed',
        value: ({ changed }) =>
          changed.map(({ term, before, after }) => `${term}: ${shown(before)} to ${shown(after)}`).join('; '),
      },
      {
        name: 'events',
        value: ({ events }) => events.map(({ type, actor, count }) => `${count} ${type} by ${actor}`).join('; '),
      },
    ),
    cli: {
      usage: 'compare <from> [to]',
      section: 'Look up',
      summary: 'Compare what was known at two instants',
      examples: ['2025-03-31 2025-06-30T17:00:00Z'],
      omit: ['to'],
    },
  }),
];
