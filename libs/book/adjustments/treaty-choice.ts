import { z } from 'zod';
import { readContract } from '#book/contracts';
import { Refusal } from '#core';
import type { View } from '#platform/event-store';
import { CannotRate, identifier } from '#rules/rating';

/** Some treaties by their ids. The default is all. */
export const treatyIds = z
  .preprocess((ids) => (typeof ids === 'string' ? [ids] : ids), z.array(identifier).max(10_000))
  .optional();

export async function refuseUnlessTreaties(view: View, ids: readonly string[] = []): Promise<void> {
  for (const id of ids) {
    if ((await readContract(view, id)).terms.kind !== 'treaty')
      throw new Refusal('invalid-input', `${id} is not a treaty. List its losses with retro claims.`);
  }
}

/** For a question that cannot be answered without every rating in it. */
export function orRefusal<Result>(contract: string, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    throw error instanceof CannotRate ? new Refusal('cannot-rate', `${contract}: ${error.message}`) : error;
  }
}
