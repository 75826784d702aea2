import { type IQueryHandler, QueryHandler } from '@nestjs/cqrs';
import { contractOf } from '#book/contracts';
import { Ask, EventStore, type Inspection } from '#platform/event-store';
import { rateFigures, RULES_VERSION, totalLineOf } from '#rules/rating';
import { inBatches, mapAhead, messageOf } from '#core';
import { AdjustmentCalculated, nameOf } from './adjustment-events.js';
import { type Adjustment, selectAdjustments } from './adjustment-records.js';
import { CaseReader, positionsOf } from './case-reader.js';

const MAX_DIFFERENCES = 100;
const ADJUSTMENTS_IN_PAGE = 500;
/** The claims of a batch are in memory together. */
const ADJUSTMENTS_IN_BATCH = 50;

async function* allAdjustments(store: EventStore): AsyncGenerator<Adjustment[]> {
  const position = await store.read(undefined, (view) => Promise.resolve(view.position));
  // Naming the positions first keeps PostgreSQL from reading the log from its start for each page.
  const next = `SELECT position FROM adjustments WHERE position > $2 ORDER BY position LIMIT ${ADJUSTMENTS_IN_PAGE}`;
  for (let after = 0; ;) {
    const page = await store.database.session((sql) =>
      selectAdjustments({ sql, position }, `a.position = ANY(ARRAY(${next})) ORDER BY a.position`, after),
    );
    if (page.length === 0) return;
    yield* inBatches(page, ADJUSTMENTS_IN_BATCH);
    after = page.at(-1)!.position;
  }
}

export const showsItsWork: Inspection = {
  name: 'Each adjustment holds its worksheet, its inputs and the version of the rules',
  faultIn(event) {
    if (!AdjustmentCalculated.is(event)) return undefined;
    const { rules, worksheet, total, inputs } = event.data;
    const isWhole =
      rules >= 1 &&
      totalLineOf(worksheet)?.amount === total &&
      positionsOf(inputs).every((input) => input < event.position);
    return isWhole ? undefined : `${contractOf(event)}, adjustment ${nameOf(event.data)}, does not.`;
  },
};

function differenceIn(stored: Adjustment, reader: CaseReader): string | undefined {
  try {
    const now = rateFigures(reader.caseOf(stored.inputs, stored.number));
    const then = stored.worksheet.find(({ name, amount }) => amount !== now.get(name));
    if (!then) return undefined;
    const rules =
      stored.rules === RULES_VERSION
        ? ''
        : ` It was rated by version ${stored.rules} of the rules, and this is ${RULES_VERSION}.`;
    return `${then.name} was ${then.amount}, and is now ${now.get(then.name) ?? 'absent'}.${rules}`;
  } catch (error) {
    return messageOf(error);
  }
}

/** Rates every stored adjustment again from its inputs. It writes nothing. */
export class RecomputeAdjustments extends Ask<object, { adjustments: number; differences: string[] }> {}

@QueryHandler(RecomputeAdjustments)
export class RecomputeAdjustmentsHandler implements IQueryHandler<RecomputeAdjustments> {
  constructor(private readonly store: EventStore) {}

  async execute(): Promise<{ adjustments: number; differences: string[] }> {
    const result = { adjustments: 0, differences: [] as string[] };
    // PostgreSQL finds the next batch's claims while this one is rated.
    for await (const { batch, reader } of mapAhead(allAdjustments(this.store), 2, (some) => this.withInputs(some))) {
      for (const stored of batch) {
        const difference = differenceIn(stored, reader);
        if (difference && result.differences.length < MAX_DIFFERENCES) {
          result.differences.push(`${stored.contract}, adjustment ${nameOf(stored)}: ${difference}`);
        }
      }
      result.adjustments += batch.length;
    }
    return result;
  }

  private async withInputs(batch: Adjustment[]): Promise<{ batch: Adjustment[]; reader: CaseReader }> {
    const inputs = batch.map((each) => each.inputs);
    return { batch, reader: await this.store.database.session((sql) => CaseReader.load(sql, inputs)) };
  }
}
