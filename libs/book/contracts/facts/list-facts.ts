import { type IQueryHandler, QueryHandler } from '@nestjs/cqrs';
import { z } from 'zod';
import { dayText } from '#book/intake';
import { Ask, asKnown, eventsAt, EventStore } from '#platform/event-store';
import { columns, list } from '#platform/operations';
import { identifier } from '#rules/rating';
import { lookUpContract } from '../contract-versions.js';
import { type Reported, standingFacts } from './facts.js';

const factSchema = z.object({
  contract: z.string(),
  date: dayText,
  name: z.string(),
  value: z.string().describe('Decimal text'),
  file: z.string(),
  sha256: z.string(),
  row: z.number(),
});
type FactView = z.output<typeof factSchema>;

export class ListFacts extends Ask<{ contract: string; knownAt?: string }, FactView[]> {}

@QueryHandler(ListFacts)
export class ListFactsHandler implements IQueryHandler<ListFacts> {
  constructor(private readonly store: EventStore) {}

  execute({ input: { contract, knownAt } }: ListFacts): Promise<FactView[]> {
    return this.store.read(knownAt, async (view) => {
      await lookUpContract(view, contract);
      const entries = (await standingFacts(view, [contract])).get(contract) ?? [];
      const events = await eventsAt<Reported>(
        view.sql,
        entries.map(({ position }) => position),
      );
      return entries.map(({ date, name, value, position }) => {
        const { source } = events.get(position)!.data;
        return { contract, date, name, value, file: source.name, sha256: source.sha256, row: source.row };
      });
    });
  }
}

export const factQueries = [
  list({
    name: 'listFacts',
    summary: 'The facts that are reported for a contract',
    route: 'GET /v1/contracts/:contract/facts',
    params: { contract: identifier },
    input: asKnown,
    row: factSchema,
    request: (filter) => new ListFacts(filter),
    columns: columns<FactView>('contract', 'date:day', 'name', 'value:count', 'file', 'row:count', 'sha256?'),
    labels: { name: 'Fact', file: 'Source', sha256: 'SHA-256' },
    cli: { usage: 'facts <contract>', section: 'Look up', summary: 'List the facts that are reported for a contract' },
  }),
];
