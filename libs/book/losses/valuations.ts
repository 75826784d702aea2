import { type Day, groupBy, grouped, plural } from '#core';
import { contractOf } from '#book/contracts';
import { EventType, type Projection, type View } from '#platform/event-store';
import type { Scope } from '#book/intake';

/** The claims themselves are the event's attachment. */
export interface Valued {
  valuation: Day;
  scope: Scope;
  claims: number;
  paid?: string;
  incurred?: string;
  sources: { name: string; sha256: string }[];
  /** What was done with claims that had vanished. */
  missing?: { choice: 'keep' | 'drop'; claims: string[] };
}

function describe({ valuation, claims, incurred, paid, sources, missing }: Valued): string {
  const sum = incurred === undefined ? paid && `, paid ${grouped(paid)}` : `, incurred ${grouped(incurred)}`;
  const vanished = missing
    ? `; ${missing.claims.length} vanished and ${missing.choice === 'keep' ? 'kept' : 'dropped'}`
    : '';
  return `${plural(claims, 'claim')} on ${valuation}${sum ?? ''}, from ${sources.map(({ name }) => name).join(', ')}${vanished}`;
}

export const LossesValued = new EventType<Valued>('LossesValued', { describe });
export const LossesRestated = new EventType<Valued & { replaces: number }>('LossesRestated', {
  describe,
  reasonDue: true,
});

export const valuations: Projection = {
  tables: ['valuations'],
  apply: (events, sql) =>
    sql.insert(
      'valuations',
      events.flatMap((event) => {
        if (!LossesValued.is(event) && !LossesRestated.is(event)) return [];
        const { valuation, claims, scope } = event.data;
        return [
          { position: event.position, contract: contractOf(event), valuation, claims, scope: JSON.stringify(scope) },
        ];
      }),
    ),
};

export interface ValuationEntry {
  contract: string;
  valuation: Day;
  position: number;
  claims: number;
  scope: Scope;
}

/** Each contract's valuations in order of date, with only the last figures for a day that was restated. */
export async function readValuations(
  { sql, position }: View,
  contracts: readonly string[],
  since: (contract: string) => Day | undefined = () => undefined,
): Promise<Map<string, ValuationEntry[]>> {
  const rows = await sql.rows<ValuationEntry>(
    `SELECT each.* FROM unnest($1::text[], $3::date[]) wanted (id, since), LATERAL (
       SELECT DISTINCT ON (valuation) contract, valuation, position, claims, scope FROM valuations
       WHERE contract = id AND valuation >= coalesce(since, '-infinity') AND position <= $2 ORDER BY valuation, position DESC) each
     ORDER BY contract, valuation`,
    [contracts, position, contracts.map((contract) => since(contract) ?? null)],
  );
  return groupBy(rows, ({ contract }) => contract);
}

/** SQL that tells whether the event `e` values a claim. The plain search spares most attachments from being parsed. */
export function valuesClaim(claim: string): string {
  return `CASE WHEN strpos(e.attachment, to_json(${claim}::text)::text) > 0
          THEN jsonb_exists((e.attachment::json -> 'claim')::jsonb, ${claim}) ELSE false END`;
}
