import { type IQueryHandler, QueryHandler } from '@nestjs/cqrs';
import { z } from 'zod';
import { Ask, asKnown, EventStore, EventType, lastOfStreams, type NewEvent, type View } from '#platform/event-store';
import { type LossRunOptions, mappingOf } from '#book/intake';
import { nearest, quote, Refusal } from '#core';
import { columns, list } from '#platform/operations';

const PREFIX = 'mapping:';
const HABITS = ['decimal', 'dates', 'encoding', 'separator', 'sheet'] as const;

export const mappingSchema = z.object({
  name: z.string(),
  map: z.record(z.string(), z.string()).describe('Heading to column'),
  options: z.record(z.string(), z.string()),
});

/** How one sender's files are read. */
export interface SavedMapping {
  name: string;
  map: Record<string, string>;
  options: Pick<LossRunOptions, (typeof HABITS)[number]>;
}

export const MappingSaved = new EventType<SavedMapping>('MappingSaved', {
  describe: ({ name, map, options }) =>
    `${name}: ${Object.entries({ ...map, ...options })
      .map((pair) => pair.join('='))
      .join(', ')}`,
});

async function readMappings(view: View): Promise<SavedMapping[]> {
  return (await lastOfStreams<SavedMapping>(view, PREFIX)).map(({ data }) => data);
}

export async function readMapping(view: View, name: string): Promise<SavedMapping> {
  const all = await readMappings(view);
  const found = all.find((mapping) => mapping.name === name);
  if (found) return found;
  const hint =
    all.length > 0
      ? `Did you mean "${nearest(
          name,
          all.map((mapping) => mapping.name),
        )}"?`
      : 'Save one with --save-mapping.';
  throw new Refusal('invalid-input', `No mapping is saved as ${quote(name)}. ${hint}`);
}

export async function saveMapping(
  view: View,
  name: string,
  used: LossRunOptions,
  base?: SavedMapping,
): Promise<NewEvent[]> {
  const options = Object.fromEntries(
    HABITS.flatMap((habit) => (used[habit] === undefined ? [] : [[habit, used[habit]] as const])),
  );
  const mapping = { name, map: { ...base?.map, ...mappingOf(used.map) }, options };
  const known = (await readMappings(view)).some((each) => JSON.stringify(each) === JSON.stringify(mapping));
  return known ? [] : [MappingSaved.of(PREFIX + name, mapping)];
}

export class ListMappings extends Ask<{ knownAt?: string }, SavedMapping[]> {}

@QueryHandler(ListMappings)
export class ListMappingsHandler implements IQueryHandler<ListMappings> {
  constructor(private readonly store: EventStore) {}

  execute({ input }: ListMappings): Promise<SavedMapping[]> {
    return this.store.read(input.knownAt, readMappings);
  }
}

export const mappingQueries = [
  list({
    name: 'listMappings',
    summary: 'The saved ways of reading loss runs',
    route: 'GET /v1/mappings',
    input: asKnown,
    row: mappingSchema,
    request: (filter) => new ListMappings(filter),
    columns: columns<SavedMapping>('name', {
      name: 'reads',
      value: ({ map, options }) =>
        Object.entries({ ...map, ...options })
          .map((pair) => pair.join('='))
          .join('; '),
    }),
    cli: { usage: 'mappings', section: 'Look up', summary: 'List the saved ways of reading loss runs' },
  }),
];
