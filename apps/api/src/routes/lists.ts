import { Controller, Param, Query, Req, Res } from '@nestjs/common';
import { ApiQuery } from '@nestjs/swagger';
import type { Request, Response } from 'express';
import { z } from 'zod';
import {
  adjustmentFilter,
  adjustmentSchema,
  type AdjustmentView,
  bordereauFilter,
  cessionSchema,
  type CessionView,
  ListAdjustments,
  ListCessions,
} from '#book/adjustments';
import {
  CompareInstants,
  comparisonFilter,
  differenceSchema,
  eventFilter,
  eventSchema,
  type EventView,
  ListEvents,
} from '#oversight/audit';
import {
  agedSchema,
  ageingFilter,
  entryFilter,
  entrySchema,
  ListAgeing,
  ListEntries,
  ListOpenItems,
  ListStatement,
  openItemFilter,
  openItemSchema,
  statementFilter,
  statementLineSchema,
} from '#finance/cash';
import { contractFilter, contractSchema, type ContractView, ListContracts } from '#book/contracts';
import { optionalPaging, type Page, sliceOf } from '#platform/event-store';
import { type Invoice, invoiceFilter, invoiceSchema, ListInvoices } from '#finance/invoicing';
import { exportList, Ledger, type List, type ListName, LISTS } from '#ledger';
import { claimFilter, claimSchema, type ClaimView, ListClaims, ListMappings, mappingSchema } from '#book/losses';
import { parseInput } from '#core';
import { ListParties, partySchema } from '#book/settings';
import { type AsKnown, asKnown, ContractId, pageSchema, Reads } from '../route.js';
import { MEDIA, sendFile } from '../send-file.js';

const pagedAgeing = ageingFilter.extend(optionalPaging);
const pagedItems = openItemFilter.extend(optionalPaging);
const listName = z.enum(Object.keys(LISTS) as ListName[]);
const exportFormat = z.object({ format: z.enum(['csv', 'xlsx']).default('csv') });

@Controller('v1')
export class ListRoutes {
  constructor(private readonly ledger: Ledger) {}

  @Reads('contracts', 'Contracts', pageSchema(contractSchema))
  listContracts(
    @Query({ schema: contractFilter }) filter: z.output<typeof contractFilter>,
  ): Promise<Page<ContractView>> {
    return this.ledger.ask(new ListContracts(filter));
  }

  @Reads('adjustments', 'Adjustments, with their worksheets', pageSchema(adjustmentSchema))
  listAdjustments(
    @Query({ schema: adjustmentFilter }) filter: z.output<typeof adjustmentFilter>,
  ): Promise<Page<AdjustmentView>> {
    return this.ledger.ask(new ListAdjustments(filter));
  }

  @Reads('invoices', 'Invoices and credit notes', pageSchema(invoiceSchema))
  listInvoices(@Query({ schema: invoiceFilter }) filter: z.output<typeof invoiceFilter>): Promise<Page<Invoice>> {
    return this.ledger.ask(new ListInvoices(filter));
  }

  @Reads('audit', 'Who recorded what, when and why', pageSchema(eventSchema))
  listEvents(@Query({ schema: eventFilter }) filter: z.output<typeof eventFilter>): Promise<Page<EventView>> {
    return this.ledger.ask(new ListEvents(filter));
  }

  @Reads('contracts/:contract/claims', "A contract's claims at one valuation", pageSchema(claimSchema))
  listClaims(
    @ContractId() contract: string,
    @Query({ schema: claimFilter }) filter: z.output<typeof claimFilter>,
  ): Promise<Page<ClaimView>> {
    return this.ledger.ask(new ListClaims({ ...filter, contract }));
  }

  @Reads('bordereau', 'The occurrences, and what each treaty took of them', pageSchema(cessionSchema))
  async listCessions(
    @Query({ schema: bordereauFilter }) filter: z.output<typeof bordereauFilter>,
  ): Promise<Page<CessionView>> {
    return { items: await this.ledger.ask(new ListCessions(filter)) };
  }

  @Reads('mappings', 'The saved ways of reading loss runs', pageSchema(mappingSchema))
  async listMappings(@Query({ schema: asKnown }) query: AsKnown): Promise<Page<unknown>> {
    return { items: await this.ledger.ask(new ListMappings(query)) };
  }

  @Reads('compare', 'What is known at one instant and was not at another', pageSchema(differenceSchema))
  async compare(
    @Query({ schema: comparisonFilter }) filter: z.output<typeof comparisonFilter>,
  ): Promise<Page<unknown>> {
    return { items: await this.ledger.ask(new CompareInstants(filter)) };
  }

  @Reads('open-items', 'What is unpaid, and what is held on account', pageSchema(openItemSchema))
  async listOpenItems(
    @Query({ schema: pagedItems }) { after, limit, ...filter }: z.output<typeof pagedItems>,
  ): Promise<Page<unknown>> {
    return sliceOf(await this.ledger.ask(new ListOpenItems(filter)), after, limit);
  }

  @Reads('ageing', 'What each payer owes, by how long it is overdue', pageSchema(agedSchema))
  async listAgeing(
    @Query({ schema: pagedAgeing }) { after, limit, ...filter }: z.output<typeof pagedAgeing>,
  ): Promise<Page<unknown>> {
    return sliceOf(await this.ledger.ask(new ListAgeing(filter)), after, limit);
  }

  @Reads('statement', "A payer's statement of account", pageSchema(statementLineSchema))
  async listStatement(
    @Query({ schema: statementFilter }) filter: z.output<typeof statementFilter>,
  ): Promise<Page<unknown>> {
    return { items: await this.ledger.ask(new ListStatement(filter)) };
  }

  @Reads('parties', "The payers' details", pageSchema(partySchema))
  async listParties(@Query({ schema: asKnown }) filter: z.output<typeof asKnown>): Promise<Page<unknown>> {
    return { items: await this.ledger.ask(new ListParties(filter)) };
  }

  @Reads('payments', 'Payments, refunds, offsets and write-offs', pageSchema(entrySchema))
  listEntries(@Query({ schema: entryFilter }) filter: z.output<typeof entryFilter>): Promise<Page<unknown>> {
    return this.ledger.ask(new ListEntries(filter));
  }

  @Reads('exports/:list', "A whole list as a file. It takes that list's filters", [MEDIA.csv, MEDIA.xlsx])
  @ApiQuery({ name: 'format', required: false, enum: ['csv', 'xlsx'] })
  async exportList(
    @Param('list', { schema: listName }) name: ListName,
    @Req() request: Request,
    @Res() response: Response,
  ): Promise<void> {
    const { format } = parseInput(exportFormat, request.query);
    const { format: _, ...filter } = request.query;
    const list: List = LISTS[name];
    await sendFile(response, name, format, await exportList(list, name, list.read(this.ledger, filter), format));
  }
}
