import type { View } from '#platform/event-store';
import type { Payer } from '#rules/rating';
import { ContractEndorsed, ContractRecorded } from './contract-events.js';

/** The participants of each treaty when it was recorded, or when its deposit was last restated. */
export async function readDepositPayers(
  { sql, position }: View,
  ids: readonly string[],
): Promise<Map<string, Payer[]>> {
  if (ids.length === 0) return new Map();
  const rows = await sql.rows<{ contract: string; payers: Payer[] | null }>(
    `SELECT DISTINCT ON (contract) contract, state #> '{terms,participants}' AS payers
     FROM contract_versions JOIN events e USING (position)
     WHERE contract = ANY($1) AND position <= $2
       AND CASE e.type WHEN $4 THEN jsonb_exists(e.data::jsonb -> 'changed', 'deposit') ELSE e.type = $3 END
     ORDER BY contract, position DESC`,
    [ids, position, ContractRecorded.type, ContractEndorsed.type],
  );
  return new Map(rows.map(({ contract, payers }) => [contract, payers ?? []]));
}
