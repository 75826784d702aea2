import { CommandHandler, type ICommandHandler, type IQueryHandler, QueryHandler } from '@nestjs/cqrs';
import { z } from 'zod';
import {
  Ask,
  asKnown,
  EventStore,
  EventType,
  lastOfStreams,
  NOW,
  readStream,
  type View,
  Write,
} from '#platform/event-store';
import { line, strict } from '#core';
import { columns, list, write } from '#platform/operations';
import { facts } from '#platform/terminal';

const PREFIX = 'party:';

export const partySchema = strict({
  name: line(300).describe('As the contracts name the counterparty or participant'),
  address: line(500).optional().describe('Lines are separated by semicolons'),
  contact: line(300).optional(),
  taxId: line(100).optional(),
});
export type Party = z.output<typeof partySchema>;

export const PartyDescribed = new EventType<Party>('PartyDescribed', { describe: ({ name }) => `Details of ${name}` });

export async function readParty(view: View, name: string): Promise<Party> {
  return PartyDescribed.among(await readStream(view, PREFIX + name)).at(-1)?.data ?? { name };
}

/** Sets the details that documents print from now on. A detail that is left out stays as it was. */
export class DescribeParty extends Write<Party, Party> {}

@CommandHandler(DescribeParty)
export class DescribePartyHandler implements ICommandHandler<DescribeParty> {
  constructor(private readonly store: EventStore) {}

  execute({ input, author }: DescribeParty): Promise<Party> {
    return this.store.write(author, async (tx) => {
      const before = await readParty({ sql: tx.sql, position: NOW }, input.name);
      const party = {
        ...before,
        ...Object.fromEntries(Object.entries(input).filter(([, value]) => value !== undefined)),
      };
      if (JSON.stringify(party) !== JSON.stringify(before))
        await tx.append([PartyDescribed.of(PREFIX + input.name, party)]);
      return party;
    });
  }
}

export class ListParties extends Ask<{ knownAt?: string }, Party[]> {}

@QueryHandler(ListParties)
export class ListPartiesHandler implements IQueryHandler<ListParties> {
  constructor(private readonly store: EventStore) {}

  execute({ input }: ListParties): Promise<Party[]> {
    return this.store.read(input.knownAt, async (view) =>
      (await lastOfStreams<Party>(view, PREFIX)).map(({ data }) => data),
    );
  }
}

export const partyOperations = [
  list({
    name: 'listParties',
    summary: "The payers' details",
    route: 'GET /v1/parties',
    input: asKnown,
    row: partySchema,
    request: (filter) => new ListParties(filter),
    columns: columns<Party>('name', 'address', 'contact', 'taxId'),
    cli: { usage: 'parties', section: 'Look up', summary: "List the payers' details" },
  }),
  write({
    name: 'describeParty',
    summary: "Set a payer's details for its documents",
    route: 'POST /v1/parties',
    role: 'finance',
    input: partySchema,
    fields: {
      address: { value: 'text' },
      contact: { value: 'text', help: 'A person, e-mail address or number' },
      taxId: { value: 'text', label: 'Tax number', help: 'Its tax number', hint: '' },
    },
    result: partySchema,
    request: (party, author) => new DescribeParty(party, author),
    cli: {
      usage: 'party <name>',
      section: 'Set up',
      examples: ['"Alder Freight" --address "12 Dock Rd; Newark NJ 07105"'],
      print: facts,
    },
    console: [
      { on: 'payers', label: 'Add a payer', about: 'Later documents print these. An empty field stays as it was.' },
      {
        on: 'payer',
        label: 'Change',
        about: 'Later documents to {name} print these. An empty field stays as it was.',
        taken: ['name'],
        prefilled: true,
      },
    ],
  }),
];
