import { pipeline } from 'node:stream/promises';
import type { PoolClient } from 'pg';
import { from as copyFrom } from 'pg-copy-streams';
import type { EntityManager } from 'typeorm';

export type Value = string | number | boolean | null | undefined;

const ESCAPES: Record<string, string> = { '\\': '\\\\', '\n': '\\n', '\r': '\\r', '\t': '\\t' };
const PIECE_LENGTH = 1 << 18;

function field(value: Value): string {
  if (typeof value !== 'string') return value === null || value === undefined ? '\\N' : String(value);
  // Searching for each is several times faster than the expression, and few texts hold any.
  const plain = !value.includes('\\') && !value.includes('\n') && !value.includes('\t') && !value.includes('\r');
  return plain ? value : value.replace(/[\\\n\r\t]/g, (character) => ESCAPES[character]!);
}

/** One connection. Users' text reaches it only as parameters or as COPY data. */
export class Sql {
  constructor(
    private readonly client: PoolClient,
    /** TypeORM, on the same connection. */
    readonly orm: EntityManager,
  ) {}

  async rows<Row>(text: string, parameters: unknown[] = []): Promise<Row[]> {
    return (await this.client.query(text, parameters)).rows as Row[];
  }

  async first<Row>(text: string, parameters: unknown[] = []): Promise<Row | undefined> {
    return (await this.rows<Row>(text, parameters))[0];
  }

  /** Returns the number of rows that the statement touched. */
  async run(text: string, parameters: unknown[] = []): Promise<number> {
    return (await this.client.query(text, parameters)).rowCount ?? 0;
  }

  /** Inserts rows that all have the same keys, by COPY. */
  async insert(table: string, rows: readonly Record<string, Value>[]): Promise<void> {
    if (rows.length === 0) return;
    const columns = Object.keys(rows[0]!);
    function* pieces(): Generator<string> {
      let piece = '';
      for (const row of rows) {
        piece += `${columns.map((column) => field(row[column])).join('\t')}\n`;
        if (piece.length < PIECE_LENGTH) continue;
        yield piece;
        piece = '';
      }
      yield piece;
    }
    await pipeline(pieces, this.client.query(copyFrom(`COPY ${table} (${columns.join(', ')}) FROM STDIN`)));
  }
}
