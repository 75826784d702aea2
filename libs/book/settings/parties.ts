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
  type Transaction,
  type View,
  Write,
} from '#platform/event-store';
import { line, strict } from '#core';
import { columns, list, query } from '#platform/operations';
import { Accounts } from './accounts.js';
import { emailsSchema } from './email.js';

export const PARTY_STREAMS = 'party:';

export const DETAILS = ['address', 'contact', 'taxId', 'email'] as const;

export const partySchema = strict({
  name: line(300).describe('As the contracts name the counterparty or participant'),
  address: line(500).optional().describe('Lines are separated by semicolons'),
  contact: line(300).optional(),
  taxId: line(100).optional(),
  email: emailsSchema.optional().describe('Where its documents are sent. These replace any earlier addresses'),
});
export type Party = z.output<typeof partySchema>;

export const listedPartySchema = partySchema.extend({
  mergedInto: z.string().optional().describe('The account that this name now belongs to'),
});
export type ListedParty = z.output<typeof listedPartySchema>;

export const PartyDescribed = new EventType<Party>('PartyDescribed', {
  describe: ({ name }) => `Details of ${name}`,
  version: 2,
});

/** A payer that was renamed keeps its details, until it is given new ones. */
export async function readParty(view: View, name: string): Promise<Party> {
  const described = PartyDescribed.among(await readStream(view, PARTY_STREAMS + name)).at(-1)?.data;
  if (described) return described;
  const former = (await Accounts.read(view)).formerName(name);
  return former === undefined ? { name } : { ...(await readParty(view, former)), name };
}

/** Sets the details that the account's documents print from now on. A detail that is left out stays as it was. */
export class DescribeParty extends Write<Party & { unset?: (typeof DETAILS)[number][] }, Party> {}

export async function recordDetails(
  tx: Transaction,
  { name, unset = [], ...details }: DescribeParty['input'],
): Promise<{ party: Party; changed: boolean }> {
  const view = { sql: tx.sql, position: NOW };
  const before = await readParty(view, (await Accounts.read(view)).of(name));
  const party = { ...before };
  for (const detail of DETAILS) if (details[detail] !== undefined) Object.assign(party, { [detail]: details[detail] });
  for (const detail of unset) delete party[detail];
  const changed = JSON.stringify(party) !== JSON.stringify(before);
  if (changed) await tx.append([PartyDescribed.of(PARTY_STREAMS + party.name, party)]);
  return { party, changed };
}

@CommandHandler(DescribeParty)
export class DescribePartyHandler implements ICommandHandler<DescribeParty> {
  constructor(private readonly store: EventStore) {}

  execute({ input, author }: DescribeParty): Promise<Party> {
    return this.store.write(author, async (tx) => (await recordDetails(tx, input)).party);
  }
}

export class ListParties extends Ask<{ knownAt?: string }, ListedParty[]> {}

@QueryHandler(ListParties)
export class ListPartiesHandler implements IQueryHandler<ListParties> {
  constructor(private readonly store: EventStore) {}

  execute({ input }: ListParties): Promise<ListedParty[]> {
    return this.store.read(input.knownAt, async (view) => {
      const described = await lastOfStreams<Party>(view, PARTY_STREAMS);
      const parties = new Map<string, ListedParty>(described.map(({ data }) => [data.name, data]));
      const accounts = await Accounts.read(view);
      for (const name of accounts.merged) {
        const account = accounts.of(name);
        if (!parties.has(account)) parties.set(account, await readParty(view, account));
        parties.set(name, { name, mergedInto: account });
      }
      return [...parties.values()].sort((a, b) => (a.name < b.name ? -1 : 1));
    });
  }
}

const payerSchema = partySchema.extend({ merged: z.array(z.string()).describe('The other names of its account') });

export class ShowPayer extends Ask<{ name: string; knownAt?: string }, z.output<typeof payerSchema>> {}

@QueryHandler(ShowPayer)
export class ShowPayerHandler implements IQueryHandler<ShowPayer> {
  constructor(private readonly store: EventStore) {}

  execute({ input }: ShowPayer): Promise<z.output<typeof payerSchema>> {
    return this.store.read(input.knownAt, async (view) => {
      const [account, ...merged] = (await Accounts.read(view)).namesOf(input.name);
      return { ...(await readParty(view, account!)), merged };
    });
  }
}

export const partyQueries = [
  query({
    name: 'showPayer',
    summary: 'The account that a name belongs to, with its details',
    route: 'GET /v1/payer',
    input: asKnown.extend({ name: line(300) }),
    result: payerSchema,
    request: (input) => new ShowPayer(input),
  }),
  list({
    name: 'listParties',
    summary: "The payers' details",
    route: 'GET /v1/parties',
    input: asKnown,
    row: listedPartySchema,
    request: (filter) => new ListParties(filter),
    columns: columns<ListedParty>('name', 'address', 'contact', 'taxId', 'mergedInto', 'email'),
    labels: { name: 'Payer', taxId: 'Tax number', email: 'E-mail' },
    cli: { usage: 'parties', section: 'Look up', summary: "List the payers' details" },
  }),
];
