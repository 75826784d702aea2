import { isDeepStrictEqual } from 'node:util';
import { CommandHandler, type ICommandHandler, type IQueryHandler, QueryHandler } from '@nestjs/cqrs';
import type { z } from 'zod';
import { Ask, asKnown, EventStore, EventType, NOW, readStream, type View, Write } from '#platform/event-store';
import {
  assumptionChanges,
  type AssumptionChanges,
  type Assumptions,
  assumptionsSchema,
  withChanges,
} from '#rules/forecast';
import { parseInput, plural, reasonSchema, Refusal, strict } from '#core';
import { query, write } from '#platform/operations';

export const ASSUMPTIONS_STREAM = 'assumptions';

export const AssumptionsStated = new EventType<{ changes: AssumptionChanges }>('AssumptionsStated', {
  version: 2,
  describe: ({ changes }) => `Stated ${Object.keys(changes).join(', ')}`,
});

/** Nothing until some have been stated. */
export async function readAssumptions(view: View): Promise<Assumptions | undefined> {
  return AssumptionsStated.among(await readStream(view, ASSUMPTIONS_STREAM)).reduce<Assumptions | undefined>(
    (all, { data }) => withChanges(all, data.changes),
    undefined,
  );
}

export async function assumptionsIn(view: View): Promise<Assumptions> {
  return withChanges(await readAssumptions(view), {});
}

/** The amounts in the reporting currency that a change leaves as they were. */
function amountsKept(after: Assumptions, changes: AssumptionChanges): string[] {
  const secured = Object.entries(after.counterparties).filter(
    ([name, { collateral }]) => collateral && !changes.counterparties?.[name],
  );
  return [
    ...(['market', 'operational'] as const).filter((name) => after[name] && changes[name] === undefined),
    ...secured.map(([name]) => `the collateral of ${name}`),
  ];
}

export const assumptionsInput = strict({ changes: assumptionChanges, reason: reasonSchema.optional() });

export class StateAssumptions extends Write<z.output<typeof assumptionsInput>, Assumptions> {}

@CommandHandler(StateAssumptions)
export class StateAssumptionsHandler implements ICommandHandler<StateAssumptions> {
  constructor(private readonly store: EventStore) {}

  execute({ input: { changes, reason }, author }: StateAssumptions): Promise<Assumptions> {
    return this.store.write(author, async (tx) => {
      const before = await assumptionsIn({ sql: tx.sql, position: NOW });
      const after = JSON.parse(JSON.stringify(withChanges(before, changes))) as Assumptions;
      if (!after.currency && Object.keys(after.exchangeRates).length > 0) {
        throw new Refusal('invalid-input', 'exchangeRates: They need a reporting currency. Give currency.');
      }
      const stale = before.currency && after.currency !== before.currency ? amountsKept(after, changes) : [];
      if (stale.length > 0)
        throw new Refusal(
          'invalid-input',
          `currency: ${stale.join(', ')} would stay as stated in ${before.currency}. State them again with it.`,
        );
      if (after.counterparties['*']?.collateral)
        throw new Refusal('invalid-input', 'counterparties.*: Collateral belongs to one counterparty. Name it.');
      if (!isDeepStrictEqual(before, after))
        await tx.append([AssumptionsStated.of(ASSUMPTIONS_STREAM, { changes }, { reason })]);
      return after;
    });
  }
}

export class ShowAssumptions extends Ask<{ knownAt?: string }, Assumptions> {}

@QueryHandler(ShowAssumptions)
export class ShowAssumptionsHandler implements IQueryHandler<ShowAssumptions> {
  constructor(private readonly store: EventStore) {}

  execute({ input }: ShowAssumptions): Promise<Assumptions> {
    return this.store.read(input.knownAt, assumptionsIn);
  }
}

export const assumptionOperations = [
  query({
    name: 'showAssumptions',
    summary: 'Show what capital snapshots assume',
    route: 'GET /v1/assumptions',
    input: asKnown,
    result: assumptionsSchema,
    request: (input) => new ShowAssumptions(input),
    cli: {
      usage: 'assumptions',
      section: 'Price and reserve',
      print: (assumptions) => JSON.stringify(assumptions, null, 2).split('\n'),
    },
  }),
  write({
    name: 'stateAssumptions',
    summary: 'State assumptions. What is named is replaced, and null removes it',
    route: 'POST /v1/assumptions',
    role: 'analyst',
    input: assumptionsInput,
    result: assumptionsSchema,
    request: (input, author) => new StateAssumptions(input, author),
    cli: {
      usage: 'import assumptions <file>',
      summary: 'State what capital snapshots assume',
      examples: ['examples/book/assumptions.json'],
      omit: ['changes'],
      // Checked on their own first, so that a fault is named as the file has it.
      read: async (terminal) => ({ changes: parseInput(assumptionChanges, await terminal.readJson('file')) }),
      print: ({ groups }) => [
        `The assumptions have ${plural(Object.keys(groups).length, 'group')}. Take a snapshot with retro capital.`,
      ],
    },
    console: { page: '/capital' },
  }),
];
