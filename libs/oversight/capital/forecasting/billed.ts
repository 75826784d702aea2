import { type Adjustment, lastAdjustments, statusBy } from '#book/adjustments';
import type { Day } from '#core';
import type { View } from '#platform/event-store';

/** The sum of each contract's documents that are dated by a day, as the journal has them. */
export async function documentsBy(
  { sql, position }: View,
  contracts: readonly string[],
  day: Day,
): Promise<Map<string, number>> {
  const rows = await sql.rows<{ contract: string; amount: string }>(
    'SELECT contract, sum(amount) AS amount FROM invoices WHERE position <= $1 AND contract = ANY($2) AND issued <= $3 GROUP BY contract',
    [position, contracts, day],
  );
  return new Map(rows.map(({ contract, amount }) => [contract, Number(amount)]));
}

// The day has passed its schema, so it is safe in the text.
const struckBy = (day: Day): string => `a.period <= '${day}' AND ${statusBy('$1')} IN ('invoiced', 'nil')`;

/** Each contract's last adjustment for a period up to a day, whenever it was invoiced. */
export function lastStruck(view: View, contracts: readonly string[], day: Day): Promise<Map<string, Adjustment>> {
  return lastAdjustments(view, contracts, struckBy(day));
}

/** The last whose documents, and all before them, are dated by the day. */
export function lastBilled(view: View, contracts: readonly string[], day: Day): Promise<Map<string, Adjustment>> {
  const later = `SELECT FROM invoices i WHERE i.contract = a.contract AND i.adjustment <= a.position AND i.position <= $1 AND i.issued > '${day}'
                 AND i.cancels IS NULL AND NOT EXISTS (SELECT FROM invoices c WHERE c.cancels = i.number AND c.position <= $1)
                 AND (i.replaces IS NULL OR (SELECT issued FROM invoices r WHERE r.number = i.replaces) > '${day}')`;
  return lastAdjustments(view, contracts, `${struckBy(day)} AND NOT EXISTS (${later})`);
}
