import { type IQueryHandler, QueryHandler } from '@nestjs/cqrs';
import { z } from 'zod';
import { Conditions } from '#platform/database';
import { Ask, asKnown, EventStore, keyAfter, knownAtSchema, type Page, pageOf, paging } from '#platform/event-store';
import { line, strict } from '#core';
import { columns, list, query } from '#platform/operations';
import { identifier, KIND_NAMES } from '#rules/rating';
import { type ContractState, STATUSES } from './contract-events.js';
import { lastVersionBy, lookUpContract } from './contract-versions.js';
import { contractSchema, type ContractView, viewOf } from './contract-view.js';
import { printContract } from './print-contract.js';

export const contractFilter = strict({
  search: line(300).optional().describe('Part of an id or a counterparty'),
  kind: z.enum(KIND_NAMES).optional(),
  status: z
    .enum(STATUSES)
    .optional()
    .describe(`${STATUSES.join(', ')}. The default is all but the last`),
  knownAt: knownAtSchema,
  ...paging,
});

export class ListContracts extends Ask<z.output<typeof contractFilter>, Page<ContractView>> {}

@QueryHandler(ListContracts)
export class ListContractsHandler implements IQueryHandler<ListContracts> {
  constructor(private readonly store: EventStore) {}

  execute({ input }: ListContracts): Promise<Page<ContractView>> {
    return this.store.read(input.knownAt, async ({ sql, position }) => {
      const where = new Conditions()
        .when(position, lastVersionBy('?'))
        .when(input.search?.toLowerCase(), 'strpos(search, ?) > 0')
        .when(input.kind, 'kind = ?')
        .when(input.status ?? 'withdrawn', input.status ? 'status = ?' : 'status <> ?')
        .when(keyAfter(input.after), 'contract > ?');
      const query = `SELECT state FROM contract_versions c WHERE ${where.text} ORDER BY contract LIMIT ${where.bind(input.limit + 1)}`;
      const rows = await sql.rows<{ state: ContractState }>(query, where.parameters);
      return pageOf(
        rows,
        input.limit,
        ({ state }) => state.terms.id,
        ({ state }) => viewOf(state),
      );
    });
  }
}

export class ShowContract extends Ask<{ contract: string; knownAt?: string }, ContractView> {}

@QueryHandler(ShowContract)
export class ShowContractHandler implements IQueryHandler<ShowContract> {
  constructor(private readonly store: EventStore) {}

  execute({ input }: ShowContract): Promise<ContractView> {
    return this.store.read(input.knownAt, async (view) => viewOf(await lookUpContract(view, input.contract)));
  }
}

export const contractQueries = [
  list({
    name: 'listContracts',
    summary: 'Contracts',
    route: 'GET /v1/contracts',
    input: contractFilter,
    fields: { search: { value: 'text' } },
    row: contractSchema,
    request: (filter) => new ListContracts(filter),
    columns: columns<ContractView>(
      'id',
      'kind',
      'counterparty',
      'effective:day',
      'expiry:day',
      'currency',
      'deposit:money',
      'status',
      'held',
    ),
    cli: { usage: 'contracts', section: 'Look up', summary: 'List contracts' },
  }),
  query({
    name: 'showContract',
    summary: "A contract's terms and status",
    route: 'GET /v1/contracts/:contract',
    params: { contract: identifier },
    input: asKnown,
    result: contractSchema,
    request: (input) => new ShowContract(input),
    cli: { usage: 'contract show <contract>', summary: 'Show its terms and status', print: printContract },
  }),
];
