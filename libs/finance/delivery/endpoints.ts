import { randomBytes } from 'node:crypto';
import { CommandHandler, type ICommandHandler, type IQueryHandler, QueryHandler } from '@nestjs/cqrs';
import { Column, Entity, PrimaryColumn } from 'typeorm';
import { z } from 'zod';
import { Ask, EventStore, EventType, Write } from '#platform/event-store';
import { line, quote, Refusal, strict } from '#core';
import { pageSchema, query, write } from '#platform/operations';
import { tableOrNone } from '#platform/terminal';

const STREAM = 'webhooks';
const MAX_ENDPOINTS = 20;

/** Kept outside the log: the secret must stay one, and a URL's path may hold one too. */
@Entity('webhook_endpoints')
export class Endpoint {
  @PrimaryColumn('text')
  id!: string;

  @Column('text')
  url!: string;

  @Column('text')
  secret!: string;
}

export const endpointSchema = z.object({ id: z.string(), url: z.string() });
export type EndpointView = z.output<typeof endpointSchema>;

const definition = {
  describe: ({ id, origin }: { id: string; origin: string }): string => `Endpoint ${id} at ${origin}`,
};
export const WebhookAdded = new EventType('WebhookAdded', definition);
export const WebhookRemoved = new EventType('WebhookRemoved', definition);

function isWebAddress(text: string): boolean {
  const url = URL.canParse(text) ? new URL(text) : undefined;
  return url !== undefined && ['http:', 'https:'].includes(url.protocol) && !url.username && !url.password;
}

export const endpointInput = strict({
  url: line(2000).refine(isWebAddress, 'Give an http or https URL, without a user or password.'),
});

/** The result is the only place where the secret is shown. */
export class AddEndpoint extends Write<z.output<typeof endpointInput>, Endpoint> {}

@CommandHandler(AddEndpoint)
export class AddEndpointHandler implements ICommandHandler<AddEndpoint> {
  constructor(private readonly store: EventStore) {}

  execute({ input: { url }, author }: AddEndpoint): Promise<Endpoint> {
    return this.store.write(author, async (tx) => {
      const known = await tx.sql.orm.find(Endpoint);
      const twin = known.find((each) => each.url === url);
      if (twin)
        throw new Refusal(
          'invalid-input',
          `That URL is already endpoint ${twin.id}. For a new secret, remove it and add it again.`,
        );
      if (known.length >= MAX_ENDPOINTS)
        throw new Refusal('invalid-input', `There are ${MAX_ENDPOINTS} endpoints already. Remove one.`);
      const endpoint = {
        id: randomBytes(6).toString('hex'),
        url,
        secret: `whsec_${randomBytes(32).toString('base64')}`,
      };
      await tx.append([WebhookAdded.of(STREAM, { id: endpoint.id, origin: new URL(url).origin })]);
      await tx.sql.orm.insert(Endpoint, endpoint);
      return endpoint;
    });
  }
}

export class RemoveEndpoint extends Write<{ id: string }, EndpointView> {}

@CommandHandler(RemoveEndpoint)
export class RemoveEndpointHandler implements ICommandHandler<RemoveEndpoint> {
  constructor(private readonly store: EventStore) {}

  execute({ input: { id }, author }: RemoveEndpoint): Promise<EndpointView> {
    return this.store.write(author, async (tx) => {
      const endpoint = await tx.sql.orm.findOneBy(Endpoint, { id });
      if (!endpoint)
        throw new Refusal('not-found', `There is no endpoint ${quote(id)}. List them with retro webhook list.`);
      await tx.append([WebhookRemoved.of(STREAM, { id, origin: new URL(endpoint.url).origin })]);
      await tx.sql.orm.delete(Endpoint, id);
      return { id, url: endpoint.url };
    });
  }
}

export class ListEndpoints extends Ask<object, EndpointView[]> {}

@QueryHandler(ListEndpoints)
export class ListEndpointsHandler implements IQueryHandler<ListEndpoints> {
  constructor(private readonly store: EventStore) {}

  async execute(): Promise<EndpointView[]> {
    return (await this.store.database.session(({ orm }) => orm.find(Endpoint, { order: { url: 'ASC' } }))).map(
      ({ id, url }) => ({ id, url }),
    );
  }
}

export const endpointOperations = [
  write({
    name: 'addEndpoint',
    summary: 'Add an endpoint, and show its signing secret',
    route: 'POST /v1/webhooks',
    role: 'administrator',
    input: endpointInput,
    fields: { url: { label: 'URL' } },
    result: endpointSchema.extend({ secret: z.string() }),
    request: (input, author) => new AddEndpoint(input, author),
    cli: {
      usage: 'webhook add <url>',
      notes: ({ id }) => [
        `Endpoint ${id}. Its signing secret is shown only this once. retro serve or retro worker makes the deliveries.`,
      ],
      print: ({ secret }) => [secret],
    },
    console: {
      on: 'webhooks',
      label: 'Add a webhook',
      about: 'It is told of each document that is issued.',
      secret: { about: 'This is its signing secret.', text: '{secret}' },
    },
  }),
  query({
    name: 'listEndpoints',
    summary: 'The endpoints that are told of issued documents',
    route: 'GET /v1/webhooks',
    role: 'administrator',
    result: pageSchema(endpointSchema),
    request: (input) => new ListEndpoints(input),
    cli: {
      usage: 'webhook list',
      summary: 'List them',
      print: (endpoints) =>
        tableOrNone(
          ['Id', 'URL'],
          endpoints.map(({ id, url }) => [id, url]),
        ),
    },
  }),
  write({
    name: 'removeEndpoint',
    summary: 'Remove an endpoint',
    route: 'POST /v1/webhooks/:id/remove',
    role: 'administrator',
    params: { id: line(200) },
    result: endpointSchema,
    request: (input, author) => new RemoveEndpoint(input, author),
    cli: { usage: 'webhook remove <id>', print: ({ id }) => [`Endpoint ${id} is removed.`] },
    console: { on: 'webhook', label: 'Remove', about: 'Nothing more is sent to {url}.' },
  }),
];
