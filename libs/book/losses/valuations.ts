import { type Day, groupBy, grouped, plural } from '#core';
import { contractOf } from '#book/contracts';
import { ATTACHMENT, EventType, type Projection, type View } from '#platform/event-store';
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
  /** Those of the kept claims that stand under another contract now, and so are not kept after all. */
  moved?: { claim: string; to: string; /** The position of the statement that last had it. */ at: number }[];
  /** The days of other senders' loss runs, a few days apart, whose claims it holds too. */
  completedBy?: Day[];
}

function describe({ valuation, claims, incurred, paid, sources, missing }: Valued): string {
  const sum = incurred === undefined ? paid && `, paid ${grouped(paid)}` : `, incurred ${grouped(incurred)}`;
  const vanished = missing
    ? `; ${missing.claims.length} vanished and ${missing.choice === 'keep' ? 'kept' : 'dropped'}`
    : '';
  return `${plural(claims, 'claim')} on ${valuation}${sum ?? ''}, from ${sources.map(({ name }) => name).join(', ')}${vanished}`;
}

export const LossesValued = new EventType<Valued>('LossesValued', { describe, version: 3 });
export const LossesRestated = new EventType<Valued & { replaces: number }>('LossesRestated', {
  describe,
  reasonDue: true,
  version: 3,
});
export const LossesWithdrawn = new EventType<{ valuation: Day }>('LossesWithdrawn', {
  describe: ({ valuation }) => `The losses of ${valuation} do not count`,
  reasonDue: true,
});

export const valuations: Projection = {
  tables: ['valuations'],
  apply: (events, sql) =>
    sql.insert(
      'valuations',
      events.flatMap((event) => {
        const withdrawn = event.type === LossesWithdrawn.type;
        if (!withdrawn && !LossesValued.is(event) && !LossesRestated.is(event)) return [];
        const { valuation, claims = 0, scope = {} } = event.data as Partial<Valued>;
        const { position } = event;
        return [{ position, contract: contractOf(event), valuation, claims, scope: JSON.stringify(scope), withdrawn }];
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

/** Each contract's valuations in order of date, with only the last figures for a day that was restated, and none that was withdrawn. */
export async function readValuations(
  { sql, position }: View,
  contracts: readonly string[],
  since: (contract: string) => Day | undefined = () => undefined,
): Promise<Map<string, ValuationEntry[]>> {
  const rows = await sql.rows<ValuationEntry>(
    `SELECT contract, valuation, position, claims, scope FROM unnest($1::text[], $3::date[]) wanted (id, since), LATERAL (
       SELECT DISTINCT ON (valuation) contract, valuation, position, claims, scope, withdrawn FROM valuations
       WHERE contract = id AND valuation >= coalesce(since, '-infinity') AND position <= $2 ORDER BY valuation, position DESC) each
     WHERE NOT withdrawn ORDER BY contract, valuation`,
    [contracts, position, contracts.map((contract) => since(contract) ?? null)],
  );
  return groupBy(rows, ({ contract }) => contract);
}

/** SQL that tells whether the row `v` of the valuations counts, as of a position. */
export function countsBy(position: string): string {
  return `v.position <= ${position} AND NOT v.withdrawn AND NOT EXISTS (
    SELECT FROM valuations later WHERE later.contract = v.contract AND later.valuation = v.valuation
    AND later.position > v.position AND later.position <= ${position})`;
}

/** The positions of every statement of the valuations that stand withdrawn. */
export async function withdrawnValuations({ sql, position }: View, contracts: readonly string[]): Promise<number[]> {
  const rows = await sql.rows<{ position: number }>(
    `SELECT stated.position FROM valuations w JOIN valuations stated USING (contract, valuation)
     WHERE w.withdrawn AND contract = ANY($1) AND w.position <= $2 AND stated.position < w.position AND NOT EXISTS (
       SELECT FROM valuations later WHERE later.contract = w.contract AND later.valuation = w.valuation
       AND later.position > w.position AND later.position <= $2)`,
    [contracts, position],
  );
  return rows.map((row) => row.position);
}

/** SQL that tells whether the event `e` values a claim. The plain search spares most attachments from being parsed. */
export function valuesClaim(claim: string): string {
  return `CASE WHEN strpos(${ATTACHMENT}, to_json(${claim}::text)::text) > 0
          THEN jsonb_exists((${ATTACHMENT}::json -> 'claim')::jsonb, ${claim}) ELSE false END`;
}
