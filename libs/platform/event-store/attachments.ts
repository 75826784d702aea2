import type { Sql } from '#platform/database';

// Attachments have a table of their own, so that they can be written before the append lock is taken.

/** SQL for the attachment of the event `e`. In an older ledger it may stand in the event's own row. */
export const ATTACHMENT = 'coalesce(e.attachment, (SELECT content FROM attachments WHERE id = e.attachment_id))';

/** Stores those that are there, and gives each one's id in its place. */
export async function storeAttachments(
  sql: Sql,
  contents: readonly (string | null | undefined)[],
): Promise<(number | undefined)[]> {
  const count = contents.filter((content) => typeof content === 'string').length;
  if (count === 0) return [];
  const fresh = await sql.rows<{ id: number }>("SELECT nextval('attachment_ids') AS id FROM generate_series(1, $1)", [
    count,
  ]);
  let next = 0;
  const ids = contents.map((content) => (typeof content === 'string' ? fresh[next++]!.id : undefined));
  await sql.insert(
    'attachments',
    ids.flatMap((id, i) => (id === undefined ? [] : { id, content: contents[i] })),
  );
  return ids;
}

export async function attachmentsAt(sql: Sql, positions: readonly number[]): Promise<Map<number, string>> {
  if (positions.length === 0) return new Map();
  const query = `SELECT position, ${ATTACHMENT} AS attachment FROM events e WHERE position = ANY($1)`;
  const rows = await sql.rows<{ position: number; attachment: string }>(query, [positions]);
  return new Map(rows.map(({ position, attachment }) => [position, attachment]));
}
