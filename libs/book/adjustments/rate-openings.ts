import type { ContractState } from '#book/contracts';
import type { Day } from '#core';
import type { Sql } from '#platform/database';
import { CannotRate, type Period, periodsTakenOver, rate, type Rating } from '#rules/rating';
import type { Case } from './case-reader.js';
import type { InputFinder } from './input-finder.js';
import { readCases } from './read-cases.js';

/** The last adjustment that was made elsewhere, as we would have made it, or why that cannot be told. */
export type RatedOpening = { state: ContractState; period: Period } & (
  { valuation: Day; subject: Case; rating: Rating } | { why: string }
);

/** It records nothing. Contracts without an opening are passed over. */
export async function* rateOpenings(
  sql: Sql,
  finder: InputFinder,
  states: Iterable<ContractState>,
): AsyncGenerator<RatedOpening> {
  const wanted = [];
  for (const state of states) {
    const period = periodsTakenOver(state).at(-1);
    if (!period) continue;
    const found = finder.forRating(state.terms.id, period.date);
    if ('lacking' in found) yield { state, period, why: found.lacking };
    else wanted.push({ ...found, state, period });
  }
  for await (const cases of readCases(sql, finder, wanted)) {
    for (const { state, period, valuation, ...read } of cases) {
      const subject = { ...read.subject, adjustment: period.number };
      try {
        yield { state, period, valuation, subject, rating: rate(subject) };
      } catch (error) {
        if (!(error instanceof CannotRate)) throw error;
        yield { state, period, why: error.message };
      }
    }
  }
}
