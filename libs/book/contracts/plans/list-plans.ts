import { type IQueryHandler, QueryHandler } from '@nestjs/cqrs';
import { z } from 'zod';
import { Ask, asKnown, EventStore } from '#platform/event-store';
import { columns, list } from '#platform/operations';
import type { SavedPlan } from '#rules/rating';
import { readPlans } from './saved-plans.js';

const text = z.string().optional();
const planSchema = z.object({
  name: z.string(),
  version: z.number(),
  description: text,
  lines: z.array(z.object({ name: z.string(), formula: z.string(), per: text, as: text, label: text })).optional(),
  values: z.record(z.string(), z.unknown()).optional(),
  columns: z.record(z.string(), z.string()).optional(),
  facts: z.array(z.string()).optional(),
});

export class ListPlans extends Ask<{ knownAt?: string }, SavedPlan[]> {}

@QueryHandler(ListPlans)
export class ListPlansHandler implements IQueryHandler<ListPlans> {
  constructor(private readonly store: EventStore) {}

  execute({ input }: ListPlans): Promise<SavedPlan[]> {
    return this.store.read(input.knownAt, async (view) =>
      [...(await readPlans(view)).offered.values()].sort((a, b) => (a.name < b.name ? -1 : 1)),
    );
  }
}

export const planQueries = [
  list({
    name: 'listPlans',
    summary: 'The saved plans',
    route: 'GET /v1/plans',
    input: asKnown,
    row: planSchema,
    request: (filter) => new ListPlans(filter),
    columns: columns<SavedPlan>(
      'name',
      'version:count',
      { name: 'lines', value: ({ lines = [] }) => lines.map(({ name }) => name).join('; ') },
      { name: 'columns', value: (plan) => Object.keys(plan.columns ?? {}).join('; ') },
      'facts',
      'description?',
    ),
    cli: { usage: 'plans', section: 'Look up', summary: 'List the saved plans' },
  }),
];
