import { type IQueryHandler, QueryHandler } from '@nestjs/cqrs';
import { z } from 'zod';
import { Accounts } from '#book/settings';
import { Conditions } from '#platform/database';
import {
  Ask,
  asKnown,
  EventStore,
  knownAtSchema,
  type Page,
  paging,
  sameNames,
  selectPage,
} from '#platform/event-store';
import { line, strict } from '#core';
import { type Arranging, columns, list, query, type Shape } from '#platform/operations';
import { identifier, KIND_NAMES } from '#rules/rating';
import { type ContractState, STATUSES } from './contract-events.js';
import { lastVersionBy, lookUpContract } from './contract-versions.js';
import { contractSchema, type ContractView, viewOf } from './contract-view.js';
import { printContract } from './print-contract.js';

export const contractFilter = strict({
  search: line(300).optional().describe('Part of an id or a counterparty'),
  payer: line(300).optional().describe('Only those that bill this payer, as counterparty, participant or member'),
  kind: z.enum(KIND_NAMES).optional(),
  status: z
    .enum(STATUSES)
    .optional()
    .describe(`${STATUSES.join(', ')}. The default is all but the last`),
  knownAt: knownAtSchema,
  ...paging,
});

const CONTRACTS: Shape<ContractView> = {
  columns: columns(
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
  labels: { id: 'Contract', held: 'Why held' },
  totals: ['deposit'],
  sql: { id: 'contract', ...sameNames('kind', 'counterparty', 'effective', 'expiry', 'currency', 'deposit', 'status') },
};

export class ListContracts extends Ask<z.output<typeof contractFilter> & Arranging, Page<ContractView>> {}

@QueryHandler(ListContracts)
export class ListContractsHandler implements IQueryHandler<ListContracts> {
  constructor(private readonly store: EventStore) {}

  execute({ input: { search, ...input } }: ListContracts): Promise<Page<ContractView>> {
    return this.store.read(input.knownAt, async (view) => {
      const names = input.payer === undefined ? undefined : (await Accounts.read(view)).namesOf(input.payer);
      const where = new Conditions()
        .when(view.position, lastVersionBy('?'))
        .when(search?.toLowerCase(), 'strpos(search, ?) > 0')
        .when(names, 'counterparty = ANY(?) OR jsonb_exists_any(sharers::jsonb, ?)')
        .when(input.kind, 'kind = ?')
        .when(input.status ?? 'withdrawn', input.status ? 'status = ?' : 'status <> ?');
      return selectPage(view.sql, CONTRACTS, input, {
        from: 'contract_versions c',
        where,
        key: ['contract'],
        select: 'state',
        show: (found: { state: ContractState }[]) => found.map(({ state }) => viewOf(state)),
      });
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
    fields: { payer: { value: 'name' } },
    row: contractSchema,
    request: (filter) => new ListContracts(filter),
    ...CONTRACTS,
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
