import { type IQueryHandler, QueryHandler } from '@nestjs/cqrs';
import { z } from 'zod';
import { strict } from '#core';
import { Ask, EventStore, knownAtSchema } from '#platform/event-store';
import { columns, list } from '#platform/operations';
import { describeMoves, readRequests, type Request, REQUEST_STATUSES, requestSchema } from './request-events.js';

const requestFilter = strict({ status: z.enum(REQUEST_STATUSES).optional(), knownAt: knownAtSchema });

export class ListRequests extends Ask<z.output<typeof requestFilter>, Request[]> {}

@QueryHandler(ListRequests)
export class ListRequestsHandler implements IQueryHandler<ListRequests> {
  constructor(private readonly store: EventStore) {}

  async execute({ input: { status, knownAt } }: ListRequests): Promise<Request[]> {
    const all = await this.store.read(knownAt, readRequests);
    return all.filter((each) => status === undefined || each.status === status);
  }
}

export const requestQueries = [
  list({
    name: 'listRequests',
    summary: 'The refunds, write-offs and undoings that needed a second person',
    route: 'GET /v1/requests',
    input: requestFilter,
    row: requestSchema,
    request: (filter) => new ListRequests(filter),
    columns: columns<Request>(
      'number:count',
      'status',
      'description',
      { name: 'moves', value: ({ moves }) => describeMoves(moves) },
      'actor',
      'reason',
      'decidedBy',
      'recordedAt:instant?',
    ),
    labels: { number: 'No', description: 'What', actor: 'Asked by', reason: 'Why', recordedAt: 'Asked (UTC)' },
    cli: {
      usage: 'requests',
      section: 'Look up',
      summary: 'List what needs, or needed, a second person',
      examples: ['--status waiting'],
    },
  }),
];
