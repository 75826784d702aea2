import { isDeepStrictEqual } from 'node:util';
import type { Sql } from '#platform/database';
import { checkTerms, type Terms } from '#rules/rating';
import { ContractEndorsed, ContractRecorded, type Stated } from './contract-events.js';
import { withdrawnAt } from './contract-versions.js';
import { changedTerms } from './endorsement.js';

type History = Pick<Stated, 'terms' | 'source'>[];

/** Each statement of a contract's terms, in order. Those with a source came from a file. */
export async function readTermHistory(sql: Sql, id: string): Promise<History> {
  const rows = await sql.rows<{ data: string }>(
    `SELECT e.data FROM contract_versions c JOIN events e USING (position)
     WHERE c.contract = $1 AND position > ${withdrawnAt('$1')} AND e.type = ANY($2) ORDER BY position`,
    [id, [ContractRecorded.type, ContractEndorsed.type]],
  );
  return rows.map(({ data }) => JSON.parse(data) as Stated);
}

function valueOf(terms: Terms, name: string): unknown {
  return (terms as Record<string, unknown>)[name];
}

/** Whether the term was last changed by hand, and the file still says what it was before. */
function isOutdated(name: string, filed: Terms, history: History): boolean {
  const values = history.map(({ terms }) => valueOf(terms, name));
  const change = values.findLastIndex((value, i) => i > 0 && !isDeepStrictEqual(value, values[i - 1]));
  if (change < 0 || history[change]!.source) return false;
  return values.slice(0, change).some((value) => isDeepStrictEqual(value, valueOf(filed, name)));
}

/** A list knows nothing of the endorsements made here since, so it changes only the terms that are new in it. */
export function keepEndorsed(
  filed: Terms,
  history: History,
): { kept: string[]; checked: ReturnType<typeof checkTerms> } {
  const now = history.at(-1)!.terms;
  const differences = changedTerms(now, filed);
  const isOldList = history.some(({ terms }) => changedTerms(terms, filed).length === 0);
  if (isOldList) return { kept: differences, checked: { value: now } };

  const kept = differences.filter((name) => isOutdated(name, filed, history));
  if (kept.length === 0) return { kept, checked: { value: filed } };
  const endorsed = Object.fromEntries(kept.map((name) => [name, valueOf(now, name) ?? null]));
  return { kept, checked: checkTerms({ ...filed, ...endorsed }) };
}
