import { Body, Controller, Param, Query } from '@nestjs/common';
import { z } from 'zod';
import type { Author, Page } from '#platform/event-store';
import { Ledger } from '#ledger';
import { line } from '#core';
import {
  ChangeSettings,
  DescribeParty,
  type Party,
  partySchema,
  type Settings,
  settingsInput,
  settingsSchema,
  ShowSettings,
} from '#book/settings';
import {
  AddEndpoint,
  endpointInput,
  endpointSchema,
  type EndpointView,
  ListEndpoints,
  RemoveEndpoint,
} from '#finance/delivery';
import { type AsKnown, asKnown, By, pageSchema, Reads, Writes } from '../route.js';

@Controller('v1')
export class ConfiguringRoutes {
  constructor(private readonly ledger: Ledger) {}

  @Reads('settings', 'The settings', settingsSchema)
  showSettings(@Query({ schema: asKnown }) query: AsKnown): Promise<Settings> {
    return this.ledger.ask(new ShowSettings(query));
  }

  @Writes('settings', 'administrator', 'Change settings. Null puts one back to its default', settingsSchema)
  changeSettings(
    @Body({ schema: settingsInput }) input: z.output<typeof settingsInput>,
    @By() author: Author,
  ): Promise<Settings> {
    return this.ledger.send(new ChangeSettings(input, author));
  }

  @Writes('parties', 'finance', "Set a payer's details for its documents", partySchema)
  describeParty(@Body({ schema: partySchema }) party: Party, @By() author: Author): Promise<Party> {
    return this.ledger.send(new DescribeParty(party, author));
  }

  @Reads('webhooks', 'The endpoints that are told of issued documents', pageSchema(endpointSchema), 'administrator')
  async listEndpoints(): Promise<Page<EndpointView>> {
    return { items: await this.ledger.ask(new ListEndpoints({})) };
  }

  @Writes('webhooks', 'administrator', 'Add an endpoint', endpointSchema.extend({ secret: z.string() }))
  addEndpoint(
    @Body({ schema: endpointInput }) input: z.output<typeof endpointInput>,
    @By() author: Author,
  ): Promise<EndpointView> {
    return this.ledger.send(new AddEndpoint(input, author));
  }

  @Writes('webhooks/:id/remove', 'administrator', 'Remove an endpoint', endpointSchema)
  removeEndpoint(@Param('id', { schema: line(200) }) id: string, @By() author: Author): Promise<EndpointView> {
    return this.ledger.send(new RemoveEndpoint({ id }, author));
  }
}
