import { z } from 'zod';
import type { Sql } from '#platform/database';
import { sha256 } from './event.js';

/** The rows of each table that holds secrets, as JSON text. The chain does not cover them, so they have a hash of their own. */
export const accessSchema = z.object({ tables: z.record(z.string(), z.string()), sha256: z.string() });
export type Access = z.output<typeof accessSchema>;

export async function readAccess(sql: Sql, names: readonly string[]): Promise<Access> {
  const tables: Access['tables'] = {};
  for (const name of names)
    tables[name] = (await sql.first<{ rows: string }>(
      `SELECT coalesce(json_agg(t), '[]')::text AS rows FROM ${name} t`,
    ))!.rows;
  return { tables, sha256: sha256(JSON.stringify(tables)) };
}

export function isWhole({ tables, sha256: stated }: Access): boolean {
  return sha256(JSON.stringify(tables)) === stated;
}

/** Only tables that this release names are filled, whatever the file calls its own. It gives the rows of each. */
export async function restoreAccess(
  sql: Sql,
  names: readonly string[],
  { tables }: Access,
): Promise<Record<string, number>> {
  const counts: Record<string, number> = {};
  for (const name of names)
    counts[name] = await sql.run(`INSERT INTO ${name} SELECT * FROM json_populate_recordset(NULL::${name}, $1)`, [
      tables[name] ?? '[]',
    ]);
  return counts;
}
