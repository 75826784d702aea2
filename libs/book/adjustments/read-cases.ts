import { inBatches } from '#core';
import type { Sql } from '#platform/database';
import type { Inputs } from './adjustment-events.js';
import { type Case, CaseReader } from './case-reader.js';
import type { InputFinder } from './input-finder.js';

const CLAIMS_IN_BATCH = 25_000;

/** Adds its claims to each thing that was found, a batch at a time. */
export async function* readCases<Wanted extends { inputs: Inputs; claims: number }>(
  sql: Sql,
  finder: InputFinder,
  wanted: readonly Wanted[],
): AsyncGenerator<(Wanted & { subject: Case })[]> {
  for (const batch of inBatches(wanted, CLAIMS_IN_BATCH, ({ claims }) => claims + 10)) {
    const reader = await CaseReader.load(
      sql,
      batch.map(({ inputs }) => inputs),
      batch.map(({ inputs }) => finder.contracts.get(inputs.contract)!),
    );
    yield batch.map((each) => ({ ...each, subject: reader.caseOf(each.inputs, 1) }));
  }
}
