import pg from 'pg';
import { DataSource, type DataSourceOptions, MigrationExecutor, type MigrationInterface } from 'typeorm';
import { messageOf } from '#core';
import { EmbeddedServer } from './embedded/embedded-server.js';
import { LOCKS } from './locks.js';
import { Sql } from './sql.js';

/** A server's URL, or else the folder of the embedded one. */
export interface Location {
  databaseUrl?: string;
  dataFolder: string;
}

export interface Schema {
  migrations: (new () => MigrationInterface)[];
  entities: DataSourceOptions['entities'];
}

type Parser = (text: string) => unknown;
const { builtins } = pg.types;
const standardParser = pg.types.getTypeParser as (type: number) => Parser;
const parseInstant = standardParser(builtins.TIMESTAMPTZ);

const PARSERS: Partial<Record<number, Parser>> = {
  // Positions and counts. Money is numeric, which stays text.
  [builtins.INT8]: Number,
  [builtins.DATE]: (day) => day,
  [builtins.TIMESTAMPTZ]: (text) => (parseInstant(text) as Date).toISOString(),
};

/** A connection that is lent out and then lost would end the process. Its query fails anyway, which says enough. */
export function outliveErrors(client: pg.ClientBase): void {
  client.on('error', () => undefined);
}

export class Database {
  private constructor(
    readonly url: string,
    private readonly source: DataSource,
    private readonly embedded?: EmbeddedServer,
  ) {}

  /** Connects, and brings the schema up to date. */
  static async open({ databaseUrl, dataFolder }: Location, schema: Schema): Promise<Database> {
    const embedded = databaseUrl === undefined ? await EmbeddedServer.join(dataFolder) : undefined;
    const url = databaseUrl ?? embedded!.url;
    const source = new DataSource({
      ...schema,
      type: 'postgres',
      driver: pg,
      applicationName: 'retroledger',
      installExtensions: false,
      connectTimeoutMS: 60_000,
      poolSize: 20,
      poolErrorHandler: () => undefined,
      extra: {
        connectionString: url,
        // Compiling a query takes longer than running any of ours.
        options: '-c DateStyle=ISO -c TimeZone=UTC -c jit=off',
        types: { getTypeParser: (type: number) => PARSERS[type] ?? standardParser(type) },
      },
    });
    const database = new Database(url, source, embedded);
    try {
      await source.initialize().catch((cause: unknown) => {
        throw new Error(`PostgreSQL cannot be reached: ${messageOf(cause)}. Check DATABASE_URL.`, { cause });
      });
      await database.migrate(schema);
    } catch (error) {
      await database.close();
      throw error;
    }
    return database;
  }

  /** Lends a connection, outside any transaction. */
  async session<T>(work: (sql: Sql) => Promise<T>): Promise<T> {
    const runner = this.source.createQueryRunner();
    try {
      return await work(new Sql((await runner.connect()) as pg.PoolClient, runner.manager));
    } finally {
      await runner.release();
    }
  }

  /** `snapshot` sees the database as it was at its first query, and `dry-run` is rolled back. */
  transaction<T>(work: (sql: Sql) => Promise<T>, mode?: 'snapshot' | 'dry-run'): Promise<T> {
    return this.session(async (sql) => {
      const runner = sql.orm.queryRunner!;
      await runner.startTransaction(mode === 'snapshot' ? 'REPEATABLE READ' : 'READ COMMITTED');
      try {
        const result = await work(sql);
        await (mode === 'dry-run' ? runner.rollbackTransaction() : runner.commitTransaction());
        return result;
      } catch (error) {
        // With the connection lost there is nothing to roll back, and the first error says more.
        await runner.rollbackTransaction().catch(() => undefined);
        throw error;
      }
    });
  }

  async close(): Promise<void> {
    if (this.source.isInitialized) await this.source.destroy();
    await this.embedded?.leave();
  }

  private async migrate({ migrations }: Schema): Promise<void> {
    const known = migrations.map(({ name }) => name);
    await this.transaction(async (sql) => {
      await sql.run('SELECT pg_advisory_xact_lock($1)', [LOCKS.migration]);
      const state = await sql.first<{ begun: boolean; encoding: string }>(
        "SELECT to_regclass('migrations') IS NOT NULL AS begun, current_setting('server_encoding') AS encoding",
      );
      if (!['UTF8', 'SQL_ASCII'].includes(state!.encoding)) {
        throw new Error(
          `The database is in ${state!.encoding}, which cannot hold every name. Create one with ENCODING 'UTF8'.`,
        );
      }
      const done = state!.begun ? await sql.rows<{ name: string }>('SELECT name FROM migrations') : [];
      const stranger = done.find(({ name }) => !known.includes(name));
      if (stranger) {
        throw new Error(
          `The database has the migration ${stranger.name}, which this release does not know. Upgrade Retroledger.`,
        );
      }
      if (done.length < known.length)
        await new MigrationExecutor(this.source, sql.orm.queryRunner).executePendingMigrations();
    });
  }
}
