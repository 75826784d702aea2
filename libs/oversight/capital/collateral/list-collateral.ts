import { type IQueryHandler, QueryHandler } from '@nestjs/cqrs';
import type { z } from 'zod';
import { Accounts } from '#book/settings';
import { daySchema, flagSchema, line, strict } from '#core';
import { Ask, EventStore, knownAtSchema, todayAt } from '#platform/event-store';
import { columns, list } from '#platform/operations';
import { type Collateral, collateralSchema, readRegister } from './register.js';

const collateralFilter = strict({
  payer: line(300).optional().describe('Of one payer'),
  lapsing: flagSchema.optional().describe('Only what lapses soon'),
  asOf: daySchema.optional().describe('As it stood on this day. The default is today'),
  knownAt: knownAtSchema,
});

export class ListCollateral extends Ask<z.output<typeof collateralFilter>, Collateral[]> {}

@QueryHandler(ListCollateral)
export class ListCollateralHandler implements IQueryHandler<ListCollateral> {
  constructor(private readonly store: EventStore) {}

  execute({ input: { payer, lapsing, asOf, knownAt } }: ListCollateral): Promise<Collateral[]> {
    return this.store.read(knownAt, async (view) => {
      const account = payer === undefined ? undefined : (await Accounts.read(view)).of(payer);
      const register = await readRegister(view, asOf ?? todayAt(knownAt));
      return register.filter(
        (each) => each.payer === (account ?? each.payer) && (!lapsing || each.status === 'lapsing'),
      );
    });
  }
}

export const registerQueries = [
  list({
    name: 'listCollateral',
    summary: 'The register of collateral',
    route: 'GET /v1/collateral',
    input: collateralFilter,
    fields: { payer: { value: 'name' } },
    row: collateralSchema,
    request: (filter) => new ListCollateral(filter),
    columns: columns<Collateral>(
      'number:count',
      'payer',
      'type',
      'amount:money',
      'currency',
      'from:day?',
      'expires:day',
      'status',
      'daysLeft:count',
      'bank?',
      'reference',
    ),
    labels: { number: 'No', expires: 'Last day' },
    totals: ['amount'],
    cli: { usage: 'collateral list', summary: 'List the collateral, with what lapses soon', examples: ['--lapsing'] },
  }),
];
