import { Controller, Query } from '@nestjs/common';
import type { z } from 'zod';
import {
  ListPeriods,
  periodFilter,
  periodSchema,
  scheduleSchema,
  ShowSchedule,
  ShowToday,
  todaySchema,
} from '#oversight/agenda';
import type { Page } from '#platform/event-store';
import { Ledger } from '#ledger';
import { type AsKnown, asKnown, ContractId, pageSchema, Reads } from '../route.js';

@Controller('v1')
export class AgendaRoutes {
  constructor(private readonly ledger: Ledger) {}

  @Reads('today', 'How much is due, awaits approval or is unpaid', todaySchema)
  today(@Query({ schema: asKnown }) query: AsKnown): Promise<object> {
    return this.ledger.ask(new ShowToday(query));
  }

  @Reads('periods', "Each contract's next period, if it is near or past", pageSchema(periodSchema))
  listPeriods(@Query({ schema: periodFilter }) filter: z.output<typeof periodFilter>): Promise<Page<unknown>> {
    return this.ledger.ask(new ListPeriods(filter));
  }

  @Reads('contracts/:contract/schedule', "A contract's periods and valuations", scheduleSchema)
  showSchedule(@ContractId() contract: string, @Query({ schema: asKnown }) query: AsKnown): Promise<object> {
    return this.ledger.ask(new ShowSchedule({ ...query, contract }));
  }
}
