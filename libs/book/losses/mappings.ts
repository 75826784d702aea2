import { CommandHandler, type ICommandHandler, type IQueryHandler, QueryHandler } from '@nestjs/cqrs';
import { z } from 'zod';
import {
  Ask,
  asKnown,
  EventStore,
  EventType,
  lastOfStreams,
  type NewEvent,
  NOW,
  type View,
  Write,
} from '#platform/event-store';
import { type LossRunOptions, mappingOf, sameLayout, SAVED_OPTIONS, type SavedMapping } from '#book/intake';
import { line, nearest, quote, reasonSchema, Refusal, strict } from '#core';
import { columns, list, write } from '#platform/operations';

const PREFIX = 'mapping:';

export const mappingSchema = z.object({
  name: z.string(),
  map: z.record(z.string(), z.string()).describe('Heading to column'),
  options: z.record(z.string(), z.string()),
  sheets: z.array(z.string()).optional().describe('Where there are several'),
  layouts: z.array(z.array(z.string())).optional().describe('The headings of the tables that it was saved with'),
});

function describe({ map, options, sheets }: SavedMapping, between: string): string {
  const pairs = [...Object.entries({ ...map, ...options }), ...(sheets ?? []).map((sheet) => ['sheet', sheet])];
  return pairs.map((pair) => pair.join('=')).join(between);
}

export const MappingSaved = new EventType<SavedMapping>('MappingSaved', {
  describe: (mapping) => `${mapping.name}: ${describe(mapping, ', ')}`,
  version: 2,
});

export const MappingWithdrawn = new EventType<{ name: string }>('MappingWithdrawn', {
  describe: ({ name }) => `${name} is no longer offered`,
  reasonDue: true,
});

export async function readMappings(view: View): Promise<SavedMapping[]> {
  return MappingSaved.among(await lastOfStreams(view, PREFIX)).map(({ data }) => data);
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

/** `headings` are those of the tables that were read with it. */
export async function saveMapping(
  view: View,
  name: string,
  { used, headings, base }: { used: LossRunOptions; headings: string[][]; base?: SavedMapping },
): Promise<NewEvent[]> {
  const flags = SAVED_OPTIONS.flatMap((flag) => (used[flag] === undefined ? [] : [[flag, used[flag]] as const]));
  const [sheet, another] = used.sheet ?? [];
  const mapping = {
    name,
    map: { ...base?.map, ...mappingOf(used.map) },
    options: { ...Object.fromEntries(flags), ...(sheet !== undefined && another === undefined && { sheet }) },
    sheets: another === undefined ? undefined : used.sheet,
    layouts: headings.filter((layout, i) => headings.findIndex((other) => sameLayout(layout, other)) === i),
  };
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

export class WithdrawMapping extends Write<{ name: string; reason: string }, { dryRun: boolean; name: string }> {}

@CommandHandler(WithdrawMapping)
export class WithdrawMappingHandler implements ICommandHandler<WithdrawMapping> {
  constructor(private readonly store: EventStore) {}

  execute({ input: { name, reason }, author }: WithdrawMapping): Promise<{ dryRun: boolean; name: string }> {
    return this.store.write(author, async (tx) => {
      await readMapping({ sql: tx.sql, position: NOW }, name);
      await tx.append([MappingWithdrawn.of(PREFIX + name, { name }, { reason })]);
      return { dryRun: author.dryRun === true, name };
    });
  }
}

export const mappingOperations = [
  write({
    name: 'withdrawMapping',
    summary: 'Offer a saved mapping no longer. The losses that were read with it stay',
    route: 'POST /v1/mappings/withdraw',
    role: 'analyst',
    input: strict({ name: line(100), reason: reasonSchema }),
    result: z.object({ dryRun: z.boolean(), name: z.string() }),
    request: (input, author) => new WithdrawMapping(input, author),
    cli: {
      usage: 'withdraw mapping <name>',
      examples: ['acme --reason "It read the reserve as incurred"'],
      print: ({ name }) => [`The mapping ${name} is withdrawn.`],
    },
    console: { on: 'losses', label: 'Withdraw a mapping', about: 'The losses that were read with it stay.' },
  }),
  list({
    name: 'listMappings',
    summary: 'The saved ways of reading loss runs',
    route: 'GET /v1/mappings',
    input: asKnown,
    row: mappingSchema,
    request: (filter) => new ListMappings(filter),
    columns: columns<SavedMapping>('name', {
      name: 'reads',
      value: (mapping) => describe(mapping, '; '),
    }),
    cli: { usage: 'mappings', section: 'Look up', summary: 'List the saved ways of reading loss runs' },
  }),
];
