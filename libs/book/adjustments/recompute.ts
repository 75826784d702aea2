import { type IQueryHandler, QueryHandler } from '@nestjs/cqrs';
import { Ask, EventStore, type Invariant, type View, NOW } from '#platform/event-store';
import { figuresOf, rate, RULES_VERSION, totalLineOf } from '#rules/rating';
import { messageOf } from '#core';
import { nameOf } from './adjustment-events.js';
import { type Adjustment, selectAdjustments } from './adjustment-records.js';
import { CaseReader, positionsOf } from './case-reader.js';

const MAX_DIFFERENCES = 100;

async function* allAdjustments(view: View, size: number): AsyncGenerator<Adjustment[]> {
  // Naming the positions first keeps PostgreSQL from reading the log from its start for each batch.
  const next = `a.position = ANY(ARRAY(SELECT position FROM adjustments WHERE position > $2 ORDER BY position LIMIT ${size})) ORDER BY a.position`;
  for (let after = 0; ;) {
    const batch = await selectAdjustments(view, next, after);
    if (batch.length === 0) return;
    yield batch;
    after = batch.at(-1)!.position;
  }
}

export const showsItsWork: Invariant = {
  name: 'Each adjustment holds its worksheet, its inputs and the version of the rules',
  async check(sql) {
    const faults: string[] = [];
    for await (const batch of allAdjustments({ sql, position: NOW }, 2000)) {
      for (const each of batch) {
        const whole =
          each.rules >= 1 &&
          totalLineOf(each.worksheet)?.amount === each.total &&
          positionsOf(each.inputs).every((input) => input < each.position);
        if (!whole && faults.length < MAX_DIFFERENCES)
          faults.push(`${each.contract}, adjustment ${nameOf(each)}, does not.`);
      }
    }
    return faults;
  },
};

function differenceIn(stored: Adjustment, reader: CaseReader): string | undefined {
  try {
    const then = figuresOf(stored.worksheet);
    const now = figuresOf(rate(reader.caseOf(stored.inputs, stored.number)).worksheet);
    const name = Object.keys(then).find((line) => then[line] !== now[line]);
    const rules =
      stored.rules === RULES_VERSION
        ? ''
        : ` It was rated by version ${stored.rules} of the rules, and this is ${RULES_VERSION}.`;
    if (!name) return undefined;
    return `${name} was ${then[name]}, and is now ${now[name] ?? 'absent'}.${rules}`;
  } catch (error) {
    return messageOf(error);
  }
}

/** Rates every stored adjustment again from its inputs. It writes nothing. */
export class RecomputeAdjustments extends Ask<object, { adjustments: number; differences: string[] }> {}

@QueryHandler(RecomputeAdjustments)
export class RecomputeAdjustmentsHandler implements IQueryHandler<RecomputeAdjustments> {
  constructor(private readonly store: EventStore) {}

  execute(): Promise<{ adjustments: number; differences: string[] }> {
    return this.store.read(undefined, async (view) => {
      const result = { adjustments: 0, differences: [] as string[] };
      for await (const batch of allAdjustments(view, 50)) {
        const reader = await CaseReader.load(
          view.sql,
          batch.map(({ inputs }) => inputs),
        );
        for (const stored of batch) {
          const difference = differenceIn(stored, reader);
          if (difference && result.differences.length < MAX_DIFFERENCES) {
            result.differences.push(`${stored.contract}, adjustment ${nameOf(stored)}: ${difference}`);
          }
        }
        result.adjustments += batch.length;
      }
      return result;
    });
  }
}
