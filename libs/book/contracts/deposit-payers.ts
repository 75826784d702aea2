import type { View } from '#platform/event-store';
import { type Payer, sharersOf, type Sharing } from '#rules/rating';
import { ContractEndorsed, ContractRecorded } from './contract-events.js';

/** The participants or members of each contract when it was recorded, or when its deposit was last restated. */
export async function readDepositPayers(
  { sql, position }: View,
  ids: readonly string[],
): Promise<Map<string, Payer[]>> {
  if (ids.length === 0) return new Map();
  const rows = await sql.rows<Sharing & { contract: string }>(
    `SELECT contract, state #> '{terms,participants}' AS participants, state #> '{terms,members}' AS members
     FROM unnest($1::text[]) wanted, LATERAL (
       SELECT contract, CASE WHEN sharers IS NOT NULL THEN state END AS state FROM contract_versions c WHERE contract = wanted AND position <= $2 AND (
         SELECT CASE e.type WHEN $4 THEN jsonb_exists(e.data::jsonb -> 'changed', 'deposit') ELSE e.type = $3 END
         FROM events e WHERE e.position = c.position)
       ORDER BY position DESC LIMIT 1) last`,
    [ids, position, ContractRecorded.type, ContractEndorsed.type],
  );
  return new Map(rows.map((row) => [row.contract, sharersOf(row) ?? []]));
}
