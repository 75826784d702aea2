import { isDeepStrictEqual } from 'node:util';
import { CommandHandler, type ICommandHandler, type IQueryHandler, QueryHandler } from '@nestjs/cqrs';
import type { z } from 'zod';
import { Ask, EventStore, EventType, NOW, readStream, type View, Write } from '#platform/event-store';
import { assumptionChanges, type AssumptionChanges, type Assumptions, withChanges } from '#rules/forecast';
import { reasonSchema, Refusal, strict } from '#core';

const STREAM = 'assumptions';

export const AssumptionsStated = new EventType<{ changes: AssumptionChanges }>('AssumptionsStated', {
  describe: ({ changes }) => `Stated ${Object.keys(changes).join(', ')}`,
});

/** Nothing until some have been stated. */
export async function readAssumptions(view: View): Promise<Assumptions | undefined> {
  return AssumptionsStated.among(await readStream(view, STREAM)).reduce<Assumptions | undefined>(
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
      if (!isDeepStrictEqual(before, after)) await tx.append([AssumptionsStated.of(STREAM, { changes }, { reason })]);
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
