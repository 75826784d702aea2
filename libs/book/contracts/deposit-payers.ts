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
    `SELECT DISTINCT ON (contract) contract, state #> '{terms,participants}' AS participants, state #> '{terms,members}' AS members
     FROM contract_versions JOIN events e USING (position)
     WHERE contract = ANY($1) AND position <= $2
       AND CASE e.type WHEN $4 THEN jsonb_exists(e.data::jsonb -> 'changed', 'deposit') ELSE e.type = $3 END
     ORDER BY contract, position DESC`,
    [ids, position, ContractRecorded.type, ContractEndorsed.type],
  );
  return new Map(rows.map((row) => [row.contract, sharersOf(row) ?? []]));
}
