import { pipeline } from 'node:stream/promises';
import type { PoolClient } from 'pg';
import { from as copyFrom } from 'pg-copy-streams';
import type { EntityManager } from 'typeorm';

export type Value = string | number | boolean | null | undefined;
type Row = Record<string, Value>;

const ESCAPES: Record<string, string> = { '\\': '\\\\', '\n': '\\n', '\r': '\\r', '\t': '\\t' };
const PIECE_LENGTH = 1 << 16;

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

  async rows<Found>(text: string, parameters: unknown[] = []): Promise<Found[]> {
    return (await this.client.query(text, parameters)).rows as Found[];
  }

  async first<Found>(text: string, parameters: unknown[] = []): Promise<Found | undefined> {
    return (await this.rows<Found>(text, parameters))[0];
  }

  /** Returns the number of rows that the statement touched. */
  async run(text: string, parameters: unknown[] = []): Promise<number> {
    return (await this.client.query(text, parameters)).rowCount ?? 0;
  }

  /** Inserts rows that all have the same keys, by COPY. */
  insert(table: string, rows: readonly Row[]): Promise<void> {
    return this.insertEach(table, rows, (row) => row);
  }

  /** Makes each row only as it is sent, in order, so that the server stores some while the next are made. */
  async insertEach<Item>(table: string, items: readonly Item[], rowOf: (item: Item) => Row): Promise<void> {
    if (items.length === 0) return;
    const first = rowOf(items[0]!);
    const columns = Object.keys(first);
    function* pieces(): Generator<string> {
      let piece = '';
      for (let i = 0; i < items.length; i++) {
        const row = i === 0 ? first : rowOf(items[i]!);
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
