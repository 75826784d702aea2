import pg from 'pg';
import { DataSource, type DataSourceOptions, MigrationExecutor, type MigrationInterface } from 'typeorm';
import { messageOf } from '#core';
import { Connector, explainRights, silenceSeconds } from './connection.js';
import { EmbeddedServer } from './embedded/embedded-server.js';
import { LOCKS } from './locks.js';
import { Sql } from './sql.js';
import { Watch } from './watch.js';

/** A server's URL, or else the folder of the embedded one. */
export interface Location {
  databaseUrl?: string;
  dataFolder: string;
  /** Is told what a long wait is for. */
  onWait?: (message: string) => void;
}

export interface Schema {
  migrations: (new () => MigrationInterface)[];
  entities: DataSourceOptions['entities'];
}

type Parser = (text: string) => unknown;
const { builtins } = pg.types;
const standardParser = pg.types.getTypeParser as (type: number) => Parser;
const parseInstant = standardParser(builtins.TIMESTAMPTZ);

/** The events of one write share an instant, so the last is remembered. */
let last = { text: '', instant: '' };
function instantOf(text: string): string {
  if (text !== last.text) last = { text, instant: (parseInstant(text) as Date).toISOString() };
  return last.instant;
}

const PARSERS: Partial<Record<number, Parser>> = {
  // Positions and counts. Money is numeric, which stays text.
  [builtins.INT8]: Number,
  [builtins.DATE]: (day) => day,
  [builtins.TIMESTAMPTZ]: instantOf,
};

/** Compiling a query takes longer than running any of ours. */
const SETTINGS = { DateStyle: 'ISO, MDY', TimeZone: 'UTC', jit: 'off' };

/** The server's own deadlines, which free a lost connection's locks. A shorter one of the user's stays. */
const DEADLINES = `
  SELECT set_config(name, least(nullif(extract(epoch FROM current_setting(name)::interval) * 1000, 0), $1)::int::text, false)
  FROM unnest(ARRAY['idle_in_transaction_session_timeout', 'idle_session_timeout']) name`;

export class Database {
  readonly connector: Connector;
  private readonly source: DataSource;
  private readonly watch: Watch;
  /** The server's process behind each connection. */
  private readonly pids = new WeakMap<pg.ClientBase, number>();

  private constructor(
    readonly url: string,
    schema: Schema,
    onWait: (message: string) => void,
    private readonly embedded?: EmbeddedServer,
  ) {
    const silence = 1000 * silenceSeconds();
    this.connector = new Connector(url);
    this.watch = new Watch(this.connector, onWait);
    this.source = new DataSource({
      ...schema,
      type: 'postgres',
      driver: pg,
      installExtensions: false,
      poolSize: 20,
      poolErrorHandler: () => undefined,
      extra: {
        ...this.connector.config,
        // Well within the server's deadline, so that no connection is lent just as it is ended.
        idleTimeoutMillis: Math.min(silence, 10_000),
        onConnect: async (client: pg.ClientBase) => {
          this.pids.set(client, await this.connector.prepare(client, SETTINGS));
          await client.query(DEADLINES, [2 * silence]);
        },
        types: { getTypeParser: (type: number) => PARSERS[type] ?? standardParser(type) },
      },
    });
  }

  /** Connects, and brings the schema up to date. */
  static async open(
    { databaseUrl, dataFolder, onWait = () => undefined }: Location,
    schema: Schema,
  ): Promise<Database> {
    silenceSeconds();
    const embedded = databaseUrl === undefined ? await EmbeddedServer.join(dataFolder) : undefined;
    const database = new Database(databaseUrl ?? embedded!.url, schema, onWait, embedded);
    try {
      await database.source.initialize().catch((cause: unknown) => {
        throw new Error(`PostgreSQL cannot be reached: ${messageOf(cause)}. ${cureFor(cause)}`, { cause });
      });
      await database.migrate(schema).catch(explainRights);
    } catch (error) {
      await database.close();
      throw error;
    }
    return database;
  }

  /** Lends a connection, outside any transaction. */
  async session<T>(work: (sql: Sql) => Promise<T>): Promise<T> {
    const runner = this.source.createQueryRunner();
    let endWatch: (() => void) | undefined;
    try {
      const client = (await runner.connect()) as pg.PoolClient;
      endWatch = this.watch.over(client, this.pids.get(client)!);
      return await work(new Sql(client, runner.manager));
    } finally {
      endWatch?.();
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
    this.watch.stop();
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

function cureFor(cause: unknown): string {
  return /certificate/i.test(messageOf(cause))
    ? 'For a private authority, add sslmode=verify-full&sslrootcert=FILE to DATABASE_URL, and use the name in the certificate.'
    : 'Check DATABASE_URL.';
}
